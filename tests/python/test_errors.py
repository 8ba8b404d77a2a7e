"""Errors and warnings."""

import errno
import os
import pickle
from pathlib import Path

import pytest

import deckmesh

BALL = "{ [Sphere: r=1] rho=1 }\n"


def test_bad_input_has_its_file_and_line(program):
    Path("bad.pha").write_text(BALL + "{ [Spere: r=1] rho=1 }\n{ [Sphere: q=1] rho=1 }\n")
    with pytest.raises(deckmesh.InputError) as caught:
        deckmesh.load("bad.pha")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == ("bad.pha", 2, 4)
    assert [one.line for one in error.errors] == [2, 3]
    assert f"{error}\n" == program("info", "bad.pha", status=2).stderr


def test_a_missing_file_is_named_even_if_its_name_is_not_text():
    name = os.fsdecode(b"caf\xe9.pha")
    with pytest.raises(deckmesh.InputError) as caught:
        deckmesh.load(name)
    assert caught.value.file == name
    Path(name).write_text(BALL)
    assert deckmesh.load(os.fsencode(name)).parts()[0].source.endswith(".pha:1")


def test_a_warning_names_the_deck_and_is_blamed_on_the_caller():
    with pytest.warns(deckmesh.DeckWarning, match="empty") as caught:
        deckmesh.loads(BALL + "{ [Sphere: r=0] rho=1 }", "a.pha")
    assert (caught[0].message.file, caught[0].message.line) == ("a.pha", 2)
    assert caught[0].filename == __file__


def test_notes_are_printed_unless_quiet(capsys):
    Path("decks").mkdir()
    Path("decks/a.pha").write_text(BALL)
    Path("decks/notes.txt").touch()
    deckmesh.load("decks", quiet=True)
    assert capsys.readouterr().err == ""
    deckmesh.load("decks")
    assert "notes.txt" in capsys.readouterr().err


def test_strict_counts_what_loading_left_out():
    with pytest.warns(deckmesh.DeckWarning, match="left out"):
        model = deckmesh.loads(BALL + "{ [Spere: r=1] }", keep_going=True)
    with pytest.raises(deckmesh.IncompleteError, match="left out"):
        model.convert("a.stl", strict=True)
    assert not Path("a.stl").exists()


def test_a_file_that_cannot_be_written_is_an_os_error():
    Path("plain").touch()
    with pytest.raises(OSError, match="plain/a.stl") as caught:
        deckmesh.loads(BALL).convert("plain/a.stl")
    assert caught.value.errno == errno.ENOTDIR


def test_an_input_is_not_written_over_from_another_folder(monkeypatch):
    model = deckmesh.load("corpus/meshes/detector/crystal.obj")
    monkeypatch.chdir("corpus/meshes/detector")
    before = Path("crystal.obj").read_bytes()
    with pytest.raises(deckmesh.InputError):
        model.convert("crystal.obj")
    assert Path("crystal.obj").read_bytes() == before


@pytest.mark.parametrize(
    ("job", "keywords", "kind", "message"),
    [
        ("parts", {"tolerance": "0.1"}, TypeError, "tolerance must be a number, not str"),
        ("parts", {"keep_air": "no"}, TypeError, "True or False"),
        ("parts", {"tolerance": -1}, deckmesh.InputError, "above zero"),
        ("parts", {"by": "colour"}, deckmesh.InputError, "'part', 'material' or 'all'"),
        ("parts", {"bounds": "mesh"}, deckmesh.InputError, "LaGriT"),
        ("probe", {"points": [(0, 0)]}, deckmesh.InputError, r"shape \(n, 3\)"),
        (
            "probe",
            {"points": [(0, 0, 0), (0, float("nan"), 0)]},
            deckmesh.InputError,
            r"points\[1, 1\]",
        ),
        ("slice", {"x": 0, "y": 0}, deckmesh.InputError, "one of x, y and z"),
        ("voxelize", {}, deckmesh.InputError, "spacing or grid"),
        ("check", {"report": "a.pdf"}, deckmesh.InputError, "html"),
    ],
)
def test_a_wrong_argument_is_named(job, keywords, kind, message):
    with pytest.raises(kind, match=message):
        getattr(deckmesh.loads(BALL), job)(**keywords)


def test_no_argument_crashes_the_interpreter_or_fails_within(script, root):
    printed = script((root / "tests/python/odd_arguments.py").read_text())
    assert int(printed.splitlines()[-1].removesuffix(" refused")) > 5000
