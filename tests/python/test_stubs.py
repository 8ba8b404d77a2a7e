"""Types and docstrings cover everything, and say what is so."""

import dataclasses
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import deckmesh
from deckmesh import _core


def test_the_stub_of_the_core_names_just_what_that_has(root):
    stub = (root / "python/deckmesh/_core.pyi").read_text()
    declared = set(re.findall(r"^(?:def |class )?([a-zA-Z]\w*)[(:]", stub, re.MULTILINE))
    assert declared - {"Voxels"} == {name for name in dir(_core) if not name.startswith("_")}
    for name, body in re.findall(r"^class (\w+):(.*(?:\n    .*)*)", stub, re.MULTILINE):
        members = {member for member in dir(getattr(_core, name)) if not member.startswith("_")}
        assert set(re.findall(r"def ([a-z]\w*)", body)) == members


@pytest.mark.parametrize("name", [name for name in deckmesh.__all__ if name != "__version__"])
def test_all_that_is_public_has_a_docstring(name):
    thing = getattr(deckmesh, name)
    assert thing.__doc__
    assert not thing.__doc__.startswith(name + "(")
    fields = (
        {field.name for field in dataclasses.fields(thing)}
        if dataclasses.is_dataclass(thing)
        else set()
    )
    for member in vars(thing) | dict.fromkeys(fields):
        if member in fields and not member.startswith("_"):
            assert f"    {member}: " in thing.__doc__
        elif not member.startswith("_"):
            assert inspect.getdoc(getattr(thing, member)), member


def test_a_type_checker_sees_keywords_and_results(build):
    Path("user.py").write_text("""import deckmesh
model = deckmesh.load("a.pha", deck_unit="mm")
mass: float | None = model.parts(tolerance=0.1, only=["a"])[0].true_mass
model.parts(by="colour")
model.convert("a.stl", tolerence=1)
name: int = model.check().findings[0].rule
""")
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", "--cache-dir", build / "mypy-of-users", "user.py"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert re.findall(r"user.py:(\d+): error", checked.stdout) == ["4", "5", "6"], checked.stdout
