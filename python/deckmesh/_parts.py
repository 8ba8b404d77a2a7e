"""The parts of a model, as meshes with their sizes."""

import builtins
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Bounds, Point, Tags

if TYPE_CHECKING:
    import meshio
    import pyvista
    import trimesh


@dataclass(frozen=True, eq=False, slots=True)
class Part:
    """One named mesh. Lengths are in the model's unit, unless `unit` gave another.

    Attributes:
        name: No other part has it.
        object: The number of its object, from 1. A fused part has that of its first.
        source: Where the object is defined, as "FILE:LINE".
        material: The name of its material. This and the next three are None if unknown.
        density: In g/cm3.
        formula: Its composition, if that is a chemical formula.
        mass_fractions: Its composition by element, if that is a mixture.
        tags: A key that comes more than once has a list of values.
        volume: That of the mesh.
        true_volume: That of the true shapes, within 1e-6, whatever the tolerance.
        area: That of the mesh.
        mass: That of the mesh, in grams.
        true_mass: That of the true shapes, in grams.
        closed: Whether it is a solid, and not a surface or lines.
        bounds: (x0, y0, z0, x1, y1, z1).
        vertices: An (n, 3) array, in the very memory that the library has filled.
        triangles: An (m, 3) array of rows of `vertices`, anticlockwise from outside.
        lines: The points of each of its polylines.
    """

    name: str
    object: int
    source: str = field(repr=False)
    material: str | None
    density: float | None
    formula: str | None = field(repr=False)
    mass_fractions: dict[str, float] | None = field(repr=False)
    tags: Tags = field(repr=False)
    volume: float = field(repr=False)
    true_volume: float
    area: float = field(repr=False)
    mass: float | None = field(repr=False)
    true_mass: float | None = field(repr=False)
    closed: bool = field(repr=False)
    bounds: Bounds | None = field(repr=False)
    vertices: NDArray[np.float64] = field(repr=False)
    triangles: NDArray[np.int32] = field(repr=False)
    lines: list[NDArray[np.float64]] = field(repr=False)

    def to_trimesh(self) -> "trimesh.Trimesh":
        """Its very triangles, with its name, material, density and tags as metadata."""
        import trimesh

        metadata = {**self._labels(), "tags": self.tags}
        return trimesh.Trimesh(self.vertices, self.triangles, process=False, metadata=metadata)

    def to_pyvista(self) -> "pyvista.PolyData":
        """Its triangles and lines, with its name, material and density as field data."""
        import pyvista

        points, segments = self._points_and_segments()
        result = pyvista.PolyData()
        result.points = points
        result.faces = np.insert(self.triangles, 0, 3, axis=1).ravel()
        result.lines = np.insert(segments, 0, 2, axis=1).ravel()
        for key, value in self._labels().items():
            result.field_data[key] = [value]
        return result

    def to_meshio(self) -> "meshio.Mesh":
        """Its triangles and lines, with its object number and any density as cell data."""
        import meshio

        points, segments = self._points_and_segments()
        blocks = [
            block for block in (("triangle", self.triangles), ("line", segments)) if len(block[1])
        ]
        values = {"object": np.int32(self.object), "density": self.density}
        data = {
            key: [np.full(len(cells), value) for _, cells in blocks]
            for key, value in values.items()
            if value is not None
        }
        return meshio.Mesh(points, blocks, cell_data=data)

    def _labels(self) -> dict[str, builtins.object]:
        labels = {"name": self.name, "material": self.material, "density": self.density}
        return {key: value for key, value in labels.items() if value is not None}

    def _points_and_segments(self) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        """The vertices and then the points of the lines, and pairs of rows of those."""
        starts: list[int] = []
        first = len(self.vertices)
        for line in self.lines:
            starts += range(first, first + len(line) - 1)
            first += len(line)
        segments = np.add.outer(starts, [0, 1]).astype(np.int32)
        return np.concatenate(
            [self.vertices, *self.lines]
        ) if self.lines else self.vertices, segments


class Info:
    """What `Model.info` gives. It shows as the table that the command line prints.

    Attributes:
        parts: As `Model.parts` gives them.
        unit: That of all lengths, areas and volumes.
        tolerance: The one that was used.
        bounds: (x0, y0, z0, x1, y1, z1) of all parts, or None if there is none.
        offset: What `recenter` has taken off all coordinates.
    """

    def __init__(self, description: _core.Description) -> None:
        self._description = description
        self.parts: list[Part] = [Part(*fields) for fields in description.take_parts()]
        self.unit: str = description.unit
        self.tolerance: float = description.tolerance
        self.bounds: Bounds | None = description.bounds
        self.offset: Point = description.offset

    def to_json(self) -> str:
        """What `deckmesh info --json` prints."""
        return self._description.json() + "\n"

    def __repr__(self) -> str:
        return self._description.text().rstrip()
