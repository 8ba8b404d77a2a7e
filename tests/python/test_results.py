"""What the jobs give, against closed forms and outside libraries."""

import gc
import json
import math
import pickle
from pathlib import Path

import meshio
import numpy as np
import pytest
import SimpleITK

import deckmesh

DECK = """{ "tank" [Box: dx=4 dy=6 dz=8] rho=1 formula=H2O }
{ "ball" [Sphere: x=1 y=2 z=3 r=0.5] rho=2.7 formula=Al }
"""
BALL = 4 / 3 * math.pi * 0.5**3


@pytest.fixture
def model():
    return deckmesh.loads(DECK, "tank.pha")


def volume_of(vertices, triangles):
    return np.linalg.det(vertices[triangles]).sum() / 6


def test_parts_have_their_sizes_and_meshes(model):
    tank, ball = model.parts(tolerance=0.001)
    assert (ball.name, ball.object, ball.source, ball.formula, ball.density) == (
        "ball",
        2,
        "tank.pha:2",
        "Al",
        2.7,
    )
    assert ball.true_volume == pytest.approx(BALL, rel=1e-6)
    assert ball.true_mass == pytest.approx(2.7 * BALL, rel=1e-6)
    assert tank.true_volume == pytest.approx(192 - BALL, rel=1e-6)
    assert tank.bounds == (-2, -3, -4, 2, 3, 4)
    assert np.linalg.norm(ball.vertices - (1, 2, 3), axis=1) == pytest.approx(0.5)
    assert volume_of(ball.vertices, ball.triangles) == pytest.approx(ball.volume)


def test_parts_have_the_fields_of_the_json():
    info = deckmesh.load("corpus/plant/pump-station.3dd").info()
    described = json.loads(info.to_json())["parts"]
    assert any(part.tags for part in info.parts)
    for part, fields in zip(info.parts, described, strict=True):
        own = {name: getattr(part, name) for name in fields}
        assert (
            own
            | {
                "triangles": len(part.triangles),
                "lines": len(part.lines),
                "bounds": list(part.bounds),
            }
            == fields
        )


def test_arrays_are_not_copies_and_outlive_all_else(model):
    vertices = model.parts()[0].vertices
    assert not vertices.flags.owndata
    assert not isinstance(vertices.base, np.ndarray)
    del model
    gc.collect()
    [np.ones(vertices.size) for _ in range(100)]
    assert vertices.max(axis=0).tolist() == [2, 3, 4]


def test_parts_go_to_other_libraries(model):
    tank = model.parts()[0]
    mesh = tank.to_trimesh()
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(tank.volume)
    assert mesh.metadata["name"] == "tank"
    surface = tank.to_pyvista()
    assert surface.n_open_edges == 0
    assert surface.n_cells == len(tank.triangles)
    assert surface.volume == pytest.approx(tank.volume)
    assert surface.field_data["density"][0] == 1
    tank.to_meshio().write("tank.vtu")
    read = meshio.read("tank.vtu")
    assert volume_of(read.points, read.cells_dict["triangle"]) == pytest.approx(tank.volume)
    assert set(read.cell_data["density"][0]) == {1}


def test_lines_go_to_other_libraries():
    (part,) = deckmesh.loads("v 0 0 0\nv 3 0 0\nv 3 4 0\nl 1 2 3\n", "wire.obj").parts()
    assert part.triangles.shape == (0, 3)
    assert part.to_pyvista().compute_cell_sizes()["Length"].sum() == 7
    mesh = part.to_meshio()
    assert mesh.points[mesh.cells_dict["line"], :2].tolist() == [[[0, 0], [3, 0]], [[3, 0], [3, 4]]]


def test_no_other_library_is_needed(script):
    script(f"""if True:
        import sys
        sys.modules.update(dict.fromkeys(["trimesh", "pyvista", "meshio", "IPython"]))
        import deckmesh
        assert len(deckmesh.loads({DECK!r}).parts()) == 2""")


def test_probe_gives_arrays(model):
    found = model.probe([(0, 0, 0), (1, 2, 3), (9, 9, 9)])
    assert found.density.tolist() == [1, 2.7, 0]
    assert found.object.tolist() == [1, 2, 0]
    assert found.name.tolist() == ["tank", "ball", None]
    assert found.material.tolist() == ["H2O_1", "Al_2.7", None]
    assert found.regions.tolist() == [["tank"], ["tank", "ball"], []]


