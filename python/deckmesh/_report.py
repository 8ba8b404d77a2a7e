"""What a check has found."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import _core
from ._pages import Page
from ._values import Point, Tags


@dataclass(frozen=True, kw_only=True, slots=True)
class Finding:
    """One breach of a rule, with the fields of `deckmesh check --json`. Those it lacks are None.

    Attributes:
        id: It stays the same when other objects are added, removed or reordered.
        status: With a baseline: "new", "unchanged" or "resolved".
        rule: Such as "overlap", "void" or "clearance".
        severity: "error", "warning" or "note".
        message: What is wrong, where, and how to mend it.
        parts: The names of the parts concerned.
        sources: Where each is defined, as "FILE:LINE".
        tags: Those of each.
        point: A point in the fault.
        volume: That of an overlap, a void or loose pieces.
        area: That of an interface or a hole.
        edges: How many the rim of a hole has.
        depth: Of two objects that overlap: how far one must move to be free there.
        move: That move, as the second would make it.
        through: Whether one of them passes right through the other.
        distance: Of two objects that are too close: how far apart they are.
        points: The nearest point of each.
    """

    id: str = field(repr=False)
    status: str | None = field(default=None, repr=False)
    rule: str
    severity: str
    message: str
    parts: list[str] = field(repr=False)
    sources: list[str] = field(repr=False)
    tags: list[Tags] = field(default_factory=list, repr=False)
    point: Point | None = field(default=None, repr=False)
    volume: float | None = field(default=None, repr=False)
    area: float | None = field(default=None, repr=False)
    edges: int | None = field(default=None, repr=False)
    depth: float | None = field(default=None, repr=False)
    move: Point | None = field(default=None, repr=False)
    through: bool | None = field(default=None, repr=False)
    distance: float | None = field(default=None, repr=False)
    points: list[Point] | None = field(default=None, repr=False)


def _finding_from(fields: dict[str, Any]) -> Finding:
    for key in ("point", "move"):
        if fields.get(key):
            fields[key] = tuple(fields[key])
    if "points" in fields:
        fields["points"] = [tuple(point) for point in fields["points"]]
    return Finding(**fields)


class Report:
    """What `Model.check` gives. A notebook shows it in the viewer, and elsewhere it is text.

    It is true if it is `ok`.

    Attributes:
        ok: Whether no finding is an error. With a baseline, only new ones count.
        unit: That of all lengths, areas and volumes.
        tolerance: That of the meshes of faults. The findings do not depend on it.
        rounding: The most that two objects may overlap along an axis and still count as touching.
    """

    def __init__(self, found: _core.CheckReport, unit: str, view: Callable[[], Page]) -> None:
        self._found = found
        self._view = view
        self.ok: bool = found.ok
        self.unit: str = unit
        self.tolerance: float = found.tolerance
        self.rounding: float = found.rounding

    @cached_property
    def findings(self) -> list[Finding]:
        """The worst come first."""
        import json

        return [_finding_from(fields) for fields in json.loads(self.to_json())["findings"]]

    def to_json(self) -> str:
        """What `deckmesh check --json` prints. Saved to a file, it can be a later `baseline`."""
        return self._found.json() + "\n"

    def view(self) -> Page:
        """The findings among the parts, in the viewer."""
        return self._view()

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self._found.text().rstrip()

    def _repr_html_(self) -> str:
        return self.view()._repr_html_()
