"""The `deckmesh` command. It stands outside the package, so that it does not wait for NumPy."""

import os
import signal
import sys


def main() -> None:
    """Become the program that lies in the package."""
    program = os.path.join(os.path.dirname(__file__), "deckmesh", "bin", "deckmesh")
    # Python ignores this one, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, ["deckmesh", *sys.argv[1:]])
