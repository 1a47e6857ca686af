"""The report of a survey. A new section is one function and one line in `SECTIONS`."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._core.labels import Positions
from ..._core.map import Map
from ..._core.messages import DataError
from ..._report import Report, points, stability
from ..._report.content import Axis, Block, Style, Table, Text, table_of
from ..._report.figures import ROWS, Layer, map_figure, residual_figure, scree_figure
from ..._stability import Evidence
from ..ca.report import assemble, check_options, notes_of
from . import respondent_tables as exports
from .data.tally import Tally
from .map import SurveyMap
from .report_inputs import SurveySubject, flat
from .summary import summarise

if TYPE_CHECKING:
    from .fit import MCA

_MOST_DRAWN = 1500
_MOST_PROFILES = 100
_METHODS = {
    "indicator": "the table of respondents by categories",
    "burt": "the Burt table, which crosses every question with every other and with itself",
    "adjusted": "the Burt table, with inertias adjusted for each question crossed with itself",
    "joint": "only those parts of the Burt table that cross two different questions",
}


def _overview(subject: SurveySubject) -> Iterator[Block]:
    fit = subject.survey
    burt, sample = fit._solution.burt, fit._sample
    weighted = f", with a total weight of {fit.n:,.12g}" * sample.weighted
    yield Text(
        f"{fit._name} of {sample.count:,} respondents{weighted}, {burt.q:,} active variables and "
        f"{len(burt.active):,} active categories. It analyses {_METHODS[fit.method]}."
    )
    if isinstance(sample, Tally):
        yield Text(f"Total inertia {fit.total_inertia:.5g}.")
    else:
        yield Text(
            f"Total inertia {fit.total_inertia:.5g}. There are q = {len(fit._profiles.people):,} "
            f"distinct patterns of answers among N = {burt.size:,.0f} respondents: "
            f"q/N = {fit.profile_ratio:.3f}, where 1 would mean that no two answer alike."
        )
    if burt.reference is not None:
        yield Text("Distances are those of the whole sample, and the origin is the class's mean.")
    extras = {
        "Passive categories": list(flat(burt.labels[burt.passive])),
        "Supplementary variables": [*burt.names[burt.q :], *fit._sample.numeric],
        "Supplementary respondents": [f"{n:,}" for n in [len(fit._sample.supplementary)] if n],
    }
    if texts := [f"{kind}: {', '.join(names)}." for kind, names in extras.items() if names]:
        yield Text(f"{' '.join(texts)} They do not shape the map.")
    if subject.view is None:
        yield Text("There is nothing to map: this analysis has no dimensions.")
    elif subject.revised:
        yield Text(
            "This is a revised map: categories were moved by hand and the respondents were fitted "
            f"to them. It accounts for {subject.view.explained:.1%} of the inertia, against "
            f"{fit.map(dims=subject.dims).explained:.1%} as computed. The maps, the revised "
            "coordinates and the residual plot show the moves; the rest is as computed.",
            warning=True,
        )
    yield from map(Text, dict.fromkeys([*subject.notes, *map(str, fit.notices)]))


def _titles(subject: SurveySubject) -> list[str]:
    shares = subject.survey.explained
    notes = ("revised" if subject.revised else f"{shares.iloc[d - 1]:.1%}" for d in subject.plane)
    return [f"Dim {dim} ({note})" for dim, note in zip(subject.plane, notes, strict=True)]


def _map(subject: SurveySubject) -> Iterator[Block]:
    if subject.view is not None:
        layers = [
            Layer(each.look, each.drawn.set_axis(flat(each.drawn.index)), each.weight)
            for each in subject.sets
        ]
        name = f"The categories on {points.span(subject.plane)}"
        caption = f"{name}, in {subject.view.scaling.replace('_', ' ')} scaling. Categories of "
        caption += "different questions lie together when the same people tend to choose them."
        yield map_figure(name, layers, _titles(subject), caption)


def _summary(subject: SurveySubject) -> Iterator[Block]:
    if subject.dims:
        boot = subject.evidence.bootstrap
        for each in summarise(subject.survey, subject.plane, subject.is_counts, boot).paragraphs:
            yield Text(str(each), each.warning)


def _inertia(subject: SurveySubject) -> Iterator[Block]:
    fit = subject.survey
    if not subject.dims:
        return
    shares = {"Share": fit.explained, "Cumulative": fit.explained.cumsum()}
    note = "The inertia of a dimension is its eigenvalue."
    if fit.method == "joint":
        note += f" The fit has {fit.explained_off_diagonal:.1%} of the inertia between questions."
    else:
        rates = {"Benzécri's rate": fit.benzecri_rates, "Greenacre's rate": fit.greenacre_rates}
        shares |= {name: values for name, values in rates.items() if len(values)}
        note += " The adjusted rates count only the dimensions that have more inertia than "
        note += "unrelated questions would give. Benzécri's is the more optimistic."
    columns = {"Singular value": fit.eigenvalues**0.5, "Inertia": fit.eigenvalues, **shares}
    frame = pd.DataFrame(columns, index=fit.eigenvalues.index)
    frame = frame.set_axis([f"Dim {dim}" for dim in range(1, len(frame) + 1)])
    styles: dict[str, Style] = dict.fromkeys(shares, "share")
    yield table_of("Inertia", frame, note=note, styles=styles | {"Inertia": "inertia"})
    yield scree_figure(fit.explained, subject.dims)


def _variables(subject: SurveySubject) -> Iterator[Block]:
    fit = subject.survey
    if not subject.dims:
        return
    yield Text(
        "Eta squared is the share of a dimension's variance among the respondents that a variable "
        "accounts for, from 0 to 1. Correlations leave out the respondents who lack the number."
    )
    frames = {
        "Eta squared": fit.eta2,
        "Supplementary eta squared": fit.supplementary_eta2,
        "Correlations": fit.correlations,
    }
    yield from (table_of(name, subject.by_dim(each)) for name, each in frames.items() if len(each))


def _categories(subject: SurveySubject) -> Iterator[Block]:
    burt = subject.survey._solution.burt
    yield Text(
        "Share is the part of the respondents who chose a category. Contribution is its share of "
        "the inertia of the map, and quality is how well the map shows it, from 0 to 1."
    )
    styles: dict[str, Style] = {"Count": "count", "Share": "share", "Inertia": "inertia"}
    for each, at in zip(subject.sets, (burt.active, burt.outside), strict=False):
        frame = points.point_statistics(subject, each)
        frame.insert(0, "Count", np.diag(burt.counts)[at])
        frame.insert(1, "Share", burt.shares[at])
        shown = frame.drop(columns="Share of inertia", errors="ignore")
        yield table_of(each.name, shown, weight=each.weight, styles=styles)


def _tests(subject: SurveySubject) -> Iterator[Block]:
    if not subject.dims or not subject.is_counts:
        return
    yield Text(
        "A test value says how many standard errors a category's respondents lie from the centre; "
        "beyond ±2 is unlikely to be chance. R² and p are those of an analysis of variance, or of "
        "a correlation. Both are tests only for supplementary variables: the active ones made the "
        "dimensions, so for them they serve to rank."
        " A p shown as 0 is below the last decimal."
    )
    values = subject.by_dim(subject.survey.test_values)
    yield table_of("Test values", values, weight=values.abs().max(axis=1).to_numpy())
    described = subject.survey.truncated(max(subject.dims)).describe_dimensions()
    for dim in subject.dims:
        frame = described[described.index.get_level_values("dim") == f"dim{dim}"].droplevel("dim")
        yield table_of(f"Description of Dim {dim}", frame.set_axis(["R²", "p"], axis=1))


def _respondents(subject: SurveySubject) -> Iterator[Block]:
    if isinstance(subject.survey._sample, Tally):
        yield Text("The file was streamed, so the respondents' places and profiles were not kept.")
        yield from exports.tables(subject)
        return
    count = subject.survey._sample.count
    yield Text("The workbook (xlsx) and the CSV file have every respondent's coordinates and ID.")
    if subject.view is not None and subject.reaches("normal"):
        at = np.sort(np.random.default_rng(0).choice(count, min(count, _MOST_DRAWN), replace=False))
        layer = Layer(
            ROWS._replace(name="Respondents"), subject.view.rows_at(at), np.ones(len(at)), False
        )
        who = "The" if len(at) == count else f"A random {len(at):,} of the {count:,}"
        caption = f"{who} respondents. Those who gave the same answers share a place."
        yield map_figure("The respondents", [layer], _titles(subject), caption)
    yield from exports.tables(subject)


def _profiles(subject: SurveySubject) -> Iterator[Block]:
    fit = subject.survey
    if isinstance(fit._sample, Tally):
        return
    patterns = fit._profiles.people
    top = patterns.take(np.argsort(-patterns.weight, kind="stable")[:_MOST_PROFILES])
    frame = pd.DataFrame({"Count": top.weight, "Share": top.weight / fit.n})
    if subject.view is not None:
        frame[[f"Dim {dim}" for dim in subject.dims]] = subject.view._coordinates(top)
    which = "The" if len(top) == len(patterns) else f"The {len(top):,} most frequent"
    yield table_of(
        "Profiles",
        frame.set_axis(fit._profiles.labels_of(top)),
        note=f"{which} patterns of answers to {'|'.join(fit.variables)}, as drawn.",
        styles={"Count": "count", "Share": "share"},
    )


def _associations(subject: SurveySubject) -> Iterator[Block]:
    count = len(subject.survey._solution.burt.variables)
    frame = subject.survey.associations().iloc[:count, :count]
    yield table_of("Cramér's V", frame, note="From 0, for unrelated variables, to 1.")


def _burt(subject: SurveySubject) -> Iterator[Block]:
    burt = subject.survey._solution.burt
    labels = flat(burt.labels)

    def fetch(rows: Positions, columns: Positions) -> pd.DataFrame:
        return pd.DataFrame(burt.counts[np.ix_(rows, columns)], labels[rows], labels[columns])

    yield Table(
        name="Burt table",
        rows=Axis(labels),
        columns=Axis(labels),
        fetch=fetch,
        note="How many respondents chose each pair of categories.",
        style="count",
        by_cell=True,
    )


def _residuals(subject: SurveySubject) -> Iterator[Block]:
    if subject.view is not None:
        burt = subject.survey._solution.burt
        pairs = flat(burt.labels[burt.active]), int((~burt.same_variable).sum()) // 2
        yield Text("Each cell is a pair of categories of two different questions.")
        yield residual_figure(subject.view, standardised=subject.is_counts, pairs_of=pairs)


#: Each with the level from which it is included. A section that yields nothing is left out.
SECTIONS: tuple[tuple[str, str, Callable[[SurveySubject], Iterable[Block]]], ...] = (
    ("Overview", "brief", _overview),
    ("Map", "brief", _map),
    ("In plain words", "brief", _summary),
    ("Inertia decomposition", "brief", _inertia),
    ("Variables", "brief", _variables),
    ("Categories", "brief", _categories),
    ("Coordinates", "normal", points.coordinates),
    ("Contributions and squared cosines", "detailed", points.contributions),
    ("Description of the dimensions", "normal", _tests),
    ("Bootstrap of the inertias", "brief", stability.dimensions),
    ("Bootstrap of the categories", "brief", stability.replicates),
    ("Clusters", "brief", stability.clusters),
    ("Respondents", "brief", _respondents),
    ("Profiles", "normal", _profiles),
    ("Associations between the variables", "normal", _associations),
    ("Burt table", "detailed", _burt),
    ("Residuals of the map", "normal", _residuals),
)


def report_of(
    fit: "MCA",
    level: str,
    title: str | None,
    decimals: int,
    view: Map | None,
    is_counts: bool | None,
    notes: str | Iterable[str],
    evidence: Evidence,
) -> Report:
    """See `MCA.report`."""
    check_options(level, decimals)
    subject = SurveySubject(
        fit=fit,
        view=_own_view(fit, view),
        level=level,
        is_counts=is_counts is None or bool(is_counts),
        notes=notes_of(notes),
        evidence=evidence,
    )
    return assemble(subject, SECTIONS, title or "Multiple correspondence analysis", decimals)


def _own_view(fit: "MCA", view: Map | None) -> SurveyMap | None:
    if view is None:
        return fit.map() if fit.n_dims else None
    if isinstance(view, SurveyMap) and max(view.dims) <= fit.n_dims:
        own = fit.map(view.scaling, view.dims)
        same = np.array_equal(view._burt.counts, own._burt.counts)
        same = same and view.columns.index.equals(own.columns.index)
        if same and (view.revised or np.allclose(view.columns, own.columns, atol=1e-6)):
            return view
    raise DataError("view must be a map of this fit, made by its map method after any flips.")
