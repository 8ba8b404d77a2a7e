"""Takes from each mesh of a folder (0.off, 1.off, ...) the later ones whose boxes meet it, by the
native Manifold library. Prints the seconds that the booleans took, and how many were refused."""

import sys
import time
from pathlib import Path

import numpy as np
from manifold3d import Error, Manifold, Mesh, OpType


def read_solid(file: Path) -> Manifold:
    numbers = np.array(file.read_text().split()[1:], dtype=float)
    end = 3 + 3 * int(numbers[0])
    vertices = numbers[3:end].reshape(-1, 3).astype(np.float32)
    return Manifold(Mesh(vertices, numbers[end:].reshape(-1, 4)[:, 1:].astype(np.uint32)))


def subtract_all(folder: Path) -> None:
    solids = [read_solid(folder / f"{i}.off") for i in range(len(list(folder.iterdir())))]
    boxes = np.array([solid.bounding_box() for solid in solids])
    reaches = (boxes[:, None, :3] <= boxes[None, :, 3:]).all(axis=2)
    laters = [np.flatnonzero(row) for row in np.triu(reaches & reaches.T, 1)]

    start = time.perf_counter()
    refused = 0
    for solid, later in zip(solids, laters, strict=True):
        if len(later):
            rest = Manifold.batch_boolean([solid, *(solids[j] for j in later)], OpType.Subtract)
            # Booleans are lazy until something is asked of them.
            refused += rest.status() != Error.NoError
    print(time.perf_counter() - start, refused)


if __name__ == "__main__":
    subtract_all(Path(sys.argv[1]))
