"""Runs the core's jobs, so that they show progress and stop on Ctrl-C."""

import sys
import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _core
from ._diagnostics import tell

Result = TypeVar("Result")


class _Bar:
    """A line of progress, for a terminal or a notebook."""

    def __init__(self, quiet: bool) -> None:
        self._stream = sys.stderr
        self._is_shown = not quiet and _is_watched(self._stream)
        self._length = 0
        self._ticks = 0

    def draw(self, stage: str, share: float | None) -> None:
        self._ticks += 1
        if not self._is_shown or not stage or self._ticks < 4:
            return
        width = 24
        if share is None:
            bar = " " * (self._ticks % (width - 3)) + "===="
        else:
            bar, stage = "=" * int(share * width), f"{stage} {share:.0%}"
        self._write(f"[{bar:<{width}}] {stage}")

    def erase(self) -> None:
        if self._length:
            self._write("", end="\r")

    def _write(self, line: str, end: str = "") -> None:
        print("\r" + line.ljust(self._length), end=end, file=self._stream, flush=True)
        self._length = len(line)


def _is_watched(stream: Any) -> bool:
    try:
        return type(stream).__module__.startswith("ipykernel") or bool(stream.isatty())
    except (AttributeError, ValueError):
        return False


def run(
    work: Callable[[_core.Call], Result], given: Mapping[str, Any], tells: bool = True
) -> Result:
    """Return what `work` gives. `given` may have `threads` and `quiet`.

    Work that is done again need not tell its warnings again.
    Python hears of a signal only between its own steps, so the work gets a thread of its own.
    """
    call = _core.Call(given.get("threads", 0))
    quiet = given.get("quiet", False)
    results: list[Result] = []
    failures: list[BaseException] = []
    # Waiting on the thread itself is not safe from Ctrl-C before Python 3.13.
    done = threading.Event()

    def work_aside() -> None:
        try:
            results.append(work(call))
        except BaseException as failure:  # noqa: BLE001 - the caller raises it
            failures.append(failure)
        finally:
            done.set()

    worker = threading.Thread(target=work_aside, name="deckmesh", daemon=False)
    bar = _Bar(quiet)
    try:
        worker.start()
        while not done.wait(0.1):
            bar.draw(*call.progress())
    except BaseException:
        call.stop()
        # It is given a moment to take its temporary files away. If it is deep in another library, it
        # does that later, and Python waits for it before it ends.
        done.wait(1)
        raise
    finally:
        bar.erase()
    if tells:
        tell(call.diagnostics(), quiet)
    if failures:
        raise failures.pop()
    return results[0]
