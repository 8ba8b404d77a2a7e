"""Checks arguments, and gives them the forms that the core takes.

Each function raises TypeError for the wrong kind of value, and InputError for a wrong one of the
right kind. `name` is that of the argument.
"""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._diagnostics import InputError

File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Numbers: TypeAlias = Sequence[float] | NDArray[Any]
Point: TypeAlias = tuple[float, float, float]
Bounds: TypeAlias = tuple[float, float, float, float, float, float]
Tags: TypeAlias = dict[str, str | list[str]]
Reader: TypeAlias = Callable[[Any, str], object]


def wrong_kind(value: object, name: str, wanted: str) -> TypeError:
    """The error to raise."""
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def flag(value: object, name: str) -> bool:
    """True or false."""
    if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
        raise wrong_kind(value, name, "True or False")
    return bool(value)


def number(value: object, name: str) -> float:
    """A finite number."""
    # Asking a protocol is slow, and most numbers need none.
    if not isinstance(value, float | int) and not isinstance(value, SupportsFloat):
        raise wrong_kind(value, name, "a number")
    if isinstance(value, bool | np.bool_ | str | np.complexfloating):
        raise wrong_kind(value, name, "a number")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{name} must be finite, not {result}")
    return result


def count(value: object, name: str) -> int:
    """A whole number above zero. The core refuses any that is anywhere near the cap."""
    result = number(value, name)
    if result < 1 or not result.is_integer():
        raise InputError(f"{name} must be a whole number above zero, not {result:g}")
    return min(int(result), 2**31 - 1)


def items(value: object, name: str, wanted: str) -> list[Any]:
    """Those of anything that has them in order, but for text."""
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping):
        raise wrong_kind(value, name, wanted)
    return list(value)


def numbers(value: object, name: str, size: int) -> tuple[float, ...]:
    """Just so many."""
    given = items(value, name, f"{size} numbers")
    if len(given) != size:
        raise InputError(f"{name} must be {size} numbers, not {len(given)}")
    return tuple(number(item, f"each of {name}") for item in given)


def one_or_each(value: object, name: str, size: int) -> tuple[float, ...]:
    """So many numbers, or one that stands for them all."""
    if isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0:
        return numbers(value, name, size)
    return (number(value, name),) * size


def point(value: object, name: str) -> Point:
    """Three numbers."""
    x, y, z = numbers(value, name, 3)
    return x, y, z


def rows(value: object, name: str) -> NDArray[np.float64]:
    """An array of finite numbers whose last axis has three."""
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be an array of numbers, not of {array.dtype.name}")
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise InputError(f"{name} must have the shape (n, 3), not {array.shape}")
    result = np.require(array, np.float64, ["C", "ALIGNED"])
    if not np.isfinite(result).all():
        where = ", ".join(map(str, np.argwhere(~np.isfinite(result))[0]))
        raise InputError(f"{name}[{where}] is not finite")
    return result


def text(value: object, name: str) -> str:
    """A string that UTF-8 can hold."""
    if not isinstance(value, str):
        raise wrong_kind(value, name, "a string")
    if "\0" in value or value.encode(errors="replace").decode() != value:
        raise InputError(f"{name} has a character that is not text: {value!r}")
    return value


def texts(value: object, name: str) -> list[str]:
    """One string, or several."""
    given = [value] if isinstance(value, str) else items(value, name, "a string or a list of them")
    return [text(item, f"each of {name}") for item in given]


def path(value: object, name: str) -> str:
    """The name of a file."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_kind(value, name, "a path")
    result = os.fsdecode(value)
    if not result or b"\0" in os.fsencode(result):
        raise InputError(f"{name} must name a file, which {result!r} cannot")
    return result


def choice(*words: str) -> Reader:
    """A reader of one of these words, in any letter case."""

    def read(value: object, name: str) -> str:
        word = text(value, name).lower()
        if word not in words:
            listed = ", ".join(map(repr, words[:-1]))
            raise InputError(f"{name} takes {listed} or {words[-1]!r}, not {value!r}")
        return word

    return read
