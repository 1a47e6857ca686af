"""The flags of `spreadplot report`. `spreadplot figure` shares those of the data."""

import argparse
import shlex
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...model.base import SIDES
from .. import CommandError

FORMATS = ("txt", "html", "xlsx", "csv")
_SCALINGS = ("symmetric", "row", "column", "symbiplot", "row_contribution", "column_contribution")
_REFERENCES = ("counts", "presence", "abundances", "none")
_WEIGHT_KINDS = ("frequency", "sampling")
#: Those of `corrlib.read`, which is not imported until a command runs.
ROLES = (
    "label",
    "count",
    "row_variable",
    "supplementary",
    "total",
    "question",
    "weight",
    "id",
    "ignored",
)
_POINT_ROLES = {
    "supplementary": "{} to show without letting them shape the axes",
    "exclude": "{} to leave out",
    "subset": "{} to analyse, with the masses of the whole table",
}
_MANY: dict[str, Any] = {"nargs": "+", "action": "extend"}
_NUMBER: dict[str, Any] = {"type": int, "metavar": "N"}
_SWITCH: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
#: The overrides of `corrlib.read`.
READING: dict[str, tuple[str, dict[str, Any]]] = {
    "sheet": ("the sheet of a workbook", {"metavar": "NAME"}),
    "encoding": ("such as utf-8 or cp1252", {"metavar": "NAME"}),
    "separator": ("one character, or 'tab'", {"metavar": "CHARACTER"}),
    "decimal": ("the decimal mark", {"metavar": "MARK"}),
    "kind": ("the shape of the data", {"choices": ("table", "long", "cases")}),
    "roles": (
        f"give columns, by header or position, one of these roles: {', '.join(ROLES)}",
        {"dest": "roles", "nargs": "+", "action": "append", "metavar": ("ROLE COLUMN", "COLUMN")},
    ),
    "skip_rows": ("lines to skip at the top", _NUMBER),
    "skip_footer": ("lines to skip at the bottom", _NUMBER),
    "header_rows": ("lines of column labels", _NUMBER),
    "label_columns": ("columns of row labels", _NUMBER),
    "keep_rows": ("lines to read, whatever they look like", _NUMBER | _MANY),
    "drop_rows": ("lines not to read", _NUMBER | _MANY),
    "keep_columns": ("columns to read, whatever they look like", _NUMBER | _MANY),
    "drop_columns": ("columns not to read", _NUMBER | _MANY),
    "count_column": ("where the counts are in long form", _NUMBER),
    "blanks": ("what to do with empty cells", {"choices": ("zero", "drop_rows", "drop_columns")}),
    "missing": ("texts to read as empty", {"metavar": "TEXT"} | _MANY),
    "duplicates": ("what to do with repeated labels", {"choices": ("keep", "sum", "first")}),
    "brackets": ("which number of 12 (34%%) to use", {"choices": ("outside", "inside")}),
    "is_counts": ("whether the cells are counts", _SWITCH),
    "active": ("the questions of a file of respondents", {"metavar": "NAME"} | _MANY),
    "identifier": ("the column of IDs; '' for none", {"metavar": "NAME"}),
    "weight": ("the column to weigh respondents by; '' for none", {"metavar": "NAME"}),
    "split_answers": ("split tick-all-that-apply answers", _SWITCH),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [-o OUT] [options]"
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table, a file of respondents or a project")
    add("-o", "--output", type=Path, metavar="OUT", help="a .txt, .html, .xlsx or .csv file")
    add("--format", choices=FORMATS, help="default: OUT's extension, or txt")
    add("--level", choices=("brief", "normal", "detailed"), help="default: normal")
    add("--title", help="default: the file's name")
    add("--decimals", **_NUMBER, help="0 to 10; default: 3")
    add("--stream", action="store_true", help="read a CSV or Parquet file of any length in blocks")
    add_data_arguments(parser)


def add_data_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags that say how to read a file and how to analyse it."""
    add = parser.add_argument
    add("--strict", action="store_true", help="fail if reading the file raises a question")

    add = parser.add_argument_group("analysis").add_argument
    add("--scaling", choices=_SCALINGS, help="default: symmetric")
    add("--dims", **_NUMBER, **_MANY, help="the first two make the map; default: 1 2 3")
    add("--flip", **_NUMBER, **_MANY, help="dimensions to reverse")
    add("--transpose", action="store_true", help="swap rows and columns first")
    for role, text in _POINT_ROLES.items():
        for side in SIDES:
            add(f"--{role}-{side}", metavar="LABEL", **_MANY, help=text.format(side))
    add("--crosstab", nargs=2, metavar=("ROWS", "COLUMNS"), help="the two questions to cross")
    add("--keep-missing", action="store_true", help="count a missing answer as a category")

    add("--reference", choices=_REFERENCES, help="what kind of sample a table is; default: a guess")
    add("--bootstrap", **_NUMBER, help="draw so many bootstrap samples")
    add("--seed", **_NUMBER, help="for all random draws; default: 0")
    add("--clusters", choices=SIDES, help="the set to cluster; a survey's categories are columns")
    add("--cluster-count", **_NUMBER, help="default: the suggested number")

    add = parser.add_argument_group("a survey").add_argument
    add("--method", choices=("indicator", "burt", "adjusted", "joint"), help="default: indicator")
    add("--supplementary", metavar="NAME", **_MANY, help="variables that do not shape the axes")
    add("--supplementary-numeric", metavar="NAME", **_MANY, help="the same, as numbers")
    add("--bins", nargs="+", action="append", metavar=("NAME", "EDGE"), help="cut at upper edges")
    add("--passive", nargs=2, action="append", metavar=("NAME", "CATEGORY"), help="one category")
    add("--missing-answers", choices=("category", "passive", "drop"), help="default: category")
    add("--weight-kind", choices=_WEIGHT_KINDS, help="default: frequency, if all weights are whole")

    about = "Each replaces a guess. Lines and columns count from 0."
    add = parser.add_argument_group("reading the file", about).add_argument
    for name, (text, keywords) in READING.items():
        add(flag_name(name), help=text, **keywords)


def reading_overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name in READING if (value := getattr(arguments, name)) is not None}
    given |= {name: False for name in ("identifier", "weight") if given.get(name) == ""}
    if given.get("separator") == "tab":
        given["separator"] = "\t"
    if "roles" in given:
        given["roles"] = _roles(given["roles"])
    return given


def _roles(flags: list[list[str]]) -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for word, *columns in flags:
        role = word.lower().replace("-", "_")
        if role not in ROLES:
            raise CommandError(f"--role starts with one of {', '.join(ROLES)}, not {word!r}.")
        if not columns:
            raise CommandError(f"--role {word} needs the columns, by header or by position.")
        roles.setdefault(role, []).extend(columns)
    return roles


def flag_name(name: str) -> str:
    return "--role" if name == "roles" else "--" + name.replace("_", "-")


def override_as_flags(name: str, value: object) -> str:
    """An override as it is typed."""
    if isinstance(value, bool):
        if READING[name][1] is not _SWITCH:
            return _typed([flag_name(name), ""])
        return flag_name(name if value else f"no_{name}")
    if isinstance(value, Mapping) and value:
        each = (_typed(["--role", role, *map(str, columns)]) for role, columns in value.items())
        return " ".join(each)
    values = value if isinstance(value, list | tuple) else ["tab" if value == "\t" else value]
    if value is None or not values:
        return f"(without {flag_name(name)})"
    return _typed([flag_name(name), *map(str, values)])


def _typed(words: list[str]) -> str:
    # The command prompt of Windows knows only double quotes.
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
