"""Made-up data as their author holds them, with the reading that the author means."""

from dataclasses import dataclass, field

Value = str | int | float | None
Column = list[Value]


@dataclass(kw_only=True)
class Sample:
    """What goes into a file, and what must come out.

    Attributes
    ----------
    traits
        Words for the shape and for each difficulty, by which failures are grouped.
    columns
        The columns to write, by name.
    has_row_names
        The first column is what R calls row names, and pandas the index.
    above, below
        Lines of text around the data. Only spreadsheets write them.
    counts
        The truth for a table: the count under each row label and column label.
    row_variables
        The truth for a table: the names of the columns that describe its rows.
    answers
        The truth for a survey: each question's answers. None is a missing answer.
    ticks
        The questions in which a blank means "not ticked". Their answers may have any names.
    """

    traits: list[str]
    columns: dict[str, Column]
    code_page: str
    decimal: str
    has_row_names: bool = False
    above: list[str] = field(default_factory=list)
    below: list[str] = field(default_factory=list)
    counts: dict[str, dict[str, float]] = field(default_factory=dict)
    row_variables: list[str] = field(default_factory=list)
    answers: dict[str, Column] = field(default_factory=dict)
    ticks: list[str] = field(default_factory=list)
    weight: str | None = None
