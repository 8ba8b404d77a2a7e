"""Materials for models that are built in code."""

from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._diagnostics import tell
from ._values import number, text


@dataclass(frozen=True)
class Material:
    """A material, for `Model.add`.

        Material("PMMA")
        Material("contrast", 1.02, "H2O:0.99 I:0.01")

    Attributes:
        name: If it is all that is given, it is looked up among the built-in materials.
        density: In g/cm3. By default, the usual one of what the composition or the name says.
            A density of zero makes a hole.
        composition: A formula, the name of a built-in material, or a mixture of those by mass.
        excitation_energy: The mean excitation energy, in eV.
    """

    name: str
    density: float | None = None
    composition: str | None = None
    excitation_energy: float | None = None
    _made: _core.Material = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        energy = self.excitation_energy
        made = _core.make_material(
            text(self.name, "name"),
            None if self.density is None else number(self.density, "density"),
            "" if self.composition is None else text(self.composition, "composition"),
            None if energy is None else number(energy, "excitation_energy"),
        )
        object.__setattr__(self, "_made", made)
        # What the name alone has given must still be there if the material is made again.
        if self.density is None and self.composition is None:
            object.__setattr__(self, "composition", self.name if made.density is not None else None)
        object.__setattr__(self, "density", made.density)
        tell(made.diagnostics())

    def __reduce__(self) -> tuple[Any, ...]:
        return Material, (self.name, self.density, self.composition, self.excitation_energy)
