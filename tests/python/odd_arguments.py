"""Gives each argument of each function odd values. It prints each call before it makes it."""

import inspect
import math
import warnings

import numpy as np

import deckmesh

ODD = [
    None, True, 0, -1, 3, 2**70, 10**400, 1e-320, 1e-30, 1e300, -1e300, math.nan, math.inf, 1j,
    "", "x", "*", "\0", "\udc80", "\ud800", "é" * 5000, b"\xff", [], [[]], [None] * 3, ["a", "b"], (0, 0), (0, 0, 0),
    (1e300, -1e300), (1e300, 1e300, 1e300), (1e-300, 1, 1), (-1e308,) * 3 + (1e308,) * 3, (0, 0, 0, 1e-300, 1e-300, 1e-300),
    {}, {1: 2}, object(), np.zeros((0, 3)), np.full((2, 3), 1e308), np.ones((3, 3), ">f8")[::-1], np.array(2.0), np.array(["a"] * 3),
]  # fmt: skip


def calls():
    model = deckmesh.loads(
        "{ [Box: dx=2 dy=2 dz=2] rho=1 formula=H2O }{ [Sphere: r=0.5] rho=2 formula=C }"
    )
    plant = deckmesh.loads("2\nbox 2 2 2 0 0 0 1 0 0 0 1 0\ncyl 0.5 3 1 1 1 0 0 1\n", "a.3dd")
    ball = deckmesh.Sphere(1)
    yield deckmesh.load, {"path": "corpus/lagrit/faulty.lgi"}
    yield deckmesh.loads, {"text": "{ [Cylindrical_z: x=9] }"}
    yield deckmesh.Model, {}
    yield deckmesh.Material, {"name": "water"}
    yield deckmesh.Model().add, {"solid": ball}
    for one in (model, plant):
        yield one.parts, {}
        yield one.check, {}
        yield one.convert, {"output": "a.gdml"}
        yield one.probe, {"points": (0, 0, 0)}
        yield one.slice, {"z": 0, "size": 20}
        yield one.voxelize, {"grid": 4}
    yield model.voxelize, {"spacing": 1, "exact": True, "values": "mu", "energy": 60}
    yield ball.translate, {"offset": (1, 0, 0)}
    yield ball.rotate, {"degrees": 10}
    yield deckmesh.Box, {"size": 1}
    yield deckmesh.Ellipsoid, {"radii": (1, 2, 3)}
    yield deckmesh.Cylinder, {"radius": 1, "length": 1}
    yield deckmesh.Cone, {"radius1": 1, "radius2": 0, "length": 1}
    yield deckmesh.Torus, {"radius": 2, "tube_radius": 1}
    yield deckmesh.HalfSpace, {"normal": (1, 0, 0)}
    yield (
        deckmesh.Polyhedron,
        {"vertices": np.eye(4, 3), "triangles": [(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)]},
    )


def main():
    warnings.simplefilter("ignore")
    count = 0
    for function, usual in calls():
        for name in inspect.signature(function).parameters.keys() - {"more"}:
            for value in ODD:
                print(function.__name__, name, ascii(value)[:60], flush=True)
                try:
                    result = function(**usual | {name: value})
                    if isinstance(result, deckmesh.Solid):
                        deckmesh.Model().add(result & deckmesh.Box(9)).check()
                except (TypeError, ValueError, OSError, deckmesh.IncompleteError):
                    count += 1
    print(count, "refused")


if __name__ == "__main__":
    main()
