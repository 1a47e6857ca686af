"""The report of a two-way table. A new section is one function and one line in `sections`."""

from collections.abc import Iterator
from functools import partial

from ..._core.decomposition import Decomposition
from ..._core.distances import distances
from ..._core.roles import Roles
from ..._report.content import Block, PlannedSection, Text, table_of
from ..._report.inputs import ReportInputs
from ..._report.pictures import map_picture
from ..._report.sections import general, points, stability
from ..._stability.covariance import singular_value_errors
from ..._stability.reference import Reference
from ..square import square
from . import report_cells as cells
from .verdict import Verdict, why_no_test

_LARGEST_SQUARE = 200


def _overview(
    inputs: ReportInputs, roles: Roles, reference: Reference, verdict: Verdict | None
) -> Iterator[Block]:
    whole = roles.whole
    text = "Correspondence analysis of a table of {:,} rows by {:,} columns,".format(*whole.shape)
    yield Text(f"{text} with a total of {whole.n:,.12g}.")
    of_subset = ""
    if roles.is_subset:
        of_subset = " of the subset"
        size = "{:,} × {:,}".format(*roles.analysed.shape)
        yield Text(f"A subset is analysed ({size}), with the masses and centre of the whole table.")
    text = f"Total inertia{of_subset} {inputs.solution.total_inertia:.5g}. "
    if verdict:
        yield Text(f"{text}{verdict.line()}. The table is taken as {verdict.taken_as}.")
    else:
        why = why_no_test(roles, reference).capitalize()
        yield Text(f"{text}{why}, so the chi-square test does not apply.")
    if extra := [f"{each.name}: {len(each.points):,}." for each in inputs.sets[2:]]:
        yield Text(f"{' '.join(extra)} They are placed on the map without shaping it.")
    if inputs.view is None:
        yield Text("There is nothing to map: the rows and the columns are exactly independent.")
    yield from general.remarks(inputs)


def _real_dimensions(
    inputs: ReportInputs, roles: Roles, solution: Decomposition, verdict: Verdict | None
) -> Iterator[Block]:
    if inputs.dims and verdict:
        # The formula for the standard errors holds only for a whole table of independent cases.
        holds = verdict.reference == "counts" and not roles.is_subset
        yield from stability.dimensions(inputs, singular_value_errors(solution) if holds else None)


def _distances(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    for side, each in enumerate(inputs.sets[:2]):
        profiles = roles.profiles(side)
        if inputs.dims and sum(matrix.shape[0] for matrix in profiles) <= _LARGEST_SQUARE:
            note = "Between profiles, over all dimensions."
            yield table_of(f"{each.singular} distances", distances(profiles), note=note)


def _square(inputs: ReportInputs, roles: Roles) -> Iterator[Block]:
    if not inputs.dims or roles.is_subset:
        return
    # A category with only zeros on one side is not in the fit's table, but belongs here.
    rows = roles.rows.labels.difference(roles.supplementary[0].table.rows, sort=False)
    columns = roles.columns.labels.difference(roles.supplementary[1].table.rows, sort=False)
    if len(rows) > _LARGEST_SQUARE or set(rows) != set(columns):
        return
    table = roles.analysed.table.to_frame(whole=roles.is_counts)
    parts = square(table.reindex(index=rows, columns=rows, fill_value=0))
    yield Text(
        "Rows and columns have the same labels. With their masses averaged, "
        f"{parts.symmetric.share:.1%} of the inertia is symmetric (what goes both ways) and "
        f"{parts.skew.share:.1%} is skew-symmetric (what goes one way more than the other)."
    )
    if len(parts.skew.eigenvalues) and inputs.reaches("normal"):
        yield Text(
            "If the rows and the columns are the same categories, such as origins and "
            "destinations, the surplus on the skew map flows anticlockwise round the origin."
        )
    named = {"Symmetric": parts.symmetric, "Skew": parts.skew}
    named = {name: part for name, part in named.items() if len(part.eigenvalues)}
    for name, part in named.items():
        frame = general.inertia_table(part.eigenvalues, part.explained, None)
        yield table_of(
            f"{name} inertia",
            frame,
            note="Shares are of both parts together.",
            styles=general.INERTIA_STYLES,
        )
        if inputs.reaches("normal"):
            plane = part.points.principal.iloc[:, :2].set_axis(frame.index[:2], axis=1)
            yield map_picture(partial(part._subject, None))
            yield table_of(f"{name} coordinates", plane)


def sections(
    inputs: ReportInputs,
    roles: Roles,
    solution: Decomposition,
    reference: Reference,
    verdict: Verdict | None,
) -> list[PlannedSection]:
    has_chi_square = inputs.is_counts and reference == "counts"
    return [
        ("Overview", "brief", _overview(inputs, roles, reference, verdict)),
        ("Map", "brief", general.map_of_points(inputs)),
        ("In plain words", "brief", general.plain_words(inputs)),
        (
            "Inertia decomposition",
            "brief",
            general.inertia(inputs, roles.whole.n if has_chi_square else None),
        ),
        ("Masses and quality", "brief", points.statistics(inputs)),
        ("Coordinates", "normal", points.coordinates(inputs)),
        ("Contributions and squared cosines", "detailed", points.contributions(inputs)),
        (
            "How many dimensions are real",
            "brief",
            _real_dimensions(inputs, roles, solution, verdict),
        ),
        ("Bootstrap of the points", "brief", stability.replicates(inputs)),
        ("Influence", "normal", stability.influence(inputs)),
        ("Clusters", "brief", stability.clusters(inputs)),
        ("Contingency table", "normal", cells.data(inputs, roles)),
        ("Profiles", "normal", cells.profiles(inputs, roles)),
        ("Departures from independence", "detailed", cells.chi_square(inputs, roles)),
        ("Chi-square distances", "detailed", _distances(inputs, roles)),
        ("Residuals of the map", "normal", general.residuals(inputs)),
        ("Symmetric and skew-symmetric parts", "brief", _square(inputs, roles)),
    ]
