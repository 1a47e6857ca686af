"""What kind of sample a table is. It decides what "by chance" means for that table."""

from typing import Literal, get_args

from .._core.messages import DataError
from .._core.roles import Roles

Reference = Literal["counts", "presence", "abundances", "none"]
REFERENCES: tuple[Reference, ...] = get_args(Reference)
#: How the page and the summary name each.
REFERENCE_NAMES: dict[Reference, str] = {
    "counts": "counts of independent cases",
    "presence": "presence and absence",
    "abundances": "clumped abundances",
    "none": "no sample",
}


def check_reference(reference: object) -> None:
    if reference is not None and reference not in REFERENCES:
        raise DataError(f"reference must be one of {', '.join(REFERENCES)}; got {reference!r}.")


def guess_reference(roles: Roles) -> Reference:
    return "counts" if roles.is_counts else "none"
