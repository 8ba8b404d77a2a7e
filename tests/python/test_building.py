"""Models that are built in code."""

import copy
import functools
import json
import math
import operator
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trimesh

import deckmesh
from deckmesh import (
    Box,
    Cone,
    Cylinder,
    Ellipsoid,
    HalfSpace,
    Material,
    Model,
    Polyhedron,
    Sphere,
    Torus,
)

PI = math.pi
CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]

SOLIDS = {
    "box": (Box((1, 2, 3), center=(5, 0, 0)), 6),
    "ellipsoid": (Ellipsoid((1, 2, 3)), 8 * PI),
    "elliptic cylinder": (Cylinder((1, 2), 3, axis=(1, 1, 0)), 6 * PI),
    "cone": (Cone(2, 0, 3, axis=(0, 1, 0)), 4 * PI),
    "torus": (Torus(3, 1, axis=(1, 2, 3)), 6 * PI**2),
    "half a torus": (Torus(3, 1) & HalfSpace((1, 0, 0)), 3 * PI**2),
    "inside-out mesh": (Polyhedron(CORNERS, np.fliplr(FACES)), 1 / 6),
    "lens": (Sphere(1) & Sphere(1, center=(1, 0, 0)), 5 * PI / 12),
    "two balls": (Sphere(1) | Sphere(1).translate((1, 0, 0)), 8 * PI / 3 - 5 * PI / 12),
    "flush hole": (Box(4) - Cylinder(1, 4), 64 - 4 * PI),
    "cap": (Sphere(1) - HalfSpace((0, 0, 1), through=(0, 0, 0.5)), PI * 0.25 * 2.5 / 3),
    "crossed rods": (Cylinder(1, 4) & Cylinder(1, 4).rotate(90, (1, 0, 0)), 16 / 3),
    "ball in a hollow": (Box(6) - (Sphere(2) - Sphere(1)), 216 - 28 * PI / 3),
    "mesh from a box": (
        Box(4) - Polyhedron(CORNERS, FACES) - Sphere(0.5, center=(-1, -1, -1)),
        64 - 1 / 6 - PI / 6,
    ),
}


def model_of(solid):
    return Model().add(solid, "water")


@pytest.mark.parametrize("name", SOLIDS)
@pytest.mark.parametrize("is_moved", [False, True])
def test_volumes_are_the_closed_forms(name, is_moved):
    solid, volume = SOLIDS[name]
    if is_moved:
        solid = solid.rotate(33, (1, -2, 3), about=(1, 1, 1)).translate((7, -3, 2))
    (part,) = model_of(solid).parts()
    assert part.true_volume == pytest.approx(volume, rel=1e-6)
    assert part.to_trimesh().volume == pytest.approx(volume, rel=0.04)


@pytest.fixture(scope="module")
def all_in_a_row():
    model = Model()
    for place, (name, (solid, _)) in enumerate(SOLIDS.items()):
        model.add(solid.translate((0, 0, 10 * place)), Material(name, 1 + place, "H2O"), name=name)
    return model


def test_geant4_finds_what_probe_finds(all_in_a_row, root):
    all_in_a_row.convert("a.gdml", strict=True)
    points = np.random.default_rng(2).uniform((-3, -3, -3), (5, 3, 3), (len(SOLIDS), 500, 3))
    points[..., 2] += 10 * np.arange(len(SOLIDS))[:, None]
    points = points.reshape(-1, 3)
    Path("job.json").write_text(json.dumps({"points": (10 * points).tolist(), "samples": 100}))
    judge = [sys.executable, root / "tests/support/geant4_judge.py", "a.gdml", "job.json"]
    found = json.loads(subprocess.run(judge, capture_output=True, check=True).stdout)
    expected = all_in_a_row.probe(points).density
    assert len(set(expected)) > 10
    assert [point["density"] for point in found["points"]] == pytest.approx(expected, abs=1e-9)
    assert found["messages"] == found["overlaps"] == []


def test_gmsh_finds_the_true_volumes_in_step(all_in_a_row, script):
    all_in_a_row.convert("a.step", strict=True)
    total = script("""if True:
        import gmsh
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)
        print(sum(gmsh.model.occ.getMass(*solid) for solid in gmsh.model.occ.importShapes("a.step")))""")
    assert float(total) / 1000 == pytest.approx(
        sum(volume for _, volume in SOLIDS.values()), rel=1e-3
    )


def test_turns_follow_the_right_hand_and_moves_come_in_order():
    rod = Box((2, 1, 1), center=(5, 0, 0)) | Box(1, center=(6, 0, 0))
    assert model_of(rod.rotate(90).translate((0, 0, 3))).parts()[0].bounds == (
        -0.5,
        4,
        2.5,
        0.5,
        6.5,
        3.5,
    )
    assert model_of(rod.rotate(180, about=(5, 0, 0))).parts()[0].bounds == (
        3.5,
        -0.5,
        -0.5,
        6,
        0.5,
        0.5,
    )
    assert model_of(Cylinder((1, 2), 6)).parts()[0].bounds == pytest.approx(
        (-1, -2, -3, 1, 2, 3), rel=0.01
    )
    assert model_of(Cone(1, 0, 2, axis=(1, 0, 0))).probe(
        [(-0.9, 0.8, 0), (0.9, 0.8, 0)]
    ).object.tolist() == [1, 0]


