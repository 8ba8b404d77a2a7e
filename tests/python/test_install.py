"""Installing with pip. ccache has the library's objects from the plain build."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

is_long = pytest.mark.skipif("DECKMESH_LONG" not in os.environ, reason="DECKMESH_LONG is not set")

# As the plain build names it, so that ccache takes the two for one.
BUILDING = os.environ | {"CXX": shutil.which("c++"), "PYTHONPATH": ""}
USING = os.environ | {"PYTHONPATH": "", "GEANT4_DATA_DIR": "."}

# Python itself needs all of these but the one of C++, which apt needs.
EVERYWHERE = """ld-linux-aarch64 ld-linux-x86-64 libbz2 libc libcrypto libdl libexpat libffi libgcc_s
    liblzma libm libpthread librt libstdc++ libz"""

EVERYDAY = """
import deckmesh, numpy
model = deckmesh.load("corpus/xcist/inserts.ppm")
assert all(part.true_volume > 0 and len(part.triangles) for part in model.parts(tolerance=0.5))
assert model.check().ok
assert model.probe(numpy.zeros((1, 3))).density[0] > 0
assert model.voxelize(spacing=5, values="mu", energy=60).values.max() > 0
for ending in ("gdml", "step", "dae"):
    model.convert("module." + ending)
assert deckmesh.load("module.dae").names
"""
NEIGHBOURS = """
import geant4_pybind, gmsh, pyg4ometry
from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere
from OCP.STEPControl import STEPControl_StepModelType, STEPControl_Writer
writer = STEPControl_Writer()
writer.Transfer(BRepPrimAPI_MakeSphere(1.0).Shape(), STEPControl_StepModelType.STEPControl_AsIs)
writer.Write("ball.step")
gmsh.initialize()
assert len(gmsh.model.occ.importShapes("ball.step")) == 1
assert pyg4ometry.pyoce.Reader("ball.step").freeShapes().Size() == 1
"""


def run(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **settings)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def environment_with(package):
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", package, env=BUILDING)
    return Path("venv/bin").absolute()


def assert_works(tools, script, program):
    loaded = script(EVERYDAY + "print(open('/proc/self/maps').read())", tools / "python", env=USING)
    run(tools / "deckmesh", "convert", "corpus/xcist/inserts.ppm", "-o", "command.step")
    program("convert", "corpus/xcist/inserts.ppm", "-o", "command.gdml")
    assert Path("module.gdml").read_text() == Path("command.gdml").read_text()
    assert "CYLINDRICAL_SURFACE" in Path("command.step").read_text()
    assert (
        Path("module.step").read_text().replace("module", "command")
        == Path("command.step").read_text()
    )
    return set(re.findall(r"/\S+\.so\S*", loaded))


def assert_works_beside_neighbours(script, packages):
    written = set()
    for code in (NEIGHBOURS + EVERYDAY, EVERYDAY + NEIGHBOURS + EVERYDAY):
        script(f"import sys; sys.path.append({str(packages)!r})\n{code}", env=USING)
        written.add(Path("module.step").read_bytes())
    assert len(written) == 1


def test_the_wheel_needs_nothing_else_and_works_beside_other_libraries(root, script, program):
    wheel = run(root / "scripts/wheel", sys.executable, ".", env=BUILDING).strip()
    tools = environment_with(wheel)
    loaded = assert_works(tools, script, program)
    of_system = {
        re.sub(r".*/|\.so.*", "", file)
        for file in loaded
        if str(tools.parent) not in file and "python3" not in file
    }
    # oneTBB looks for its allocator, and does without it.
    of_system.discard("libtbbmalloc")
    assert of_system <= set(EVERYWHERE.split())
    (packages,) = tools.parent.glob("lib/*/site-packages")
    assert_works_beside_neighbours(script, packages)


def test_the_systems_opencascade_works_beside_those_of_other_libraries(build, script):
    assert_works_beside_neighbours(script, build / "package")


@is_long
def test_pip_installs_from_a_git_url(root, script, program):
    assert_works(environment_with(f"git+{root.as_uri()}"), script, program)


def test_the_build_names_all_missing_packages(root):
    hidden = [
        "-DCMAKE_DISABLE_FIND_PACKAGE_CGAL=ON",
        "-DCMAKE_IGNORE_PATH=/usr/include/opencascade;/usr/include/nifti",
    ]
    done = subprocess.run(
        ["cmake", "-S", root, "-B", "build", *hidden], capture_output=True, text=True, check=False
    )
    assert done.returncode != 0
    assert "sudo apt install libcgal-dev libnifti2-dev libocct-data-exchange-dev\n" in done.stderr
