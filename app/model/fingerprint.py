"""A hash of choices that stays the same from one release to the next.

A stored view names its axes by such a hash. If the hash changed, old links would lose their zooms
and outlines.
"""

from .base import Value, digest
from .survey_choices import SurveyChoices, Variable
from .table_choices import Append, Crosstab, Merge, SetCount, TableChoices, Transpose

# The fields of the first release, in their order then. Never change these lists: a field that is
# added later enters the hash only when it differs from its default.
_FIRST_FIELDS: dict[type[Value], tuple[str, ...]] = {
    TableChoices: ("crosstab", "edits", "rows", "columns"),
    Crosstab: ("rows", "columns", "weight", "missing"),
    SetCount: ("kind", "row", "column", "value"),
    Merge: ("kind", "side", "labels", "name"),
    Transpose: ("kind",),
    Append: ("kind", "side", "labels", "across", "values"),
    SurveyChoices: ("variables", "weight", "method", "joint_dims", "missing", "within"),
    Variable: ("role", "edges", "numeric", "names", "order", "ordered", "passive"),
}


def fingerprint(*parts: object) -> str:
    """A hash of values, which a new field with a default does not change."""
    return digest(*map(_plain, parts))


def _plain(part: object) -> object:
    if isinstance(part, Value):
        first = next((names for kind, names in _FIRST_FIELDS.items() if isinstance(part, kind)), ())
        later = [
            name
            for name, field in type(part).model_fields.items()
            if name not in first and getattr(part, name) != field.default
        ]
        return {name: _plain(getattr(part, name)) for name in (*first, *sorted(later))}
    # A collection holds values of one kind, and a long one of labels need not be gone through.
    if isinstance(part, dict) and isinstance(next(iter(part.values()), None), Value):
        return {key: _plain(each) for key, each in part.items()}
    if isinstance(part, tuple) and part and isinstance(part[0], Value):
        return [_plain(each) for each in part]
    return part
