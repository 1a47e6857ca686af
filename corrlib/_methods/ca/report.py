"""The report of a two-way table. A new section is one function and one line in `SECTIONS`."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import pandas as pd

from ..._core.labels import is_whole
from ..._core.map import Map
from ..._core.messages import DataError
from ..._report import points, stability
from ..._report.content import LEVELS, Block, Section, Style, Text, table_of
from ..._report.drawing import INK, MUTED, Look
from ..._report.figures import Layer, map_figure, residual_figure, scree_figure
from ..._report.inputs import Subject
from ..._report.report import Report
from ..._stability import Evidence
from ..square import square
from . import report_cells as cells
from .summary import summarise

if TYPE_CHECKING:
    from .fit import CA

AnySubject = TypeVar("AnySubject", bound=Subject)

MOST_DECIMALS = 10
_LARGEST_SQUARE = 200
_SCALINGS = {
    "symmetric": "Symmetric scaling: rows and columns are both in principal coordinates",
    "row": "Row principal scaling: the columns are in standard coordinates",
    "column": "Column principal scaling: the rows are in standard coordinates",
    "symbiplot": "Symmetric biplot: rows and columns share each singular value equally",
    "row_contribution": "Rows are in principal and columns in contribution coordinates",
    "column_contribution": "Columns are in principal and rows in contribution coordinates",
}
_INERTIA_STYLES: dict[str, Style] = {"Inertia": "inertia", "Share": "share", "Cumulative": "share"}


def _overview(subject: Subject) -> Iterator[Block]:
    fit = subject.fit
    whole, test = fit._roles.whole, fit.chi_square
    text = "Correspondence analysis of a table of {:,} rows by {:,} columns,".format(*whole.shape)
    yield Text(f"{text} with a total of {fit.n:,.12g}.")
    if subset := fit._roles.analysed is not whole:
        size = f"{len(fit.rows):,} × {len(fit.columns):,}"
        yield Text(f"A subset is analysed ({size}), with the masses and centre of the whole table.")
    text = f"Total inertia{' of the subset' * subset} {fit.total_inertia:.5g}. "
    if subject.is_counts:
        p = "< 0.0001" if test.p_value < 1e-4 else f"= {test.p_value:.4f}"
        text += f"Chi-square{' of the whole table' * subset} {test.statistic:,.2f}, "
        yield Text(f"{text}df = {test.dof:,}, p {p}.")
    else:
        yield Text(f"{text}The cells are not counts, so the chi-square test does not apply.")
    if extra := [f"{each.name}: {len(each.points):,}." for each in subject.sets[2:]]:
        yield Text(f"{' '.join(extra)} They are placed on the map without shaping it.")
    if subject.view is None:
        yield Text("There is nothing to map: the rows and the columns are exactly independent.")
    elif subject.revised:
        computed = fit.map(dims=subject.dims).explained
        yield Text(
            "This is a revised map: points were moved by hand and the other set was fitted to "
            f"them. On {points.span(subject.dims)} it accounts for {subject.view.explained:.1%} "
            f"of the inertia, against {computed:.1%} as computed. The map, the revised "
            "coordinates and the residual plot show the moves; the rest is as computed.",
            warning=True,
        )
    yield from map(Text, dict.fromkeys([*subject.notes, *map(str, fit.notices)]))


def _map(subject: Subject) -> Iterator[Block]:
    if subject.view is None:
        return
    shares = subject.fit.explained
    titles = [
        f"Dim {dim} ({'revised' if subject.revised else format(shares.iloc[dim - 1], '.1%')})"
        for dim in subject.plane
    ]
    name = f"{'Revised map' if subject.revised else 'Map'} of {points.span(subject.plane)}"
    caption = f"{name}." + " Both axes have the same scale." * (len(titles) > 1)
    layers = [Layer(each.look, each.drawn, each.weight) for each in subject.sets]
    yield map_figure(name, layers, titles, caption)
    yield Text(
        f"{_SCALINGS[subject.view.scaling]}. Compare a row with a column by their directions "
        "from the origin, not by the distance between them."
    )


def _summary(subject: Subject) -> Iterator[Block]:
    if subject.dims:
        summary = summarise(subject.fit, subject.plane, subject.is_counts, subject.evidence)
        for each in summary.paragraphs:
            yield Text("".join(phrase.text for phrase in each.phrases), each.warning)


def _decomposition(eigenvalues: pd.Series, explained: pd.Series, n: float | None) -> pd.DataFrame:
    columns = {"Singular value": eigenvalues**0.5, "Inertia": eigenvalues}
    columns |= {"Chi-square": n * eigenvalues} if n else {}
    frame = pd.DataFrame(columns | {"Share": explained, "Cumulative": explained.cumsum()})
    return frame.set_axis([f"Dim {dim}" for dim in range(1, len(frame) + 1)])


def _inertia(subject: Subject) -> Iterator[Block]:
    fit = subject.fit
    if not subject.dims:
        return
    frame = _decomposition(fit.eigenvalues, fit.explained, fit.n if subject.is_counts else None)
    note = "The inertia of a dimension is its eigenvalue."
    if fit.explained.sum() < 1 - 1e-9:
        note += f" Only the first {fit.n_dims:,} were computed."
    yield table_of("Inertia", frame, note=note, styles=_INERTIA_STYLES)
    yield scree_figure(fit.explained, subject.dims)


def _distances(subject: Subject) -> Iterator[Block]:
    for each in subject.sets[:2]:
        if (
            subject.dims
            and sum(len(s.points) for s in subject.sets if each.id in s.id) <= _LARGEST_SQUARE
        ):
            note = "Between profiles, over all dimensions."
            yield table_of(f"{each.kind} distances", subject.fit.distances(each.id), note=note)


def _residuals(subject: Subject) -> Iterator[Block]:
    if subject.view is not None:
        yield residual_figure(subject.view, standardised=subject.is_counts)


def _square(subject: Subject) -> Iterator[Block]:
    fit, roles = subject.fit, subject.fit._roles
    if not subject.dims or roles.analysed is not roles.whole:
        return
    # A category with only zeros on one side is not in the fit's table, but belongs here.
    rows = roles.rows.labels.difference(fit.supplementary_rows.labels, sort=False)
    columns = roles.columns.labels.difference(fit.supplementary_columns.labels, sort=False)
    if len(rows) > _LARGEST_SQUARE or set(rows) != set(columns):
        return
    parts = square(fit.table.reindex(index=rows, columns=rows, fill_value=0))
    yield Text(
        "Rows and columns have the same labels. With their masses averaged, "
        f"{parts.symmetric.share:.1%} of the inertia is symmetric (what goes both ways) and "
        f"{parts.skew.share:.1%} is skew-symmetric (what goes one way more than the other)."
    )
    if len(parts.skew.eigenvalues) and subject.reaches("normal"):
        yield Text("On the skew map, the surplus flows anticlockwise round the origin.")
    named = {"Symmetric": parts.symmetric, "Skew": parts.skew}
    named = {name: part for name, part in named.items() if len(part.eigenvalues)}
    planes = {name: part.points.principal.iloc[:, :2] for name, part in named.items()}
    for name, part in named.items():
        frame = _decomposition(part.eigenvalues, part.explained, None)
        yield table_of(
            f"{name} inertia",
            frame,
            note="Shares are of both parts together.",
            styles=_INERTIA_STYLES,
        )
        if subject.reaches("normal"):
            plane = planes[name].set_axis(frame.index[:2], axis=1)
            titles = [f"{dim} ({share:.1%})" for dim, share in frame["Share"][:2].items()]
            layer = Layer(Look("Categories", MUTED, INK), plane, part.points.mass.to_numpy())
            caption = f"The {name.lower()} part. Both parts are drawn on the same scale."
            extent = np.vstack(
                [each.reindex(columns=["dim1", "dim2"], fill_value=0) for each in planes.values()]
            )
            yield map_figure(f"{name} part", [layer], titles, caption, extent)
            yield table_of(f"{name} coordinates", plane)


#: Each with the level from which it is included. A section that yields nothing is left out.
SECTIONS: tuple[tuple[str, str, Callable[[Subject], Iterable[Block]]], ...] = (
    ("Overview", "brief", _overview),
    ("Map", "brief", _map),
    ("In plain words", "brief", _summary),
    ("Inertia decomposition", "brief", _inertia),
    ("Masses and quality", "brief", points.statistics),
    ("Coordinates", "normal", points.coordinates),
    ("Contributions and squared cosines", "detailed", points.contributions),
    ("How many dimensions are real", "brief", stability.dimensions),
    ("Bootstrap of the points", "brief", stability.replicates),
    ("Influence", "normal", stability.influence),
    ("Clusters", "brief", stability.clusters),
    ("Contingency table", "normal", cells.data),
    ("Profiles", "normal", cells.profiles),
    ("Departures from independence", "detailed", cells.chi_square),
    ("Chi-square distances", "detailed", _distances),
    ("Residuals of the map", "normal", _residuals),
    ("Symmetric and skew-symmetric parts", "brief", _square),
)


def report_of(
    fit: "CA",
    level: str,
    title: str | None,
    decimals: int,
    view: Map | None,
    is_counts: bool | None,
    notes: str | Iterable[str],
    evidence: Evidence,
) -> Report:
    """See `CA.report`."""
    check_options(level, decimals)
    if view is not None and not _belongs(view, fit):
        raise DataError("view must be a map of this fit, made by its map method after any flips.")
    subject = Subject(
        fit=fit,
        view=fit.map() if view is None and fit.n_dims else view,
        level=level,
        is_counts=fit.is_counts and (is_counts is None or bool(is_counts)),
        notes=notes_of(notes),
        evidence=evidence,
    )
    return assemble(subject, SECTIONS, title or "Correspondence analysis", decimals)


def check_options(level: str, decimals: int) -> None:
    if level not in LEVELS:
        raise DataError(f"level must be one of {', '.join(LEVELS)}; got {level!r}.")
    if not is_whole(decimals) or not 0 <= decimals <= MOST_DECIMALS:
        raise DataError(
            f"decimals must be a whole number from 0 to {MOST_DECIMALS}; got {decimals!r}."
        )


def notes_of(notes: str | Iterable[str]) -> tuple[str, ...]:
    return (notes,) if isinstance(notes, str) else tuple(map(str, notes))


def assemble(
    subject: AnySubject,
    plan: Iterable[tuple[str, str, Callable[[AnySubject], Iterable[Block]]]],
    title: str,
    decimals: int,
) -> Report:
    """Write the sections that the subject's level includes."""
    sections = (
        Section(heading, tuple(write(subject)))
        for heading, least, write in plan
        if subject.reaches(least)
    )
    return Report(
        title=str(title),
        level=subject.level,
        decimals=int(decimals),
        _sections=tuple(section for section in sections if section.blocks),
    )


def _belongs(view: Map, fit: "CA") -> bool:
    if not isinstance(view, Map) or max(view.dims) > fit.n_dims:
        return False
    own = fit.map(view.scaling, view.dims)
    for name in "rows", "columns", "supplementary_rows", "supplementary_columns":
        given, expected = getattr(view, name), getattr(own, name)
        if not given.index.equals(expected.index):
            return False
        if not view.revised and not np.allclose(given, expected, atol=1e-6):
            return False
    return True