def test_probe_keeps_the_shape_of_any_array(model):
    points = np.random.default_rng(1).uniform(-5, 5, (3, 40, 50)).astype(np.float32).T
    in_tank = (abs(points) <= (2, 3, 4)).all(axis=-1)
    in_ball = np.linalg.norm(points - (1, 2, 3), axis=-1) <= 0.5
    assert np.array_equal(model.probe(points).density, np.where(in_ball, 2.7, in_tank))
    assert model.probe((1, 2, 3)).name == "ball"
    assert model.probe((1, 2, 3)).regions == ["tank", "ball"]
    assert model.probe([]).density.shape == (0,)


def test_an_unknown_density_is_nan():
    assert np.isnan(
        deckmesh.load("corpus/lagrit/reservoir.lgi").probe([(500, 300, -10)]).density
    ).all()


def test_voxels_lie_where_origin_and_spacing_say(model):
    voxels = model.voxelize(spacing=(0.1, 0.2, 0.25))
    assert (voxels.grid, voxels.spacing, voxels.unit) == ((40, 30, 32), (0.1, 0.2, 0.25), "cm")
    assert voxels.values.shape == (32, 30, 40)
    assert voxels.origin == pytest.approx((-1.95, -2.9, -3.875))
    centres = voxels.origin + np.argwhere(np.asarray(voxels) > 2)[:, ::-1] * voxels.spacing
    assert centres.mean(axis=0) == pytest.approx((1, 2, 3))


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"labels": True, "voxel_type": "uint8"},
        {"values": "hu", "energy": 60, "voxel_type": "int16", "exact": True},
    ],
)
def test_voxels_in_memory_are_those_of_the_file(model, keywords):
    written = model.voxelize("a.mha", spacing=0.25, **keywords)
    expected = SimpleITK.GetArrayFromImage(SimpleITK.ReadImage("a.mha"))
    for values in (model.voxelize(spacing=0.25, **keywords).values, written.values):
        assert values.dtype == expected.dtype
        assert np.array_equal(values, expected)
    assert written.files[0] == Path("a.mha")
    assert written.names == ({1: "tank", 2: "ball"} if "labels" in keywords else {})


def test_fractions_have_a_volume_for_each_material(model):
    voxels = model.voxelize(grid=(4, 6, 8), fractions=True, exact=True)
    assert voxels.names == {0: "H2O_1", 1: "Al_2.7"}
    assert voxels.values.sum(axis=(1, 2, 3)) == pytest.approx([192 - BALL, BALL], rel=1e-3)


def test_findings_have_their_sizes_and_places():
    report = deckmesh.loads(
        """surface/a/reflect/box/0,0,0/2,1,1
        surface/b/reflect/box/1.5,0,0/3,1,1\nregion/left/le a\nregion/right/le b\n""",
        "a.lgi",
    ).check()
    overlap = report.findings[0]
    assert not report
    assert (overlap.rule, overlap.parts, overlap.sources) == (
        "overlap",
        ["left", "right"],
        ["a.lgi:3", "a.lgi:4"],
    )
    assert overlap.volume == pytest.approx(0.5)
    assert 1.5 < overlap.point[0] < 2


def test_several_files_make_one_model():
    files = [Path("near.pha"), Path("far.pha")]
    for place, file in enumerate(files):
        file.write_text(f"{{ [Sphere: x={3 * place} r=1] rho=1 }}")
    assert deckmesh.load(files).names == deckmesh.load(*map(str, files)).names == ["near", "far"]


def test_a_binary_mesh_loads_from_bytes(model):
    model.convert("a.stl", only="ball")
    assert deckmesh.loads(Path("a.stl").read_bytes(), "a.stl").parts()[0].volume == pytest.approx(
        BALL, rel=0.04
    )


def test_results_can_go_to_another_process(model):
    part, picture, probe, voxels = pickle.loads(
        pickle.dumps(
            (
                model.parts()[0],
                model.slice(z=0, size=8),
                model.probe([(1, 2, 3)]),
                model.voxelize(spacing=1, exact=True),
            )
        )
    )
    assert part.vertices.max() == 4
    assert picture.png.startswith(b"\x89PNG")
    assert probe.name == ["ball"]
    assert voxels.values.shape == (8, 6, 4)
