"""The optional parts of the page. A study offers some, and they show only then."""

from typing import Literal

Feature = Literal[
    # A table of counts to show and edit, whose rows and columns can be given roles.
    "counts",
    # A list of variables with categories, and the panels about them.
    "variables",
    # The other set ranked along a selected point.
    "ranking",
    # Lines that join the rows, or the columns, in their order.
    "join",
    # One set drawn further from the origin.
    "stretch",
    # The fit's methods of these names.
    "random_tables",
    "influence",
]
