"""Setting one field of an analysis by its path, with the changes that must go with it."""

from typing import Any

from .analysis import Analysis
from .base import SIDES
from .refusal import Refusal


def with_option(analysis: Analysis, path: str, value: object) -> Analysis:
    """The analysis with another value at a dotted path, such as "display.fade"."""
    fields = analysis.model_dump()
    *parents, name = path.split(".")
    part: Any = fields
    for parent in parents:
        part = part.get(parent) if isinstance(part, dict) else None
    if not isinstance(part, dict) or name not in part:
        raise Refusal(f"There is no option called {path}.", 400)
    earlier, part[name] = part[name], value
    if parents == ["table", "crosstab"]:
        if name in SIDES:
            # Choosing the other side's variable swaps the two.
            part |= {side: earlier for side in SIDES if side != name and part[side] == value}
        # The edits and roles belonged to the earlier table.
        fields["table"] = {"crosstab": part}
    if path == "method" and value != earlier:
        fields["clusters"] = {}
        _carry_weight(fields)
    if path == "survey.method" and value != "indicator" and fields["survey"]["within"]:
        raise Refusal("A class is analysed by the indicator method. Analyse everybody first.")
    return analysis.model_validate(fields)


def _carry_weight(fields: dict[str, Any]) -> None:
    """A survey and its cross-tabulation share one weight."""
    survey, crosstab = fields["survey"], fields["table"]["crosstab"]
    if crosstab and fields["method"] == "survey":
        survey["weight"] = crosstab["weight"]
    elif crosstab and crosstab["weight"] != survey["weight"]:
        fields["table"] = {"crosstab": crosstab | {"weight": survey["weight"]}}
