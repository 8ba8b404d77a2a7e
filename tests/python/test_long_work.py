"""Long work leaves the interpreter free, shows progress and can be stopped."""

import concurrent.futures
import multiprocessing
import os
import pty
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import deckmesh

TORSO = "corpus/forbild/torso.pha"
# It would take hours, and its file grows all the while.
ENDLESS = f"""
import deckmesh, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
model = deckmesh.load({TORSO!r})
try:
    model.voxelize("out/a.nii.gz", spacing=0.02, supersample=16)
except KeyboardInterrupt:
    for thread in set(threading.enumerate()) - {{threading.current_thread()}}:
        thread.join()
    print("left:", os.listdir("."), "then:", model.probe((0, 0, 0)).name)
"""


def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_nothing_behind():
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-B", "-c", ENDLESS],
        stdout=subprocess.PIPE,
        stderr=terminal,
        text=True,
    ) as child:
        try:
            shown = b""
            while b"] writing" not in shown:
                assert select.select([screen], [], [], 120)[0], shown
                shown += os.read(screen, 1000)
            assert os.listdir("out")
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "left: ['corpus'] then: heart\n"
        finally:
            child.kill()


@pytest.mark.parametrize(
    "job",
    [
        "parts()",
        "check()",
        "convert('a.step')",
        "convert('a.msh', edge_length=1)",
        "voxelize(spacing=0.2, exact=True)",
    ],
)
def test_a_job_may_be_stopped_at_any_moment(script, job):
    printed = script(f"""if True:
        import deckmesh, signal
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        model = deckmesh.load({TORSO!r})
        for delay in (0.001, 0.003, 0.01, 0.03, 0.1, 0.2):
            try:
                signal.setitimer(signal.ITIMER_REAL, delay)
                model.{job}
                signal.setitimer(signal.ITIMER_REAL, 0)
            except KeyboardInterrupt:
                print("stopped")
        assert model.check().ok""")
    assert "stopped" in printed
    assert not [name for name in os.listdir() if name.endswith(".tmp")]


def test_stopping_one_job_leaves_another_whole(script):
    script(f"""if True:
        import deckmesh, signal, threading
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        model = deckmesh.load({TORSO!r})
        model.convert("alone.stl", tolerance=0.005)
        other = threading.Thread(target=lambda: model.convert("beside.stl", tolerance=0.005))
        other.start()
        while other.is_alive():
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.02)
                model.voxelize(spacing=0.1, supersample=16)
            except KeyboardInterrupt:
                pass""")
    assert Path("beside.stl").read_bytes() == Path("alone.stl").read_bytes()


@pytest.mark.filterwarnings("ignore:no density is known")
def test_threads_may_share_a_model():
    model = deckmesh.load("corpus/plant/pump-station.3dd")
    names = [f"{number}/a.{ending}" for number in range(3) for ending in ("step", "glb", "gdml")]
    with concurrent.futures.ThreadPoolExecutor(9) as pool:
        list(pool.map(lambda name: model.convert(name, only="sid=2*"), names))
    assert len({Path(name).read_bytes() for name in names}) == 3


def volume_of_ball(radius):
    return deckmesh.Model().add(deckmesh.Sphere(radius) & deckmesh.Box(9)).parts()[0].true_volume


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_workers_can_work_after_their_parent_has():
    unit = volume_of_ball(1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(volume_of_ball, [2, 3]).get(120) == pytest.approx(
            [8 * unit, 27 * unit]
        )
