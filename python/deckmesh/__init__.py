"""Exact, closed solids from geometry decks.

`load` reads CT phantoms, dumps of plants, LaGriT decks and meshes, and gives a `Model`:

    model = deckmesh.load("head.pha")
    model.check().ok
    model.convert("head.gdml")

A model can also be built from solids such as `Box` and `Sphere`; see `Model.add`. Each option of
the command line is a keyword here, with `_` for `-`.
"""

from ._core import version as __version__
from ._diagnostics import DeckWarning, Diagnostic, IncompleteError, InputError
from ._materials import Material
from ._model import Conversion, Model, load, loads
from ._pages import Page
from ._parts import Info, Part
from ._report import Finding, Report
from ._samples import Probe, Slice, Voxels
from ._solids import Box, Cone, Cylinder, Ellipsoid, HalfSpace, Polyhedron, Solid, Sphere, Torus

__all__ = [
    "Box",
    "Cone",
    "Conversion",
    "Cylinder",
    "DeckWarning",
    "Diagnostic",
    "Ellipsoid",
    "Finding",
    "HalfSpace",
    "IncompleteError",
    "Info",
    "InputError",
    "Material",
    "Model",
    "Page",
    "Part",
    "Polyhedron",
    "Probe",
    "Report",
    "Slice",
    "Solid",
    "Sphere",
    "Torus",
    "Voxels",
    "__version__",
    "load",
    "loads",
]
