"""Spells values and calls for the exported script. Users' text enters only through `repr`."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

_WIDTH = 100
DOCSTRING = '"""Repeats an analysis made in Spreadplot, whose package includes corrlib."""\n'


class ScriptStart(NamedTuple):
    """The part of a script that imports `sys` and `corrlib`, and leaves the result in `fit`."""

    #: Each paragraph is given as its lines.
    paragraphs: Sequence[Iterable[str]]
    #: Data files that go beside the script, by name.
    files: Mapping[str, bytes]


def literal(value: object) -> str:
    """The Python source of a value."""
    if isinstance(value, float):
        return 'float("nan")' if math.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, dict):
        return _group("{", (f"{key!r}: {literal(each)}" for key, each in value.items()), "}")
    # A tuple of texts is a survey's (variable, category), which must stay a tuple.
    if isinstance(value, list | tuple) and not (
        value and isinstance(value, tuple) and isinstance(value[0], str)
    ):
        return _group("[", map(literal, value), "]")
    return repr(value)


def _group(opening: str, items: Iterable[str], closing: str, *, fill: bool = True) -> str:
    """On one line if that is short, and otherwise on as few as will do."""
    items = list(items)
    if len(line := opening + ", ".join(items) + closing) < _WIDTH - 12 and "\n" not in line:
        return line
    lines: list[str] = []
    for item in items:
        if fill and lines and len(lines[-1]) + len(item) < _WIDTH - 12 and item[0] != "[":
            lines[-1] += f" {item},"
        else:
            lines.append(f"{item},")
    return "\n".join([opening, textwrap.indent("\n".join(lines), "    "), closing])


def call(function: str, *arguments: str, **keywords: object) -> str:
    """The source of a call. The arguments are source already, and the keywords are values."""
    named = (f"{name}={literal(value)}" for name, value in keywords.items())
    return _group(f"{function}(", [*arguments, *named], ")", fill=False)
