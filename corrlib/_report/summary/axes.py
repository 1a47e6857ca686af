"""Rules about the map, which hold for any sets of points."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..._core.points import Points
from . import stability
from .horseshoe import has_arch
from .inputs import SummaryInputs
from .text import Paragraph, Part, Phrase, listed, name, say

_ENDS = ("on the left", "on the right"), ("at the bottom", "at the top")
_MOST_AT_AN_END = 3
_POOR_QUALITY = 0.5
_DOMINANT = 0.7
# Among fewer points, one of them is bound to make most of an axis.
_LEAST_POINTS_TO_DOMINATE = 5


def paragraphs(inputs: SummaryInputs) -> Iterator[Paragraph]:
    """The summary of a method that has no rules of its own."""
    if not inputs.dims:
        yield say("This analysis has no dimensions, so there is no map to describe.")
        return
    yield say(f"The map shows {sum(inputs.shares):.0%} of the inertia.")
    yield from dominant_points(inputs)
    yield from oppositions(inputs)
    yield from stability.uncertain_points(inputs.evidence.bootstrap)
    yield from poorly_shown(inputs)


def oppositions(inputs: SummaryInputs) -> Iterator[Paragraph]:
    """Describe each axis by the points that contribute most to its two ends, strongest first.

    Where Dim 2 is an arch, the paragraph of `arch` takes its place.
    """
    for dim, share, ends in sorted(zip(inputs.dims, inputs.shares, _ENDS, strict=False)):
        if dim == 2 and (bend := list(arch(inputs))):
            yield from bend
            continue
        low, high = (_end(inputs.sets, dim, sign) for sign in (-1, 1))
        opening = f"Dim {dim} ({share:.0%}) sets "
        if low and high:
            yield say(opening, *low, f" {ends[0]} against ", *high, f" {ends[1]}.")
        else:
            end = ends[1] if high else ends[0]
            yield say(opening, *(low or high), f" {end} apart from the rest.")


def arch(inputs: SummaryInputs) -> Iterator[Paragraph]:
    """Name the arch, if Dim 2 is on the map and is one. `oppositions` includes this rule."""
    if 2 in inputs.dims and has_arch(inputs.sets.values()):
        side, points = next(iter(inputs.sets.items()))
        first, last = points.labels[points._standard[:, 0].argsort(kind="stable")[[0, -1]]]
        yield say(
            f"Dim 2 ({inputs.solution.explained.iloc[1]:.0%}) mostly bends Dim 1 into an arch, or "
            "horseshoe: a single gradient does that, by setting its two ends against its middle. "
            "Read the order along Dim 1, from ",
            name(side, first),
            " to ",
            name(side, last),
            ", and do not take Dim 2 for a second pattern.",
        )


def _end(sets: Mapping[int, Points], dim: int, sign: int) -> list[Part]:
    names = []
    for side, points in sets.items():
        standard = points._standard[:, dim - 1]
        weight = np.where(sign * standard > 0, points._mass * standard**2, 0)
        strongest = np.argsort(-weight, kind="stable")[:_MOST_AT_AN_END]
        # Those above the average contribution, or else the one that comes nearest to it.
        chosen = [at for at in strongest if weight[at] >= min(1 / len(points), weight.max()) > 0]
        if chosen:
            names.append(listed(name(side, points.labels[at]) for at in chosen))
    if len(names) == 2:
        return [*names[0], " (with ", *names[1], ")"]
    return names[0] if names else []


def dominant_points(inputs: SummaryInputs) -> Iterator[Paragraph]:
    for dim in inputs.dims:
        names = []
        for side, points in inputs.sets.items():
            contribution = points._mass * points._standard[:, dim - 1] ** 2
            at = int(contribution.argmax())
            if len(points) >= _LEAST_POINTS_TO_DOMINATE and contribution[at] > _DOMINANT:
                names.append((name(side, points.labels[at]), contribution[at]))
        if names:
            (phrase, share), *others = names
            also: list[Part] = [", as does ", others[0][0], " in the other set"] if others else []
            yield say(
                phrase,
                f" alone makes {share:.0%} of Dim {dim}",
                *also,
                f". Make {'one of them' if others else 'it'} supplementary to see the pattern "
                "among the others.",
                warning=True,
            )


def poorly_shown(inputs: SummaryInputs) -> Iterator[Paragraph]:
    found: list[tuple[float, Phrase]] = []
    for side, points in inputs.sets.items():
        quality = points.quality(inputs.dims).to_numpy()
        poor = np.flatnonzero((quality < _POOR_QUALITY) & (points._distance > 0))
        found += [
            (quality[at], name(side, label))
            for at, label in zip(poor, points.labels[poor], strict=True)
        ]
    if found:
        names = listed(phrase for _, phrase in sorted(found, key=lambda each: each[0]))
        theirs = "its place" if len(found) == 1 else "their places"
        yield say("Shown poorly here (quality under 50%): ", *names, f". Read {theirs} with care.")
