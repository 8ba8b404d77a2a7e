"""Turns the tables of _options.py into the keywords of functions."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar, get_args, get_origin

from . import _values

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    """What a table says of a keyword, besides its type.

    Attributes:
        help: One sentence or two.
        read: Checks a value. A choice of words needs none, as its type lists them.
        default: Only for show. What is not given keeps the library's own default.
    """

    help: str
    read: _values.Reader | None = None
    default: object = None


def flag(help: str) -> Option:
    """An option that is off unless it is given."""
    return Option(help, _values.flag, False)


@cache
def options_in(table: type) -> dict[str, tuple[Any, Option]]:
    """The type and the option of each keyword."""
    return {name: get_args(annotation) for name, annotation in table.__annotations__.items()}


def words_in(kind: Any) -> tuple[str, ...]:
    """Those that a `Literal` lists, or a union with one."""
    if get_origin(kind) is Literal:
        return get_args(kind)
    return tuple(word for member in get_args(kind) for word in words_in(member))


def keywords(table: type) -> Callable[[Function], Function]:
    """Spell out a function's `**options` in its signature and its docstring."""

    def spell_out(function: Function) -> Function:
        signature = inspect.signature(function)
        parameters = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        lines = [inspect.cleandoc(function.__doc__ or ""), "", "Keyword Args:"]
        for name, (kind, option) in options_in(table).items():
            parameters.append(
                inspect.Parameter(
                    name, inspect.Parameter.KEYWORD_ONLY, default=option.default, annotation=kind
                )
            )
            lines.append(f"    {name}: {option.help}")
        function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        function.__doc__ = "\n".join(lines)
        return function

    return spell_out


def read_keywords(function: str, table: type, given: Mapping[str, object]) -> dict[str, Any]:
    """Check them, and leave out those that are None."""
    known = options_in(table)
    result = {}
    for name, value in given.items():
        if name not in known:
            raise TypeError(f"{function}() has no keyword {name!r}{_hint(name, known)}")
        kind, option = known[name]
        if value is not None:
            result[name] = (option.read or _values.choice(*words_in(kind)))(value, name)
    return result


def _hint(name: str, known: Mapping[str, object]) -> str:
    from difflib import get_close_matches

    from ._options import Reading

    if name in options_in(Reading):
        return "; it is one of load()"
    return "".join(f"; did you mean {near!r}?" for near in get_close_matches(name, known, 1))
