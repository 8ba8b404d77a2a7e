"""Errors and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from types import FrameType


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. `str` gives it as the command line prints it.

    Attributes:
        severity: "error", "warning" or "note".
        message: What is wrong. It spells options as the command line does.
        file: The file that it is about, if any.
        line: Counted from 1, or None if it is about the whole file.
        column: Counted from 1, or None.
        text: The place and the message, with the line of the deck below them.
    """

    severity: str
    message: str
    file: str | None
    line: int | None
    column: int | None
    text: str

    def __str__(self) -> str:
        return self.text


class InputError(ValueError):
    """A deck, another input file or an option is at fault.

    Attributes:
        errors: All that were found, as `Diagnostic`s.
        message, file, line, column: Those of the first.
    """

    def __init__(self, errors: Sequence[Diagnostic] | str) -> None:
        if isinstance(errors, str):
            errors = [Diagnostic("error", errors, None, None, None, errors)]
        super().__init__(errors)
        self.errors = list(errors)
        self.message = errors[0].message
        self.file = errors[0].file
        self.line = errors[0].line
        self.column = errors[0].column

    def __str__(self) -> str:
        return "\n".join(map(_without_program, self.errors))


class IncompleteError(RuntimeError):
    """`strict=True` has kept `Model.convert` from writing. The warnings before it say why."""


class DeckWarning(UserWarning):
    """Something was guessed, left out or looks wrong.

    Attributes:
        diagnostic: What was said.
        file, line: The place in the input, if it has one.
    """

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
        self.file = diagnostic.file
        self.line = diagnostic.line

    def __str__(self) -> str:
        return _without_program(self.diagnostic)


def _without_program(diagnostic: Diagnostic) -> str:
    return diagnostic.text.removeprefix(f"deckmesh: {diagnostic.severity}: ")


def caller() -> tuple[FrameType, int]:
    """The nearest frame outside the package, and its stack level from whoever asks."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    return frame, level


def tell(diagnostics: Iterable[Diagnostic], quiet: bool = False) -> None:
    """Pass warnings to `warnings`, and print notes unless `quiet`."""
    for diagnostic in diagnostics:
        if diagnostic.severity != "note":
            warnings.warn(DeckWarning(diagnostic), stacklevel=caller()[1])
        elif not quiet and sys.stderr is not None:
            print(diagnostic, file=sys.stderr)
