"""The guides, and the Python of the manual, do what they say."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
GUIDES = sorted((ROOT / "docs/guides").glob("*.md"))


def blocks_in(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def assert_has_lines(printed, expected):
    for line in expected:
        assert line == "..." or line in printed.splitlines(), printed


def run_command(command, build):
    folders = [str(build), os.path.dirname(sys.executable), os.environ["PATH"]]
    done = subprocess.run(
        ["bash", "-c", command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
        env=os.environ | {"PATH": ":".join(folders)},
    )
    is_to_fail = command.startswith("deckmesh check") and re.search(
        "^error: ", done.stdout, re.MULTILINE
    )
    assert done.returncode == (
        1 if is_to_fail or "faulty" in command and "--json" in command else 0
    ), done.stdout
    return done.stdout


@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.stem)
def test_a_guide_works_from_top_to_bottom(page, build, script):
    """A `text` block is what the Python before it prints."""
    printed = ""
    for language, text in blocks_in(page):
        if language == "python":
            printed = script(text, env=os.environ | {"GEANT4_DATA_DIR": "."})
        elif language == "text":
            assert_has_lines(printed, text.splitlines())
        elif language == "sh":
            for command in text.splitlines():
                run_command(command, build)
        elif language == "console":
            for command, *expected in (part.splitlines() for part in text.split("$ ")[1:]):
                assert_has_lines(run_command(command, build), expected)


def test_there_is_a_guide_for_each_job():
    assert len(GUIDES) == 4
    assert all(len(blocks_in(page)) >= 4 for page in GUIDES)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_of_a_page_runs(page, script):
    code = "".join(text for language, text in blocks_in(ROOT / page) if language == "python")
    assert "deckmesh.load" in code
    script(code)
