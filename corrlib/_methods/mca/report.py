"""The report of a survey. A new section is one function and one line in `sections`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import Positions, by_dim
from ..._report.content import Axis, Block, PlannedSection, Style, Table, Text, table_of
from ..._report.inputs import ReportInputs
from ..._report.pictures import main_map, map_picture, small_picture
from ..._report.sections import general, points, stability
from . import description, respondent_tables
from .data.burt import Burt, category_names
from .data.profiles import Profiles
from .data.sample import Sample
from .data.tally import Tally
from .map import SurveyMap
from .solution import Solution
from .summary import respondents_in_words

_MOST_PROFILES = 100
_METHODS = {
    "indicator": "the table of respondents by categories",
    "burt": "the Burt table, which crosses every question with every other and with itself",
    "adjusted": "the Burt table, with inertias adjusted for each question crossed with itself",
    "joint": "only those parts of the Burt table that cross two different questions",
}


def _overview(
    inputs: ReportInputs, solution: Solution, sample: Sample | Tally, profiles: Profiles | None
) -> Iterator[Block]:
    burt = solution.burt
    yield Text(
        f"{solution.name} of {respondents_in_words(burt, sample)}, {burt.q:,} active variables "
        f"and {len(burt.active):,} active categories. It analyses {_METHODS[solution.method]}."
    )
    if profiles is None:
        yield Text(f"Total inertia {solution.total_inertia:.5g}.")
    else:
        yield Text(
            f"Total inertia {solution.total_inertia:.5g}. There are q = {len(profiles.people):,} "
            f"distinct patterns of answers among N = {burt.headcount:,.0f} respondents: "
            f"q/N = {len(profiles.people) / burt.headcount:.3f}, where 1 would mean that "
            "no two answer alike."
        )
    if burt.reference is not None:
        yield Text("Distances are those of the whole sample, and the origin is the class's mean.")
    extras = {
        "Passive categories": list(category_names(burt.labels[burt.passive])),
        "Supplementary variables": [*burt.names[burt.q :], *sample.numeric],
    }
    if len(sample.supplementary):
        extras["Supplementary respondents"] = [f"{len(sample.supplementary):,}"]
    if texts := [f"{kind}: {', '.join(names)}." for kind, names in extras.items() if names]:
        yield Text(f"{' '.join(texts)} They do not shape the map.")
    if inputs.view is None:
        yield Text("There is nothing to map: this analysis has no dimensions.")
    elif inputs.unmoved and inputs.revised:
        yield Text(
            "This is a revised map: categories were moved by hand and the respondents were fitted "
            f"to them. It accounts for {inputs.view.explained:.1%} of the inertia, against "
            f"{inputs.unmoved.explained:.1%} as computed. The maps, the revised "
            "coordinates and the residual plot show the moves; the rest is as computed.",
            warning=True,
        )
    yield from general.notes(inputs)


def _on_dims(inputs: ReportInputs, frame: pd.DataFrame) -> pd.DataFrame:
    """The columns of the report's dimensions."""
    chosen = frame.iloc[:, [dim - 1 for dim in inputs.dims]]
    return chosen.set_axis([f"Dim {dim}" for dim in inputs.dims], axis=1)


def _map(inputs: ReportInputs) -> Iterator[Block]:
    if inputs.view is not None:
        yield main_map(inputs)
        yield Text(
            "Categories of different questions lie together when the same people tend to choose "
            "them."
        )


def _inertia(inputs: ReportInputs, solution: Solution) -> Iterator[Block]:
    if not inputs.dims:
        return
    shares = {"Share": solution.explained, "Cumulative": solution.explained.cumsum()}
    note = "The inertia of a dimension is its eigenvalue."
    if solution.method == "joint":
        between = description.explained_off_diagonal(solution)
        note += f" The fit has {between:.1%} of the inertia between questions."
    else:
        rates = {
            "Benzécri's rate": description.benzecri_rates(solution),
            "Greenacre's rate": description.greenacre_rates(solution),
        }
        shares |= {name: by_dim(values, name) for name, values in rates.items() if len(values)}
        note += " The adjusted rates count only the dimensions that have more inertia than the "
        note += "average one, which is no test. Benzécri's is the more optimistic."
    columns = {
        "Singular value": solution.eigenvalues**0.5,
        "Inertia": solution.eigenvalues,
        **shares,
    }
    frame = pd.DataFrame(columns, index=solution.eigenvalues.index)
    frame = frame.set_axis([f"Dim {dim}" for dim in range(1, len(frame) + 1)])
    styles: dict[str, Style] = dict.fromkeys(shares, "share")
    yield table_of("Inertia", frame, note=note, styles=styles | {"Inertia": "inertia"})
    yield small_picture(inputs, "scree")


def _variables(inputs: ReportInputs, solution: Solution, sample: Sample | Tally) -> Iterator[Block]:
    if not inputs.dims:
        return
    yield Text(
        "Eta squared is the share of a dimension's variance among the respondents that a variable "
        "accounts for, from 0 to 1. Correlations leave out the respondents who lack the number."
    )
    burt = solution.burt
    eta2 = description.by_dims(description.eta2(solution), burt.names)
    frames = {
        "Eta squared": eta2.iloc[: burt.q],
        "Supplementary eta squared": eta2.iloc[burt.q :],
        "Correlations": description.correlation_table(solution, sample),
    }
    yield from (
        table_of(name, _on_dims(inputs, each)) for name, each in frames.items() if len(each)
    )


