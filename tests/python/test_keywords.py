"""The keywords are the options of the command line."""

import inspect
import re

import pytest

import deckmesh
from deckmesh import _core, _keywords

COMMANDS = ["convert", "check", "info", "probe", "slice", "voxelize"]


def options_in_help(program, command):
    """By keyword: the form of its value, and all that is said of it."""
    text = program(command, "--help").stdout.split("Examples:")[0]
    entries = re.findall(
        r"^  (?:-\w,)?--([\w-]+)(?: (\S+))?(.*(?:\n {20,}.*)*)", text, re.MULTILINE
    )
    assert len(entries) > 12
    return {
        "from_" if name == "from" else name.replace("-", "_"): (form, help)
        for name, form, help in entries
        if name != "help"
    }


def keywords_of(command):
    """What is about reading is given to `load`."""
    both = {
        **inspect.signature(deckmesh.load).parameters,
        **inspect.signature(getattr(deckmesh.Model, command)).parameters,
    }
    return {name: both[name] for name in both.keys() - {"self", "path", "more"}}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_is_a_keyword_and_each_keyword_an_option(program, command):
    options, keywords = options_in_help(program, command), keywords_of(command)
    assert options.keys() - keywords.keys() == set()
    # `load` takes these whatever the job is to be.
    assert {
        name for name in keywords.keys() - options.keys() if not name.startswith("detector")
    } == set()


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_choices_and_stated_defaults_agree(program, command):
    keywords = keywords_of(command)
    for name, (form, help) in options_in_help(program, command).items():
        keyword = keywords[name]
        assert (form == "") == (keyword.default is False), name
        if re.fullmatch(r"\w+(\|\w+)+", form):
            assert _keywords.words_in(keyword.annotation) == tuple(form.split("|")), name
        if form == "U":
            assert _keywords.words_in(keyword.annotation) == tuple(
                re.findall(r"\b(?!or)\w+", help.split(":")[1])
            )
        if stated := re.search(r"\(([\d,]+)\)", help):
            assert tuple(map(float, stated[1].split(","))) in (
                keyword.default,
                (keyword.default,),
            ), name


def test_the_defaults_are_those_of_the_library():
    shown = {
        name: keyword.default
        for command in COMMANDS
        for name, keyword in keywords_of(command).items()
    }
    # The library's spacing is zero if none is given.
    defaults = {**_core.default_options(), "spacing": None}
    assert {name: shown[name] for name in defaults} == defaults
    assert shown.keys() - defaults.keys() == {
        "output",
        "points",
        "report",
        "faults",
        "json",
        "threads",
        "quiet",
        "x",
        "y",
        "z",
    }


def test_loads_and_parts_have_the_keywords_of_load_and_info():
    def only_keywords(function):
        return {
            name
            for name, one in inspect.signature(function).parameters.items()
            if one.kind == one.KEYWORD_ONLY
        }

    assert only_keywords(deckmesh.loads) == only_keywords(deckmesh.load)
    assert only_keywords(deckmesh.Model.parts) == only_keywords(deckmesh.Model.info) - {
        "json",
        "split",
    }


def test_an_unknown_keyword_gets_a_hint():
    model = deckmesh.loads("{ [Sphere: r=1] rho=1 }")
    with pytest.raises(TypeError, match="no keyword 'tolerence'; did you mean 'tolerance'"):
        model.parts(tolerence=1)
    with pytest.raises(TypeError, match=r"it is one of load\(\)"):
        model.convert("a.stl", materials="a.csv")
