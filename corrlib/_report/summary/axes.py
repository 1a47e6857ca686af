"""Rules about the map, which hold for any sets of points."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..._core.points import Points
from .text import Paragraph, Part, Phrase, listed, name, say

#: The active points by side: 0 for rows and 1 for columns.
Sets = Mapping[int, Points]

_ENDS = ("on the left", "on the right"), ("at the bottom", "at the top")
_MOST_AT_AN_END = 3
_POOR_QUALITY = 0.5
_DOMINANT = 0.7
# Among fewer points, one of them is bound to make most of an axis.
_CROWD = 5


def oppositions(sets: Sets, dims: Sequence[int], shares: Sequence[float]) -> Iterator[Paragraph]:
    """Each axis by the points that contribute most to its two ends."""
    for dim, share, ends in zip(dims, shares, _ENDS, strict=False):
        low, high = (_end(sets, dim, sign) for sign in (-1, 1))
        opening = f"Dim {dim} ({share:.0%}) sets "
        if low and high:
            yield say(opening, *low, f" {ends[0]} against ", *high, f" {ends[1]}.")
        else:
            yield say(opening, *(low or high), f" {ends[bool(high)]} apart from the rest.")


def _end(sets: Sets, dim: int, sign: int) -> list[Part]:
    names = []
    for side, points in sets.items():
        standard = points._standard[:, dim - 1]
        weight = np.where(sign * standard > 0, points._mass * standard**2, 0)
        strongest = np.argsort(-weight, kind="stable")[:_MOST_AT_AN_END]
        # Those above the average contribution, or else the one that comes nearest to it.
        chosen = [at for at in strongest if weight[at] >= min(1 / len(points), weight.max()) > 0]
        if chosen:
            names.append(listed(name(side, points.labels[at]) for at in chosen))
    return [*names[0], " (with ", *names[1], ")"] if len(names) == 2 else next(iter(names), [])


def dominant_points(sets: Sets, dims: Sequence[int]) -> Iterator[Paragraph]:
    for dim in dims:
        names = []
        for side, points in sets.items():
            contribution = points._mass * points._standard[:, dim - 1] ** 2
            at = int(contribution.argmax())
            if len(points) >= _CROWD and contribution[at] > _DOMINANT:
                names.append((name(side, points.labels[at]), contribution[at]))
        if names:
            (phrase, share), *others = names
            also = [
                part for other, _ in others for part in (", as does ", other, " in the other set")
            ]
            yield say(
                phrase,
                f" alone makes {share:.0%} of Dim {dim}",
                *also,
                f". Make {'one of them' if others else 'it'} supplementary to see the pattern "
                "among the others.",
                warning=True,
            )


def poorly_shown(sets: Sets, dims: Sequence[int]) -> Iterator[Paragraph]:
    found: list[tuple[float, Phrase]] = []
    for side, points in sets.items():
        quality = points.quality(dims).to_numpy()
        poor = np.flatnonzero((quality < _POOR_QUALITY) & (points._distance > 0))
        found += [
            (quality[at], name(side, label))
            for at, label in zip(poor, points.labels[poor], strict=True)
        ]
    if found:
        names = listed(phrase for _, phrase in sorted(found, key=lambda each: each[0]))
        theirs = "its place" if len(found) == 1 else "their places"
        yield say("Shown poorly here (quality under 50%): ", *names, f". Read {theirs} with care.")
