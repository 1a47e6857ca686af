"""The sections that suit any method, and the plan of a report that has only those."""

from collections.abc import Iterator

import pandas as pd

from ..._core.map import Map
from ..._figures.methods_text import methods_of
from ..._figures.subject import span
from ..content import Block, PlannedSection, Style, Text, table_of
from ..inputs import ReportInputs
from ..pictures import main_map, small_picture
from . import points, stability

_BIPLOT = (
    "A row and a column that lie in the same direction from the origin go together more than "
    "expected, and more so the farther out they lie, as far as the map shows them well. "
)
_PRINCIPAL = (
    "Distances between {0}s approximate how much their profiles differ; those between {1}s do not."
)
_AT_AVERAGE = ", and each {0} lies at their average, weighted by its profile"
_AVERAGES = "{2} principal scaling: the {1}s are in standard coordinates" + _AT_AVERAGE + ". "
_CONTRIBUTION = (
    "{2}s are in principal and {1}s in contribution coordinates: the farther out a {1} lies along "
    "an axis, the more it contributes to it. A {0} that lies in a {1}'s direction from the origin "
    "has more of it than expected, as far as the map shows them well. The distance between a row "
    "and a column means nothing. "
)
_SCALINGS = {
    "symmetric": "Symmetric scaling: rows and columns are both in principal coordinates. Distances "
    "between rows, and between columns, approximate how much their profiles differ. The distance "
    "between a row and a column means nothing, and their directions from the origin are only a "
    "rough guide to what goes together: check it in the table.",
    "row": (_AVERAGES + _BIPLOT + _PRINCIPAL).format("row", "column", "Row"),
    "column": (_AVERAGES + _BIPLOT + _PRINCIPAL).format("column", "row", "Column"),
    "symbiplot": "Symmetric biplot: rows and columns share each singular value equally. "
    f"{_BIPLOT}No distance on this map is a chi-square distance.",
    "row_contribution": (_CONTRIBUTION + _PRINCIPAL).format("row", "column", "Row"),
    "column_contribution": (_CONTRIBUTION + _PRINCIPAL).format("column", "row", "Column"),
}
INERTIA_STYLES: dict[str, Style] = {"Inertia": "inertia", "Share": "share", "Cumulative": "share"}


def sections(inputs: ReportInputs) -> list[PlannedSection]:
    return [
        ("Overview", "brief", overview(inputs)),
        ("Map", "brief", map_of_points(inputs)),
        ("In plain words", "brief", plain_words(inputs)),
        ("Inertia decomposition", "brief", inertia(inputs)),
        ("Masses and quality", "brief", points.statistics(inputs)),
        ("Coordinates", "normal", points.coordinates(inputs)),
        ("Contributions and squared cosines", "detailed", points.contributions(inputs)),
        ("Bootstrap of the inertias", "brief", stability.dimensions(inputs)),
        ("Bootstrap of the points", "brief", stability.replicates(inputs)),
        ("Clusters", "brief", stability.clusters(inputs)),
        ("Residuals of the map", "normal", residuals(inputs)),
    ]


def overview(inputs: ReportInputs) -> Iterator[Block]:
    sizes = " ".join(f"{each.name}: {len(each.points):,}." for each in inputs.sets)
    yield Text(f"{inputs.method_name}. {sizes} Total inertia {inputs.solution.total_inertia:.5g}.")
    if inputs.view is None:
        yield Text("There is nothing to map: this analysis has no dimensions.")
    yield from remarks(inputs)


def remarks(inputs: ReportInputs) -> Iterator[Block]:
    """The end of an overview: a warning if points were moved, then the notes and notices."""
    if inputs.view and inputs.unmoved and inputs.revised:
        yield Text(
            "This is a revised map: points were moved by hand and the other set was fitted to "
            f"them. On {span(inputs.dims)} it accounts for {inputs.view.explained:.1%} of "
            f"the inertia, against {inputs.unmoved.explained:.1%} as computed. The map, the "
            "revised coordinates and the residual plot show the moves; the rest is as computed.",
            warning=True,
        )
    yield from notes(inputs)


def notes(inputs: ReportInputs) -> Iterator[Block]:
    """The caller's notes and the fit's notices, each once."""
    return map(Text, dict.fromkeys([*inputs.notes, *map(str, inputs.notices)]))


def map_of_points(inputs: ReportInputs) -> Iterator[Block]:
    if inputs.view is None:
        return
    yield main_map(inputs)
    shown = inputs.figure._view if inputs.figure else None
    yield Text(_how_to_read(inputs, shown or inputs.view))


def _how_to_read(inputs: ReportInputs, view: Map) -> str:
    scaling = view.scaling
    if view.revised:
        return (
            f"The scaling is “{scaling.replace('_', ' ')}”. As points were moved by hand, "
            "distances and directions show the revision, and not the data alone."
        )
    text = _SCALINGS[scaling]
    # The masses of a subset add up to less than 1, and its profiles to less than the whole.
    if any(each.active and each.points.mass.sum() < 1 - 1e-9 for each in inputs.sets):
        text = text.replace(_AT_AVERAGE.format("row"), "").replace(_AT_AVERAGE.format("column"), "")
        text += " All of this is within the subset; the origin is the whole table's average."
    return text


def plain_words(inputs: ReportInputs) -> Iterator[Block]:
    return (Text(str(each), each.warning) for each in inputs.summary.paragraphs)


def inertia_table(eigenvalues: pd.Series, explained: pd.Series, n: float | None) -> pd.DataFrame:
    columns = {"Singular value": eigenvalues**0.5, "Inertia": eigenvalues}
    columns |= {"Chi-square": n * eigenvalues} if n else {}
    frame = pd.DataFrame(columns | {"Share": explained, "Cumulative": explained.cumsum()})
    return frame.set_axis([f"Dim {dim}" for dim in range(1, len(frame) + 1)])


def inertia(inputs: ReportInputs, n: float | None = None) -> Iterator[Block]:
    """Given the total `n` of a table of counts, each dimension's chi-square is shown too."""
    solution = inputs.solution
    if not inputs.dims:
        return
    frame = inertia_table(solution.eigenvalues, solution.explained, n if inputs.is_counts else None)
    note = "The inertia of a dimension is its eigenvalue."
    if solution.explained.sum() < 1 - 1e-9:
        first = "first was" if solution.n_dims == 1 else f"first {solution.n_dims:,} were"
        note += f" Only the {first} computed."
    yield table_of("Inertia", frame, note=note, styles=INERTIA_STYLES)
    yield small_picture(inputs, "scree")


def residuals(inputs: ReportInputs) -> Iterator[Block]:
    if inputs.view is not None:
        yield small_picture(inputs, "residuals")


def methods(inputs: ReportInputs) -> Iterator[Block]:
    subject = inputs.subject if inputs.view else None
    text, references = methods_of(inputs.method, subject, inputs.evidence.bootstrap)
    return map(Text, [text, *references])
