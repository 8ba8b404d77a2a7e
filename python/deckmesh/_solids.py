"""Shapes for models that are built in code."""

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._calls import run
from ._diagnostics import InputError
from ._values import Numbers, number, one_or_each, point, rows

_ORIGIN = (0.0, 0.0, 0.0)
_Z = (0.0, 0.0, 1.0)


class Solid:
    """A true shape, or shapes that are joined. It never changes.

    `a | b` is all that is in either, `a & b` what is in both, and `a - b` what is in the first
    alone. Lengths are in the unit of the model that it is added to.
    """

    def __init__(self, made: _core.Solid) -> None:
        if not isinstance(made, _core.Solid):
            raise TypeError("a solid starts as a shape, such as Box or Sphere")
        self._made = made

    def translate(self, offset: Numbers) -> "Solid":
        """The same solid, moved by (x, y, z)."""
        return Solid(self._made.moved(point(offset, "offset")))

    def rotate(self, degrees: float, axis: Numbers = _Z, *, about: Numbers = _ORIGIN) -> "Solid":
        """The same solid, turned by the right-hand rule around an axis through the point `about`."""
        angle = number(degrees, "degrees")
        return Solid(self._made.turned(point(axis, "axis"), angle, point(about, "about")))

    def __or__(self, other: "Solid") -> "Solid":
        return Solid(self._made.union(other._made)) if isinstance(other, Solid) else NotImplemented

    def __and__(self, other: "Solid") -> "Solid":
        if not isinstance(other, Solid):
            return NotImplemented
        return Solid(self._made.intersection(other._made))

    def __sub__(self, other: "Solid") -> "Solid":
        if not isinstance(other, Solid):
            return NotImplemented
        return Solid(self._made.difference(other._made))

    def __deepcopy__(self, _: object) -> "Solid":
        return self

    def __repr__(self) -> str:
        return f"<deckmesh.{type(self).__name__}>"


class Box(Solid):
    """A box with these full lengths along x, y and z. One number gives a cube."""

    def __init__(self, size: float | Numbers, *, center: Numbers = _ORIGIN) -> None:
        super().__init__(_core.box(one_or_each(size, "size", 3), point(center, "center")))


class Sphere(Solid):
    """A ball."""

    def __init__(self, radius: float, *, center: Numbers = _ORIGIN) -> None:
        super().__init__(_core.ellipsoid((number(radius, "radius"),) * 3, point(center, "center")))


class Ellipsoid(Solid):
    """An ellipsoid with these radii along x, y and z."""

    def __init__(self, radii: Numbers, *, center: Numbers = _ORIGIN) -> None:
        super().__init__(_core.ellipsoid(point(radii, "radii"), point(center, "center")))


class Cylinder(Solid):
    """A cylinder of this full length. Two radii make it elliptic: along z, they are x and y."""

    def __init__(
        self,
        radius: float | Numbers,
        length: float,
        *,
        center: Numbers = _ORIGIN,
        axis: Numbers = _Z,
    ) -> None:
        radii = one_or_each(radius, "radius", 2)
        super().__init__(
            _core.cylinder(
                radii, number(length, "length"), point(center, "center"), point(axis, "axis")
            )
        )


class Cone(Solid):
    """A cone whose axis points from the first radius to the second. One of them may be zero.

    `center` is half way along it.
    """

    def __init__(
        self,
        radius1: float,
        radius2: float,
        length: float,
        *,
        center: Numbers = _ORIGIN,
        axis: Numbers = _Z,
    ) -> None:
        radii = number(radius1, "radius1"), number(radius2, "radius2")
        super().__init__(
            _core.cone(
                radii, number(length, "length"), point(center, "center"), point(axis, "axis")
            )
        )


class Torus(Solid):
    """A ring. `radius` is that of the circle along the middle of its tube."""

    def __init__(
        self, radius: float, tube_radius: float, *, center: Numbers = _ORIGIN, axis: Numbers = _Z
    ) -> None:
        radii = number(radius, "radius"), number(tube_radius, "tube_radius")
        super().__init__(_core.torus(*radii, point(center, "center"), point(axis, "axis")))


class HalfSpace(Solid):
    """All of space behind a plane, for cutting other solids. The normal points out of it."""

    def __init__(self, normal: Numbers, *, through: Numbers = _ORIGIN) -> None:
        super().__init__(_core.half_space(point(normal, "normal"), point(through, "through")))


class Polyhedron(Solid):
    """What a closed mesh holds: (n, 3) vertices, and (m, 3) triangles of their numbers from 0.

    It is mended as a mesh from a file is, so triangles may face either way, or cross.
    """

    def __init__(self, vertices: ArrayLike, triangles: ArrayLike) -> None:
        corners = rows(vertices, "vertices").reshape(-1, 3)
        numbers = rows(triangles, "triangles").reshape(-1, 3)
        if ((numbers < 0) | (numbers >= len(corners)) | (numbers % 1 != 0)).any():
            raise InputError(f"triangles must hold whole numbers from 0 to {len(corners) - 1}")
        faces = numbers.astype(np.uint32)
        super().__init__(run(lambda call: _core.polyhedron(call, corners, faces), {}))
