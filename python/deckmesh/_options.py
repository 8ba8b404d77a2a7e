"""The keywords of each job. Each is an option of the command line, with `_` for `-`."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Annotated, Literal, TypeAlias, TypedDict

from ._diagnostics import InputError
from ._keywords import Option, flag
from ._values import (
    File,
    Numbers,
    count,
    items,
    number,
    numbers,
    one_or_each,
    path,
    point,
    text,
    texts,
)

Unit: TypeAlias = Literal["um", "mm", "cm", "m", "km", "in", "ft"]
Patterns: TypeAlias = str | Iterable[str] | None

_two_numbers = partial(numbers, size=2)


def _threads(value: object, name: str) -> int:
    if (result := count(value, name)) > 4096:
        raise InputError(f"{name} must be a whole number from 1 to 4096")
    return result


def _bounds(value: object, name: str) -> object:
    if isinstance(value, str) and value.lower() == "mesh":
        return "mesh"
    given = items(value, name, "6 numbers or 'mesh'")
    if len(given) == 2 and isinstance(given[0], Iterable):
        return point(given[0], f"{name}[0]") + point(given[1], f"{name}[1]")
    return numbers(given, name, 6)


def _grid(value: object, name: str) -> list[int]:
    return [count(size, f"each of {name}") for size in one_or_each(value, name, 3)]


def _pairs(value: object, name: str) -> list[list[str]]:
    given = items(value, name, "two patterns, or a list of such pairs")
    pairs = [
        texts(pair, name) for pair in ([given] if given and isinstance(given[0], str) else given)
    ]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"{name} takes two patterns, or a list of such pairs")
    return pairs


class Running(TypedDict, total=False):
    """Those of every job."""

    threads: Annotated[
        int | None, Option("The most to use. The result is the same for any number.", _threads)
    ]
    quiet: Annotated[bool, flag("Print no notes and no progress bar. Warnings stay.")]


class Printing(Running, total=False):
    """Those of `Model.probe`, and of the other jobs that have JSON."""

    json: Annotated[bool, flag("Also print the result as JSON, as the command line does.")]


class Reading(Running, total=False):
    """Those of `load` and `loads`."""

    from_: Annotated[
        Literal["forbild", "3dd", "lagrit", "xcist", "mesh"] | None,
        Option("The language. By default the file tells."),
    ]
    deck_unit: Annotated[Unit | None, Option("What a bare length means.")]
    materials: Annotated[
        File | None, Option("A table with the columns match,density,composition,name.", path)
    ]
    rounding: Annotated[
        float | None, Option("In a dump or mesh, gaps and overlaps up to this are contact.", number)
    ]
    encoding: Annotated[
        str | None, Option("That of text which is not Unicode, such as cp1251.", text)
    ]
    keep_going: Annotated[bool, flag("Leave out what has an error, with a warning.")]
    fill_holes: Annotated[bool, flag("Close the holes of a mesh. A sheet stays a sheet.")]
    shells: Annotated[bool, flag("Make a part of each separate shell of a mesh.")]
    use: Annotated[
        Literal["regions", "mregions"] | None,
        Option("Which of LaGriT's become parts. By default the regions, if any."),
    ]
    geometry: Annotated[str | None, Option("Which LaGriT geometry. By default the last.", text)]
    as_lagrit: Annotated[bool, flag("Read as the LaGriT program does, not as was meant.")]
    detectors: Annotated[bool, flag("Include FORBILD's detectors, as surfaces.")]
    detector_size: Annotated[
        Numbers | None, Option("Their width and height, where the deck gives none.", _two_numbers)
    ]
    detector_focus: Annotated[
        Numbers, Option("The point that curved ones bend around.", point, (0.0, 0.0, 0.0))
    ]
    detector_radius: Annotated[float | None, Option("The radius of curved ones.", number)]


class Choosing(Running, total=False):
    """Which parts a job is about."""

    bounds: Annotated[
        Numbers | Sequence[Numbers] | Literal["mesh"] | None,
        Option("Crop to (x0, y0, z0, x1, y1, z1), or to the mesh of a LaGriT deck.", _bounds),
    ]
    only: Annotated[
        Patterns,
        Option('Keep only parts with such a name or material: "V-1*", or "TAG=GLOB".', texts),
    ]
    exclude: Annotated[Patterns, Option("Leave out such parts.", texts)]
    keep_air: Annotated[bool, flag("Make parts of objects with density zero too.")]


class Faceting(Choosing, total=False):
    """How fine facets are."""

    tolerance: Annotated[
        float | None,
        Option("The largest gap to the true surface. By default 1/2000 of the diagonal.", number),
    ]
    angle: Annotated[float, Option("The largest turn between facets, in degrees.", number, 15.0)]


class Grouping(TypedDict, total=False):
    """What makes one part."""

    by: Annotated[
        Literal["part", "material", "all"],
        Option("Make one part of each object, of each material, or of all.", default="part"),
    ]


class Meshing(Faceting, Grouping, total=False):
    """Those of `Model.parts` and `Model.view`."""

    unit: Annotated[
        Unit | None, Option("That of the result. By default the model's, or the format's own.")
    ]
    engine: Annotated[
        Literal["arrangement", "nef"],
        Option('"nef" is a slow second opinion.', default="arrangement"),
    ]
    fit: Annotated[
        Literal["surface", "volume"],
        Option("Put corners on the true surface, or keep the volume.", default="surface"),
    ]
    edge_length: Annotated[
        float | None, Option("Remesh to well-shaped triangles of about this size.", number)
    ]
    merge: Annotated[bool, flag("One mesh for each colour, with nothing fused.")]
    recenter: Annotated[bool, flag("Move the middle of the parts to the origin.")]
    manifold: Annotated[bool, flag("Open a tiny gap where a solid touches itself.")]


class Splitting(Meshing, total=False):
    """Those that `Model.info` shares with `Model.convert`."""

    split: Annotated[bool, flag("For convert, a file for each part: a.stl gives a.NAME.stl.")]


class Describing(Splitting, Printing, total=False):
    """Those of `Model.info`."""


class Writing(TypedDict, total=False):
    """Those of any job that has an `output`."""

    to: Annotated[str | None, Option("The format, if the extension is not to say.", text)]


class WritingMeshes(TypedDict, total=False):
    """Those of any job that writes meshes."""

    ascii: Annotated[bool, flag("Write STL, PLY or FBX as text.")]


class Converting(Splitting, Writing, WritingMeshes, total=False):
    """Those of `Model.convert`."""

    strict: Annotated[
        bool, flag("Raise IncompleteError if a part is left out or a material guessed.")
    ]
    solids: Annotated[
        Literal["analytic", "mesh"],
        Option("True solids or their facets, in GDML, STEP and IFC.", default="analytic"),
    ]
    world_material: Annotated[
        str | None,
        Option('In GDML: "air", "water" or such as "He@0.000166". By default a vacuum.', text),
    ]
    prefix: Annotated[str | None, Option("In GDML, put this before every name.", text)]


class Checking(Faceting, Printing, WritingMeshes, total=False):
    """Those of `Model.check`."""

    report: Annotated[
        File | None, Option("Write the findings to this .html, .csv or .bcf file.", path)
    ]
    faults: Annotated[
        File | None, Option("Write the overlaps, voids and holes to this mesh file.", path)
    ]
    min_depth: Annotated[
        float, Option("Pass over shallower overlaps, unless one goes right through.", number, 0.0)
    ]
    clearance: Annotated[
        float | None, Option("Two objects that are nearer than this are an error.", number)
    ]
    between: Annotated[
        Sequence[str] | Sequence[Sequence[str]] | None,
        Option("Check only one set against another: two patterns, or several pairs.", _pairs),
    ]
    ignore_same: Annotated[
        Patterns, Option('Pass over pairs that agree in a tag: "TAG" or "TAG=GLOB".', texts)
    ]
    baseline: Annotated[
        File | None, Option("The JSON of an earlier check. Only new errors then count.", path)
    ]


class Slicing(Choosing, Writing, total=False):
    """Those of `Model.slice`."""

    x: Annotated[float | None, Option("Cut where x is this.", number)]
    y: Annotated[float | None, Option("Cut where y is this.", number)]
    z: Annotated[float | None, Option("Cut where z is this.", number)]
    window: Annotated[
        Numbers | None, Option("The densities that are black and white.", _two_numbers)
    ]
    regions: Annotated[bool, flag("Colour the parts, and mark overlaps and voids.")]
    size: Annotated[int, Option("The pixels along the longer side.", count, 1000)]
    bare: Annotated[bool, flag("Leave out the title, axes and legend.")]


class Voxelizing(Choosing, Grouping, Writing, total=False):
    """Those of `Model.voxelize`."""

    spacing: Annotated[
        float | Numbers | None,
        Option("The size of a voxel, or its three sizes.", partial(one_or_each, size=3)),
    ]
    grid: Annotated[int | Numbers | None, Option("The number of voxels along x, y and z.", _grid)]
    exact: Annotated[bool, flag("Give each voxel the true share of each part.")]
    supersample: Annotated[int, Option("The samples along each axis of a voxel.", count, 1)]
    labels: Annotated[bool, flag("Object numbers in place of densities.")]
    values: Annotated[
        Literal["density", "mu", "hu"],
        Option("g/cm3, attenuation in 1/cm, or Hounsfield units.", default="density"),
    ]
    energy: Annotated[float | None, Option('That of the X-rays in keV, for "mu" and "hu".', number)]
    fractions: Annotated[bool, flag("A volume of shares for each material.")]
    voxel_type: Annotated[
        Literal["uint8", "uint16", "int16", "float32"],
        Option("The type of the values.", default="float32"),
    ]
