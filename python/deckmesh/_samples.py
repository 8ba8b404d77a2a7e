"""What is read off the true shapes: points, sections and voxels."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Point


class Probe:
    """What `Model.probe` gives. Each array has one element for each point, in their shape.

    Attributes:
        points: As they were given, or read from their table.
        object: The number of the object that owns the point, from 1. It is 0 outside all.
        density: In g/cm3. It is 0 outside all objects, and NaN where it is unknown.
    """

    def __init__(
        self,
        model: _core.Model,
        points: NDArray[np.float64],
        holders: NDArray[np.int64],
        ends: NDArray[np.int64],
    ) -> None:
        self._holders = holders
        self._limits = np.concatenate([[0], ends])
        objects = [(None, None, 0.0), *model.objects()]
        self._names, self._materials, densities = np.array(objects, dtype=np.object_).T
        owners = np.where(np.diff(self._limits) > 0, np.concatenate([[0], holders])[ends], 0)
        self.points: NDArray[np.float64] = points
        self.object: NDArray[np.int64] = owners.reshape(points.shape[:-1])[()]
        self.density: NDArray[np.float64] = densities.astype(np.float64)[self.object]

    @cached_property
    def name(self) -> NDArray[np.object_]:
        """That of the owner, or None."""
        names: NDArray[np.object_] = self._names[self.object]
        return names

    @cached_property
    def material(self) -> NDArray[np.object_]:
        """The name of the owner's material, or None."""
        materials: NDArray[np.object_] = self._materials[self.object]
        return materials

    @cached_property
    def regions(self) -> NDArray[np.object_]:
        """A list of the names of all objects that hold the point. The last is the owner."""
        names = self._names[self._holders].tolist()
        lists = (names[start:end] for start, end in pairwise(self._limits.tolist()))
        return np.fromiter(lists, np.object_).reshape(self.points.shape[:-1])[()]

    def __repr__(self) -> str:
        return f"Probe(object={self.object}, density={self.density})"


@dataclass(frozen=True)
class Slice:
    """What `Model.slice` gives. A notebook shows its picture.

    Attributes:
        png: The picture.
        width: Of the whole picture, in pixels.
        height: Likewise.
        pixel_size: In the model's unit.
        window: The densities that are black and white, or None if it shows regions.
    """

    png: bytes = field(repr=False)
    width: int
    height: int
    pixel_size: float
    window: tuple[float, float] | None

    def _repr_png_(self) -> bytes:
        return self.png


class Voxels:
    """What `Model.voxelize` gives. NumPy takes it for its `values`.

    Attributes:
        origin: The centre of the first voxel, as (x, y, z).
        spacing: The size of a voxel along x, y and z.
        grid: The number of voxels along x, y and z.
        unit: That of `origin` and `spacing`, which is the model's. Files have millimetres.
        meaning: What the values are, such as "density in g/cm3".
        names: For labels, the name of each. For fractions, the material of each volume.
        files: Those that were written.
    """

    def __init__(self, made: "_core.Voxels", unit: str, values: Callable[[], NDArray[Any]]) -> None:
        self._values = values
        x, y, z = made["counts"]
        self.origin: Point = made["origin"]
        self.spacing: Point = made["spacing"]
        self.grid: tuple[int, int, int] = (x, y, z)
        self.unit: str = unit
        self.meaning: str = made["meaning"]
        self.names: dict[int, str] = made["names"]
        self.files: list[Path] = made["files"]

    @cached_property
    def values(self) -> NDArray[Any]:
        """Indexed by z, y and x; for fractions, by material first.

        Voxels that went to a file are sampled again when this is first asked for.
        """
        return self._values()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "values": self.values, "_values": None}

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.values.astype(dtype or self.values.dtype, copy=bool(copy))

    def __repr__(self) -> str:
        grid = " x ".join(map(str, self.grid))
        spacing = " x ".join(f"{size:g}" for size in self.spacing)
        return f"<deckmesh.Voxels: {grid} of {spacing} {self.unit}, {self.meaning}>"