def _categories(inputs: ReportInputs, burt: Burt) -> Iterator[Block]:
    yield Text(
        "Share is the part of the respondents who chose a category. Contribution is its share of "
        "the inertia of the map, and quality is how well the map shows it, from 0 to 1."
    )
    styles: dict[str, Style] = {"Count": "count", "Share": "share", "Inertia": "inertia"}
    for each, at in zip(inputs.sets, (burt.active, burt.outside), strict=False):
        frame = points.point_statistics(inputs, each)
        frame.insert(0, "Count", np.diag(burt.counts)[at])
        frame.insert(1, "Share", burt.shares[at])
        shown = frame.drop(columns="Share of inertia", errors="ignore")
        yield table_of(each.name, shown, weight=each.weight, styles=styles)


def _tests(inputs: ReportInputs, solution: Solution, sample: Sample | Tally) -> Iterator[Block]:
    if not inputs.dims or not inputs.is_counts:
        return
    yield Text(
        "A test value says how many standard errors a category's respondents lie from the centre. "
        "Chance alone takes one in twenty beyond ±2. R² and p are those of an analysis of "
        "variance, or of a correlation, with no correction for their number. For active variables "
        "both are circular, as those variables made the dimensions: they serve to rank, and are "
        "no tests. A p shown as 0 is below the last decimal."
    )
    values = _on_dims(
        inputs, description.by_dims(description.test_values(solution), solution.burt.labels)
    )
    yield table_of("Test values", values, weight=values.abs().max(axis=1).to_numpy())
    described = description.describe_dimensions(solution.truncated(max(inputs.dims)), sample)
    note = "The p of an active variable is circular, and no test."
    for dim in inputs.dims:
        frame = described[described.index.get_level_values("dim") == f"dim{dim}"].droplevel("dim")
        yield table_of(f"Description of Dim {dim}", frame.set_axis(["R²", "p"], axis=1), note=note)


def _respondents(
    inputs: ReportInputs, solution: Solution, sample: Sample | Tally
) -> Iterator[Block]:
    if isinstance(sample, Tally):
        yield Text("The file was streamed, so the respondents' places and profiles were not kept.")
        yield from respondent_tables.tables(inputs, solution, sample)
        return
    yield Text("The workbook (xlsx) and the CSV file have every respondent's coordinates and ID.")
    if isinstance(inputs.view, SurveyMap) and inputs.reaches("normal"):
        yield map_picture(lambda: inputs.subject, ["rows"])
        yield Text("Respondents who gave the same answers share a place.")
    yield from respondent_tables.tables(inputs, solution, sample)


def _profiles(inputs: ReportInputs, burt: Burt, profiles: Profiles | None) -> Iterator[Block]:
    if profiles is None:
        return
    patterns = profiles.people
    top = patterns.take(np.argsort(-patterns.weight, kind="stable")[:_MOST_PROFILES])
    frame = pd.DataFrame({"Count": top.weight, "Share": top.weight / burt.n})
    if isinstance(inputs.view, SurveyMap):
        frame[[f"Dim {dim}" for dim in inputs.dims]] = inputs.view._coordinates(top)
    which = "The" if len(top) == len(patterns) else f"The {len(top):,} most frequent"
    yield table_of(
        "Profiles",
        frame.set_axis(profiles.labels_of(top)),
        note=f"{which} patterns of answers to {'|'.join(burt.names[: burt.q])}, as drawn.",
        styles={"Count": "count", "Share": "share"},
    )


def _associations(burt: Burt, sample: Sample | Tally) -> Iterator[Block]:
    count = len(burt.variables)
    frame = description.associations(burt, sample, "cramers_v").iloc[:count, :count]
    note = "From 0 to 1. In a sample, chance puts it above 0 for unrelated variables too, and the "
    note += "more so the more categories they have."
    yield table_of("Cramér's V", frame, note=note)


def _burt(burt: Burt) -> Iterator[Block]:
    labels = category_names(burt.labels)

    def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
        return pd.DataFrame(burt.counts[np.ix_(rows, columns)], labels[rows], labels[columns])

    yield Table(
        name="Burt table",
        rows=Axis(labels),
        columns=Axis(labels),
        fetch=fetch,
        note="How many respondents chose each pair of categories, or their total weight.",
        style="count",
        by_cell=True,
    )


def sections(
    inputs: ReportInputs, solution: Solution, sample: Sample | Tally, profiles: Profiles | None
) -> list[PlannedSection]:
    """A streamed survey has a `Tally` for its sample, and no profiles."""
    checked = "Stability" if inputs.evidence.random_tables else "Bootstrap"
    return [
        ("Overview", "brief", _overview(inputs, solution, sample, profiles)),
        ("Map", "brief", _map(inputs)),
        ("In plain words", "brief", general.plain_words(inputs)),
        ("Inertia decomposition", "brief", _inertia(inputs, solution)),
        ("Variables", "brief", _variables(inputs, solution, sample)),
        ("Categories", "brief", _categories(inputs, solution.burt)),
        ("Coordinates", "normal", points.coordinates(inputs)),
        ("Contributions and squared cosines", "detailed", points.contributions(inputs)),
        ("Description of the dimensions", "normal", _tests(inputs, solution, sample)),
        (f"{checked} of the inertias", "brief", stability.dimensions(inputs)),
        ("Bootstrap of the categories", "brief", stability.replicates(inputs)),
        ("Clusters", "brief", stability.clusters(inputs)),
        ("Respondents", "brief", _respondents(inputs, solution, sample)),
        ("Profiles", "normal", _profiles(inputs, solution.burt, profiles)),
        ("Associations between the variables", "normal", _associations(solution.burt, sample)),
        ("Burt table", "detailed", _burt(solution.burt)),
        ("Residuals of the map", "normal", general.residuals(inputs)),
    ]
