"""Which points are drawn, how each looks, and the key to it."""

from collections.abc import Iterator
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from ..._core.formatting import grid_items
from ..._core.labels import Positions, heaviest
from ..chart import PointLayer, Swatch
from ..options import Measure, Options, check_choice
from ..subject import MOST_MARKS, Cloud, counted, point_text
from ..theme import INK, group_color
from . import looks
from .groups import Grouping, set_color, set_glyph
from .points import MapPoints


def drawn_points(points: MapPoints, clouds: list[Cloud], named: Positions) -> Positions:
    """The numbers of the points of these sets, as far as they fit. The `named` ones always do."""
    parts = []
    for cloud, span in points.spans():
        if cloud not in clouds:
            continue
        if cloud.is_crowd:
            sample = np.random.default_rng(0).permutation(len(cloud.points))
            kept = sample[: looks.MOST_RESPONDENTS]
        else:
            kept = heaviest(points.importance[span], MOST_MARKS)
        own = named[(span.start <= named) & (named < span.stop)]
        parts.append(np.union1d(span.start + kept, own))
    return np.concatenate(parts)


class Marks:
    """The look of the drawn points. Each array has an entry for each of `numbers`, which rise."""

    def __init__(
        self, points: MapPoints, numbers: Positions, grouping: Grouping, options: Options
    ) -> None:
        for option in "size_by", "color_by":
            check_choice(option, getattr(options, option), (None, *get_args(Measure)))
        self.points, self.numbers, self.grouping, self.options = points, numbers, grouping, options
        self.owner = points.owner[numbers]
        clouds = [points.clouds[at] for at in self.owner.tolist()]
        crowd = np.bincount(self.owner)[self.owner]
        self.size, self.alpha = looks.mark_size(crowd), looks.mark_alpha(crowd)
        self.color = np.array([*map(set_color, clouds)], dtype=object)
        self.glyph = np.array([*map(set_glyph, clouds)], dtype=object)
        self.hollow = np.array([not cloud.active for cloud in clouds])
        self.is_crowd = np.array([cloud.is_crowd for cloud in clouds])
        #: The position of each point's group, or −1. Of several, the last gives its look.
        self.group = np.full(len(numbers), -1)
        for at, group in enumerate(grouping.groups):
            self.group[np.isin(numbers, group.numbers)] = at
        self._color_key: list[Swatch] = []
        self._paint_variables()
        self._paint_groups()
        self._apply_aids()

    def at(self, numbers: Positions | list[int]) -> Positions:
        """Where those of these points that are drawn stand in the arrays, in the order given."""
        wanted = np.asarray(numbers, dtype=np.intp)
        return np.searchsorted(self.numbers, wanted[np.isin(wanted, self.numbers)])

    def sets(self) -> Iterator[tuple[Cloud, Positions]]:
        """Each drawn set, and where its points stand in the arrays."""
        for owner in np.unique(self.owner).tolist():
            yield self.points.clouds[owner], np.flatnonzero(self.owner == owner)

    def _paint_variables(self) -> None:
        items = grid_items(self.points.variables)
        for place, (variable, numbers) in enumerate(self.points.variables.items()):
            if len(at := self.at(numbers)):
                self.color[at] = group_color(place)
                name = items.get(variable, variable)
                self._color_key.append(Swatch(name, group_color(place), "bar"))
        self.size[self.is_crowd] *= 0.75
        most = np.where(self.group < 0, 0.4, 0.6)
        self.alpha = np.where(self.is_crowd, np.minimum(self.alpha, most), self.alpha)

    def _paint_groups(self) -> None:
        groups, free = self.grouping.groups, self.group < 0
        # A side gives up its colours where they would mean two things, unless the user chose so.
        shown = (groups[at] for at in np.unique(self.group[~free]))
        taken = {g.color for g in shown if g.outline == "ellipse" or not g.has_own_color}
        for side in "rows", "columns":
            own = free & np.array([cloud.side == side for cloud in self.points.clouds])[self.owner]
            if taken & set(self.color[own]):
                is_survey = side == "columns" and bool(self.points.variables)
                self.color[own] = INK if is_survey else looks.NEUTRAL
                self._color_key = [] if is_survey else self._color_key
        for place, group in enumerate(groups):
            self.color[self.group == place] = group.color
            if group.has_own_color and group.outline != "ellipse":
                # Respondents are pale, and a group of them is to stand out.
                self.alpha[self.group == place] = np.maximum(self.alpha[self.group == place], 0.9)
            if group.glyph:
                self.glyph[self.group == place] = group.glyph
        # The answers by which respondents are grouped take their groups' colours.
        prefix = f"{self.grouping.variable}: " if self.grouping.variable else ""
        answers = {prefix + group.name: group.color for group in groups}
        if not self._color_key:
            own = self.at([n for numbers in self.points.variables.values() for n in numbers])
            own = own[free[own]]
            for at, label in zip(own, self.points.labels(self.numbers[own]), strict=True):
                self.color[at] = answers.get(point_text(label), self.color[at])

    def _has_own_color(self) -> NDArray[np.bool_]:
        own = [at for at, group in enumerate(self.grouping.groups) if group.has_own_color]
        return np.isin(self.group, own)

    def _apply_aids(self) -> None:
        options, measure = self.options, self.points.measure
        if options.size_by:
            self.size = looks.sized_by(measure(options.size_by)[self.numbers], self.size)
        if options.color_by:
            shades, key = looks.shaded_by(measure(options.color_by)[self.numbers])
            self.color = np.where(self._has_own_color(), self.color, shades)
            name = options.color_by.capitalize()
            self._color_key = [Swatch(f"{name} {each.name}", each.color, "bar") for each in key]
        if options.fade:
            poor = measure("quality")[self.numbers] < looks.POOR_QUALITY
            self.alpha = np.where(poor, looks.FADED, self.alpha)

    def layers(self) -> list[PointLayer]:
        """A layer for each set, with respondents at the back."""
        layers = []
        for _, at in sorted(self.sets(), key=lambda each: not each[0].is_crowd):
            x, y = self.points.places[self.numbers[at]].T
            layers.append(
                PointLayer(
                    "marks",
                    x,
                    y,
                    color=self.color[at].tolist(),
                    glyph=self.glyph[at].tolist(),
                    hollow=self.hollow[at].tolist(),
                    sizes=self.size[at],
                    alphas=self.alpha[at],
                    graded=bool(self.options.color_by),
                    text=[*map(point_text, self.points.labels(self.numbers[at]))],
                )
            )
        return layers

    def key(self) -> list[Swatch]:
        key = []
        for cloud, at in self.sets():
            factor = self.points.stretch[cloud.side]
            name = cloud.name if factor == 1 else f"{cloud.name} × {factor:g}"
            if len(free := at[self.group[at] < 0]):
                colors = set(self.color[free])
                varies = len(colors) > 1 or self.options.color_by
                color = looks.NEUTRAL if varies else colors.pop()
                key.append(Swatch(name, color, set_glyph(cloud), not cloud.active))
        for place, group in enumerate(self.grouping.groups):
            at = self.at(group.numbers)
            if (self.group == place).any() or (len(at) and group.outline):
                glyphs = {set_glyph(self.points.clouds[each]) for each in set(self.owner[at])}
                glyph = group.glyph or (glyphs.pop() if len(glyphs) == 1 else "bar")
                is_shaded = self.options.color_by and not (group.outline or group.has_own_color)
                color = looks.NEUTRAL if is_shaded else group.color
                name = group.name
                name = f"{self.grouping.variable}: {name}" if self.grouping.variable else name
                key.append(Swatch(name, color, glyph, bool(self.hollow[at].all())))
        return key + self._color_key

    def sentences(self) -> Iterator[str]:
        """What the key does not say."""
        options = self.options
        for cloud, at in self.sets():
            if len(at) < len(cloud.points):
                yield _abridgement(cloud, len(at))
        for side, factor in self.points.stretch.items():
            own = [cloud.noun for cloud, _ in self.sets() if cloud.side == side]
            if factor != 1 and own:
                yield f"The coordinates of the {own[0]} are multiplied by {factor:g}."
        if self.hollow.any():
            yield "Hollow marks did not shape the axes."
        yield from self._group_sentences()
        if options.size_by:
            yield f"Within a set, a larger mark has a higher {_MEASURES[options.size_by]}."
        if options.color_by:
            but = ", but for groups with their own colour" if self._has_own_color().any() else ""
            yield f"A darker mark has a higher {_MEASURES[options.color_by]}{but}."
        if "contribution" in (options.size_by, options.color_by) and self.hollow.any():
            yield "That does not apply to hollow marks, which contribute nothing."
        if options.fade and (self.alpha == looks.FADED).any():
            yield f"Faded points have a quality (cos²) under {looks.POOR_QUALITY:.0%}."

    def _group_sentences(self) -> Iterator[str]:
        variable, groups = self.grouping.variable, self.grouping.groups
        if variable and (self.group >= 0).any():
            yield f"Points are marked by {variable}."
        drawn_sets = np.isin(self.points.owner[self.grouping.lacking], self.owner)
        if lacking := int(drawn_sets.sum()):
            value = f"value of {variable}" if variable else "value"
            verb = "is" if lacking == 1 else "are"
            yield f"{counted(lacking, 'point')} with no {value} {verb} in no group."
        if sum(len(self.at(group.numbers)) for group in groups) > (self.group >= 0).sum():
            yield "A point in several groups has the mark of the last."


_MEASURES = {"mass": "mass", "contribution": "contribution to the map", "quality": "quality (cos²)"}


def _abridgement(cloud: Cloud, count: int) -> str:
    if cloud.is_crowd:
        usual, which = looks.MOST_RESPONDENTS, "a random {:,} (seed 0)"
    else:
        usual = MOST_MARKS
        which = "the {:,} that contribute most" if cloud.active else "the first {:,}"
    more = f" and {count - usual:,} more that were named" if count > usual else ""
    return f"Of the {len(cloud.points):,} {cloud.noun}, {which.format(usual)}{more} are drawn."
