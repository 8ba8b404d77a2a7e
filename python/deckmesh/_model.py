"""Models, and the jobs that can be asked of them."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

from numpy.typing import ArrayLike, NDArray

from . import _core, _values
from ._calls import run
from ._diagnostics import InputError, caller
from ._keywords import keywords, read_keywords
from ._materials import Material
from ._options import (
    Checking,
    Converting,
    Describing,
    Meshing,
    Printing,
    Reading,
    Slicing,
    Unit,
    Voxelizing,
)
from ._pages import Page, page_by, written_by
from ._parts import Info, Part
from ._report import Report
from ._samples import Probe, Slice, Voxels
from ._solids import Solid
from ._values import File


@dataclass(frozen=True, repr=False)
class Conversion:
    """What `Model.convert` gives.

    Attributes:
        files: All that were written.
        summary: One line on what they hold, in which unit, and what the format has lost.
    """

    files: list[Path]
    summary: str

    def __repr__(self) -> str:
        return self.summary


class Model:
    """Objects with their true shapes and materials.

    `load` and `loads` give one from a deck. `Model(unit="cm")` is an empty one, for `add` to fill.
    The lengths that its methods take are in its unit. Several threads may use one model at once.
    """

    def __init__(self, unit: Unit = "cm") -> None:
        self._start_from(_core.empty_model(_values.text(unit, "unit")))

    def _start_from(self, base: _core.Model) -> "Model":
        self._base = base
        self._added: list[_core.Object] = []
        # With how many of those it was built.
        self._built = base, 0
        return self

    def _core_model(self) -> _core.Model:
        built, count = self._built
        if count != len(self._added):
            added = self._added.copy()
            built = run(lambda call: _core.with_objects(call, self._base, added), {})
            self._built = built, len(added)
        return built

    def _prepare(
        self, job: str, table: type, options: Mapping[str, object]
    ) -> tuple[_core.Model, dict[str, Any], _core.Options]:
        given = read_keywords(job, table, options)
        model = self._core_model()
        if given.get("bounds") == "mesh":
            given["bounds"] = model.bounds_of_mesh()
        return model, given, _core.Options(given)

    @property
    def language(self) -> str:
        """One of "forbild", "xcist", "3dd", "lagrit" and "mesh", or else "code"."""
        return self._base.language

    @property
    def unit(self) -> str:
        """That of its lengths, such as "cm"."""
        return self._base.unit

    @property
    def files(self) -> list[Path]:
        """All that it was read from. No job writes over these."""
        return self._base.files

    @property
    def names(self) -> list[str]:
        """Those of its objects. The first is that of object 1."""
        return [name for name, _, _ in self._core_model().objects()]

    def add(
        self,
        solid: Solid,
        material: Material | str | None = None,
        *,
        name: str | None = None,
        tags: Mapping[str, str | Iterable[str]] | None = None,
    ) -> "Model":
        """Add an object, which takes its space from the earlier ones, and return the model.

            model = deckmesh.Model(unit="cm")
            model.add(deckmesh.Box(10) - deckmesh.Cylinder(1, 12), "water", name="tank")

        A phantom that was loaded can be added to as well.

        Args:
            solid: Its shape.
            material: A `Material`, or the name of a built-in one.
            name: By default its material's, with its number. One that is taken gets a number too.
            tags: Text for IFC and glTF, and for `only` to choose by.
        """
        if not isinstance(solid, Solid):
            raise _values.wrong_kind(solid, "solid", "a Solid")
        if isinstance(material, str):
            material = Material(material)
        if not isinstance(material, Material | None):
            raise _values.wrong_kind(material, "material", "a Material or a name")
        if not isinstance(tags, Mapping | None):
            raise _values.wrong_kind(tags, "tags", "a dict")
        pairs = [
            (_values.text(key, "the key of a tag"), value)
            for key, values in (tags or {}).items()
            for value in _values.texts(values, f"the tag {key!r}")
        ]
        _core.require_open_to_objects(self._base)
        frame, _ = caller()
        self._added.append(
            _core.make_object(
                solid._made,
                material._made if material else None,
                "" if name is None else _values.text(name, "name"),
                pairs,
                _short_name(frame.f_code.co_filename),
                frame.f_lineno or 0,
            )
        )
        return self

    def copy(self) -> "Model":
        """The same model. What is added to one is not added to the other."""
        return _model_of(self._core_model())

    @keywords(Meshing)
    def parts(self, **options: Unpack[Meshing]) -> list[Part]:
        """The parts that `convert` would write, as meshes with their materials and sizes.

        Each solid is closed, and neighbours have the very same triangles where they meet.
        """
        return self._describe("parts", Meshing, options).parts

    @keywords(Describing)
    def info(self, **options: Unpack[Describing]) -> Info:
        """The same parts as `parts` gives, with the table and the JSON of `deckmesh info`."""
        return self._describe("info", Describing, options)

    def _describe(self, job: str, table: type, options: Mapping[str, object]) -> Info:
        model, given, settings = self._prepare(job, table, options)
        info = Info(run(lambda call: _core.describe(call, model, settings), given))
        if given.get("json"):
            print(info.to_json(), end="")
        return info

    @keywords(Converting)
    def convert(self, output: File, **options: Unpack[Converting]) -> Conversion:
        """Write the parts in the format that the extension of `output` names.

        That is stl, obj, glb, gltf, gdml, step, stp, ifc, html, ply, 3mf, dae, fbx, vtu, msh, inp
        or poly. Either all files are written whole, or none is touched. Raises OSError if one
        cannot be written.
        """
        path = _output(output)
        model, given, settings = self._prepare("convert", Converting, options)
        return Conversion(*run(lambda call: _core.convert(call, model, path, settings), given))

    @keywords(Meshing)
    def view(self, **options: Unpack[Meshing]) -> Page:
        """The parts in the viewer. A notebook shows a model so too, with no options."""
        model, given, settings = self._prepare("view", Meshing, options)
        return page_by(
            lambda path: run(lambda call: _core.convert(call, model, path, settings), given),
            "model",
        )

    @keywords(Checking)
    def check(self, **options: Unpack[Checking]) -> Report:
        """Find the overlaps, voids and other faults of the true shapes."""
        model, given, settings = self._prepare("check", Checking, options)
        page, faults = given.get("report"), given.get("faults")
        _core.check_finding_files(model, page, faults, settings)
        # The meshes of a plant's overlaps take longer than all else, so they wait until needed.
        has_meshes = _core.need_meshes(page, faults)
        found = run(lambda call: _core.check(call, model, settings, has_meshes), given)
        if page or faults:
            run(
                lambda call: _core.write_findings(call, model, found, page, faults, settings), given
            )

        def write_page(call: _core.Call, path: str) -> None:
            shown = found if has_meshes else _core.check(call, model, settings, True)
            _core.write_findings(call, model, shown, path, None, settings)

        def view() -> Page:
            return page_by(
                lambda path: run(lambda call: write_page(call, path), given, tells=False), "report"
            )

        report = Report(found, model.unit, view)
        if given.get("json"):
            print(report.to_json(), end="")
        return report

    @keywords(Printing)
    def probe(self, points: ArrayLike | File, **options: Unpack[Printing]) -> Probe:
        """Say which object owns each point, by the true shapes.

        Args:
            points: An array whose last axis is x, y and z, or a CSV file with those columns.
        """
        model, given, _ = self._prepare("probe", Printing, options)
        if isinstance(points, str | bytes | os.PathLike):
            table = _values.path(points, "points")
            points = run(lambda call: _core.load_points(call, model, table), given)
        array = _values.rows(points, "points")
        flat = array.reshape(-1, 3)
        if given.get("json"):
            print(run(lambda call: _core.probe_json(call, model, flat), given), end="")
        return Probe(model, array, *run(lambda call: _core.probe(call, model, flat), given))

    @keywords(Slicing)
    def slice(self, output: File | None = None, **options: Unpack[Slicing]) -> Slice:
        """Draw the section at one of `x`, `y` and `z`, and write it to `output` if that is given."""
        model, given, settings = self._prepare("slice", Slicing, options)
        planes = [(axis, given[name]) for axis, name in enumerate("xyz") if name in given]
        if len(planes) != 1:
            raise InputError("slice needs one of x, y and z")

        def draw(path: str) -> tuple[int, int, float, list[float] | None]:
            return run(lambda call: _core.slice(call, model, path, *planes[0], settings), given)

        if output is None:
            png, drawn = written_by(draw, "slice.png")
        else:
            path = _output(output)
            drawn = draw(path)
            png = b"" if path == "-" else Path(path).read_bytes()
        width, height, pixel_size, window = drawn
        return Slice(png, width, height, pixel_size, (window[0], window[1]) if window else None)

    @keywords(Voxelizing)
    def voxelize(self, output: File | None = None, **options: Unpack[Voxelizing]) -> Voxels:
        """Sample the true shapes on a grid, which needs `spacing` or `grid`.

        Args:
            output: A .mha, .mhd, .nii, .nii.gz, .nrrd or .npy file to write. The voxels are then
                not held in memory.
        """
        path = None if output is None else _output(output)
        model, given, settings = self._prepare("voxelize", Voxelizing, options)
        if "spacing" not in given and "grid" not in given:
            raise InputError("voxelize needs spacing or grid")
        made = run(lambda call: _core.voxelize(call, model, path, settings), given)

        def values() -> NDArray[Any]:
            held = (
                made
                if path is None
                else run(
                    lambda call: _core.voxelize(call, model, None, settings), given, tells=False
                )
            )
            volumes: NDArray[Any] = (
                held["bytes"]
                .view(given.get("voxel_type", "float32"))
                .reshape(-1, *held["counts"][::-1])
            )
            return volumes if given.get("fractions") else volumes.reshape(volumes.shape[1:])

        return Voxels(made, model.unit, values)

    def __copy__(self) -> "Model":
        return self.copy()

    def __deepcopy__(self, _: object) -> "Model":
        return self.copy()

    def __repr__(self) -> str:
        count = self._base.object_count + len(self._added)
        return (
            f"<deckmesh.Model: {self.language}, {count} object{'s' * (count != 1)}, in {self.unit}>"
        )

    def _repr_html_(self) -> str:
        try:
            return self.view(quiet=True)._repr_html_()
        except InputError as error:
            from html import escape

            return f"<pre>{escape(repr(self))}\nIt cannot be shown: {escape(str(error))}</pre>"


def _model_of(loaded: _core.Model) -> Model:
    return Model.__new__(Model)._start_from(loaded)


def _short_name(script: str) -> str:
    """Python knows a script by its whole path, which written files should not depend on."""
    try:
        return script.removeprefix(os.getcwd() + os.sep)
    except FileNotFoundError:
        return script


def _output(output: File) -> str:
    path = _values.path(output, "output")
    if path == "-":
        sys.stdout.flush()
    return path


@keywords(Reading)
def load(path: File | Iterable[File], *more: File, **options: Unpack[Reading]) -> Model:
    """Read a deck, a mesh or a folder. Several, in a list or one after another, make one model.

    Raises InputError, with the file and line of each error.
    """
    is_one = isinstance(path, str | bytes | os.PathLike)
    first = [path] if is_one else _values.items(path, "path", "a path or a list of them")
    paths = [_values.path(one, "path") for one in (*first, *more)]
    given = read_keywords("load", Reading, options)
    settings = _core.Options(given)
    return _model_of(run(lambda call: _core.load(call, paths, settings), given))


@keywords(Reading)
def loads(text: str | bytes, name: File = "<string>", **options: Unpack[Reading]) -> Model:
    """Read a deck or a mesh from memory.

    Args:
        text: All that its file would hold.
        name: What messages call it. Its extension may tell the language, and the files that it
            names are sought beside it.
    """
    if isinstance(text, str):
        text = text.encode(errors="surrogateescape")
    if not isinstance(text, bytes | bytearray | memoryview):
        raise _values.wrong_kind(text, "text", "a string or bytes")
    contents, file = bytes(text), _values.path(name, "name")
    given = read_keywords("loads", Reading, options)
    settings = _core.Options(given)
    return _model_of(run(lambda call: _core.parse(call, contents, file, settings), given))
