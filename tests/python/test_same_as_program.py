"""The module and the program write the same bytes, and say the same."""

import os
import shutil
import warnings
from pathlib import Path

import pytest

import deckmesh

TORSO = "corpus/forbild/torso.pha"
INSERTS = "corpus/xcist/inserts.ppm"
STATION = "corpus/plant/pump-station.3dd"
RACK = "corpus/plant/faulty-rack.3dd"
LAYERS = "corpus/lagrit/reservoir.lgi"
FAULTY = "corpus/lagrit/faulty.lgi"
FOLDER = "corpus/meshes/detector"
MENDED = {"fill_holes": True, "materials": "corpus/tables/detector.csv"}
FORMATS = "stl obj glb gltf gdml step ifc html ply 3mf dae fbx vtu msh inp poly"
OWN_DECKS = {
    "detector.pha": b"{ [Sphere: r=1] rho=1 }\n{ [Cylindrical_z: x=9] }\n",
    "russian.pha": '{ "кость" [Sphere: r=1] rho=1 }\n{ [Spere: r=1] }\n'.encode("cp1251"),
    "two.lgi": b"""cmo/create/m///tet\ncreatepts/xyz/2 2 2/0 0 0/1 1 1/1 1 1
        surface/a/reflect/box/0,0,0/2,2,2\nregion/r/le a\nmregion/m/le a\nfinish\n""",
}

CASES = [
    *[("convert", STATION, {}, {"output": f"out/a.{ending}"}) for ending in FORMATS.split()],
    ("convert", TORSO, {}, {"output": "out/a.gdml", "world_material": "air", "prefix": "p_"}),
    (
        "convert",
        TORSO,
        {},
        {"output": "out/a.stl", "by": "material", "split": True, "unit": "mm", "threads": 1},
    ),
    (
        "convert",
        INSERTS,
        {},
        {"output": "out/a.html", "merge": True, "tolerance": 0.3, "angle": 40},
    ),
    ("convert", INSERTS, {}, {"output": "out/a.x", "to": "ply", "ascii": True, "fit": "volume"}),
    ("convert", INSERTS, {}, {"output": "out/a.gdml", "solids": "mesh", "manifold": True}),
    (
        "convert",
        TORSO,
        {},
        {
            "output": "out/a.obj",
            "only": ["*lung", "windpipe"],
            "exclude": ["left*"],
            "keep_air": True,
            "recenter": True,
        },
    ),
    (
        "convert",
        FAULTY,
        {"deck_unit": "ft"},
        {"output": "out/a.obj", "engine": "nef", "angle": 60, "bounds": (0, 0, 0, 3, 1, 1)},
    ),
    ("convert", LAYERS, {}, {"output": "out/a.msh", "edge_length": 100}),
    ("convert", FOLDER, MENDED, {"output": "out/a.gdml", "strict": True}),
    (
        "convert",
        FOLDER,
        {"shells": True, "rounding": 0.01, "from_": "mesh"},
        {"output": "out/a.glb"},
    ),
    (
        "convert",
        "two.lgi",
        {"use": "mregions", "as_lagrit": True},
        {"output": "out/a.obj", "bounds": "mesh"},
    ),
    (
        "convert",
        "russian.pha",
        {"encoding": "cp1251", "keep_going": True},
        {"output": "out/a.html"},
    ),
    (
        "convert",
        "detector.pha",
        {
            "detectors": True,
            "detector_size": (4, 2),
            "detector_focus": (1, 0, 0),
            "detector_radius": 12,
        },
        {"output": "out/a.obj"},
    ),
    ("slice", TORSO, {}, {"output": "out/a.png", "z": 3, "window": (0.9, 1.2), "size": 300}),
    ("slice", FAULTY, {}, {"output": "out/a.png", "y": 1, "regions": True, "bare": True}),
    ("slice", INSERTS, {}, {"output": "out/a.png", "x": 0}),
    ("voxelize", TORSO, {}, {"output": "out/a.nii.gz", "spacing": (1, 1, 2), "supersample": 2}),
    (
        "voxelize",
        TORSO,
        {},
        {
            "output": "out/a.mhd",
            "spacing": 1,
            "labels": True,
            "by": "material",
            "voxel_type": "uint16",
        },
    ),
    (
        "voxelize",
        INSERTS,
        {},
        {"output": "out/a.nrrd", "grid": (16, 16, 4), "exact": True, "values": "hu", "energy": 60},
    ),
    ("voxelize", INSERTS, {}, {"output": "out/a.json", "spacing": 8, "fractions": True}),
    (
        "check",
        FAULTY,
        {},
        {"report": "out/a.html", "faults": "out/a.stl", "ascii": True, "json": True},
    ),
    (
        "check",
        RACK,
        {},
        {"report": "out/a.bcf", "ignore_same": ["pli"], "min_depth": 1, "json": True},
    ),
    (
        "check",
        RACK,
        {},
        {
            "report": "out/a.csv",
            "faults": "out/a.obj",
            "between": ("sid=10", "sid=2*"),
            "clearance": 50,
        },
    ),
    ("info", STATION, {}, {"json": True}),
    ("info", FOLDER, MENDED, {"json": True, "by": "all", "unit": "cm"}),
    ("probe", TORSO, {}, {"points": "corpus/tables/points.csv", "json": True}),
]


def words_for(keywords):
    for name, value in keywords.items():
        option = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            yield option
        elif name == "between":
            yield from (option, *value)
        elif isinstance(value, list):
            yield from (f"{option}={item}" for item in value)
        else:
            yield f"{option}={','.join(map(str, value)) if isinstance(value, tuple) else value}"


def take_written():
    files = {path: path.read_bytes() for path in Path("out").iterdir()}
    shutil.rmtree("out")
    return files


@pytest.mark.parametrize(("job", "deck", "reading", "keywords"), CASES)
def test_same_files_json_and_warnings(program, capsys, job, deck, reading, keywords):
    for name, text in OWN_DECKS.items():
        Path(name).write_bytes(text)
    os.mkdir("out")
    done = program(job, deck, *words_for(reading | keywords), status=int(job == "check"))
    expected = take_written()
    assert expected or done.stdout
    os.mkdir("out")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = getattr(deckmesh.load(deck, **reading), job)(**keywords)
    assert take_written() == expected
    printed = capsys.readouterr()
    assert printed.out == (done.stdout if "json" in keywords else "")
    assert len(caught) == done.stderr.count(": warning: ")
    assert all(warning.message.diagnostic.text in done.stderr for warning in caught)
    assert printed.err in done.stderr
    if job == "convert":
        assert done.stderr.splitlines()[-1].startswith(result.summary)
        assert set(result.files) == expected.keys()


@pytest.mark.filterwarnings("ignore::deckmesh.DeckWarning")
@pytest.mark.parametrize("ending", FORMATS.split())
def test_a_file_does_not_depend_on_those_before_it(ending):
    model = deckmesh.load(RACK)
    model.convert(f"out/a.{ending}")
    first = take_written()
    model.convert(f"out/a.{ending}")
    assert take_written() == first


def test_results_show_as_the_program_prints_them(program):
    assert f"{deckmesh.load(STATION).info()}\n" == program("info", STATION).stdout
    assert f"{deckmesh.load(FAULTY).check()}\n" == program("check", FAULTY, status=1).stdout


def test_a_report_is_a_baseline_for_the_next():
    model = deckmesh.load(RACK)
    first = model.check()
    Path("old.json").write_text(first.to_json())
    second = model.check(baseline="old.json")
    assert not first.ok
    assert second.ok
    assert {finding.status for finding in second.findings} == {"unchanged"}