def test_later_objects_take_space_and_keep_names_tags_and_places():
    model = Model(unit="mm")
    model.add(Box(10), "water")
    line = sys._getframe().f_lineno + 1
    model.add(Box(2), Material("Ti"), name="pin", tags={"batch": "7", "use": ["a", "b"]})
    model.add(Box(1, center=(3, 3, 3)), Material("hole", 0), name="pin")
    water, pin = model.parts()
    assert model.names == ["water_1", "pin", "pin_3"]
    assert water.true_mass == pytest.approx(0.991)
    assert (pin.density, pin.tags) == (4.54, {"batch": "7", "use": ["a", "b"]})
    assert pin.source.endswith(f"test_building.py:{line}")
    assert [part.name for part in model.parts(only="batch=7")] == ["pin"]


def test_a_copy_of_a_phantom_takes_a_lesion():
    torso = deckmesh.load("corpus/forbild/torso.pha")
    ill = copy.copy(torso).add(
        Sphere(0.5, center=(7, 1, 8)), Material("lesion", 1.1, "water"), name="lesion"
    )
    assert ill.probe((7, 1, 8)).regions == ["trunk", "left_lung", "lesion"]
    assert torso.probe((7, 1, 8)).name == "left_lung"
    with pytest.raises(deckmesh.InputError, match="add it to a phantom"):
        deckmesh.load("corpus/plant/pump-station.3dd").add(Box(1))


def test_materials_are_filled_in_merged_and_kept_apart():
    assert Material("PMMA").density == Material("tube", composition="pmma").density == 1.19
    assert pickle.loads(pickle.dumps(Material("bone"))) == Material("bone")
    model = Model()
    for place, density in enumerate([1, 2, 1]):
        model.add(Box(1, center=(2 * place, 0, 0)), Material("foam", density, "H:0.1 C:0.9"))
    parts = model.parts(by="material")
    assert [(part.material, part.mass) for part in parts] == [("foam", 2), ("foam_2", 2)]
    assert parts[0].mass_fractions == pytest.approx({"H": 0.1, "C": 0.9})


def test_a_doubtful_material_warns_and_counts_for_strict():
    with pytest.warns(deckmesh.DeckWarning, match="density of 'watr' is unknown"):
        Material("watr")
    with pytest.warns(deckmesh.DeckWarning, match="CO"):
        model = Model().add(Box(1), Material("gas", 0.001, "CO"))
    with pytest.raises(deckmesh.IncompleteError):
        model.convert("a.gdml", strict=True)


def test_a_mesh_of_another_library_is_a_solid():
    ball = trimesh.creation.icosphere(2)
    assert model_of(Polyhedron(ball.vertices, ball.faces)).parts()[0].volume == pytest.approx(
        ball.volume
    )


def test_a_long_chain_is_one_flat_list():
    pores = (Box(0.5, center=(place, 0, 0)) for place in range(200_000))
    model = model_of(functools.reduce(operator.sub, pores, Box((1e6, 1, 1))))
    assert model.probe([(7, 0, 0), (7.5, 0, 0), (199_999, 0, 0)]).object.tolist() == [0, 1, 0]


def doubled(times):
    return functools.reduce(lambda solid, _: solid | solid, range(times), Box(1))


def nested(times):
    return functools.reduce(lambda solid, _: Box(1) - solid, range(times), Box(1))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Sphere(0), "above zero"),
        (lambda: Box((1, -1, 1)), "above zero"),
        (lambda: Box((1, 1)), "3 numbers"),
        (lambda: Sphere(1e30), "1e\\+20"),
        (lambda: Sphere(1, center=(0, math.nan, 0)), "finite"),
        (lambda: Cone(0, 0, 1), "above zero"),
        (lambda: Cylinder(1, 1, axis=(0, 0, 0)), "no length"),
        (lambda: Torus(1, 1), "smaller radius"),
        (lambda: Polyhedron(CORNERS, FACES[1:]), "not closed"),
        (lambda: Polyhedron(CORNERS, [(0, 1, 4)]), "from 0 to 3"),
        (lambda: Polyhedron([], []), "no volume"),
        (lambda: doubled(21), "limit of 1000000 shapes"),
        (lambda: nested(201), "limit of 200 deep"),
        (lambda: Material("a", -1), "density"),
        (lambda: Material("a", 1, "Xx2"), "Xx"),
        (lambda: Material("water", excitation_energy=1), "eV"),
        (lambda: Model(unit="parsec"), "a unit is"),
        (lambda: model_of(HalfSpace((0, 0, 1))).parts(), "--bounds"),
        (lambda: Model().convert("a.stl"), "nothing to write"),
    ],
)
def test_what_cannot_be_is_refused(make, message):
    with pytest.raises(deckmesh.InputError, match=message):
        make()
