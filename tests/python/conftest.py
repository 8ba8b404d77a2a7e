import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("DECKMESH_BUILD", ROOT / "build"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, with a copy of the example decks."""
    subprocess.run(["cp", "-r", ROOT / "corpus", tmp_path], check=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def program(build):
    def run(*words, status=0):
        done = subprocess.run(
            [build / "deckmesh", *map(str, words)], capture_output=True, text=True, check=False
        )
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def script():
    """Runs code in another interpreter, so that a crash fails only its test."""

    def run(code, python=sys.executable, **settings):
        done = subprocess.run(
            [python, "-B", "-c", code],
            capture_output=True,
            text=True,
            check=False,
            timeout=300,
            **settings,
        )
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
        return done.stdout

    return run
