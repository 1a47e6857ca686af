"""`figure` and `plot`, for every result that has a map."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any

from .._core.map import Map
from .._figures.figure import Figure
from .._figures.options import Groups, Labelling, Measure, Options
from .._figures.style import Size, style_of
from .._figures.subject import Subject
from .._stability import Bootstrap


class Drawable(ABC):
    """A result that can be drawn."""

    @abstractmethod
    def _subject(self, view: Map | None) -> Subject:
        """What its figures show."""

    def figure(
        self,
        view: Map | None = None,
        *,
        kind: str = "map",
        size: Size | None = None,
        width_mm: float | None = None,
        height_mm: float | None = None,
        font_size: float | None = None,
        font: str | None = None,
        title: str | None = None,
        legend: bool = True,
        greyscale: bool = False,
        dpi: float = 300,
        labels: Labelling | Mapping[str, Labelling] = "all",
        rename: Mapping[Any, str] | None = None,
        offsets: Mapping[Any, tuple[float, float]] | None = None,
        groups: Groups | None = None,
        names: Mapping[str, str] | None = None,
        sets: str | Iterable[str] | None = None,
        limits: Iterable[float] | None = None,
        bootstrap: Bootstrap | None = None,
        join: str | Iterable[str] | None = None,
        size_by: Measure | None = None,
        color_by: Measure | None = None,
        fade: bool = False,
        stretch: Mapping[str, float] | None = None,
    ) -> Figure:
        """A figure for a paper or a slide, with its caption and its methods text.

        A point is named by its label, by ("rows", label) or ("columns", label) where both sides
        have it, or in a survey by (variable, category).

        Parameters
        ----------
        view
            A map of this fit, which sets the dimensions, the scaling and any moves.
        kind
            "map", "scree", "bars" of contributions, "residuals", or the sorted, shaded "table".
        size
            "column" (84 mm), "page" (174 mm, the default) or a 16:9 "slide". It gives the
            defaults of `width_mm`, `height_mm` and `font_size`, which is in points.
        font, title, legend, greyscale, dpi
            An installed font, a heading, whether there is a key or colour, and a PNG's resolution.
        labels
            "all", "none", "above_average" or the top n by contribution, with which supplementary
            points are labelled too; a list of points; or a dict of those by set.
        rename, offsets
            By point: the text of its label, where "" hides it; and the label's centre, as
            (right, up) in font sizes from the point.
        groups
            A Series, matched by label, whose values name the groups; or a dict from names to
            lists of points or to `Group`s.
        names
            What to call the "rows" and the "columns"; by default the names of the table's axes.
        sets, limits
            The ids of the sets to draw, as in `point_sets`; and (left, right, bottom, top).
        bootstrap
            A result of `bootstrap` on the map's dimensions, to draw its ellipses.
        join
            "rows", "columns" or "both", or a list of a survey's variables, to join in order.
        size_by, color_by
            "mass", "contribution" or "quality".
        fade
            Whether to fade the points whose quality is under a half.
        stretch
            Factors for the coordinates, as {"rows": 2}.

        Examples
        --------
        >>> figure = corrlib.ca([[30, 10], [10, 30]]).figure(size="column", greyscale=True)
        >>> figure.caption
        'Correspondence analysis: dimension 1 (100.0% of the inertia), with rows and ...'
        >>> figure.save("map.svg")
        """
        from .._figures.kinds import figure_of  # loaded only when it is needed

        style = style_of(
            size=size,
            width_mm=width_mm,
            height_mm=height_mm,
            font_size=font_size,
            font=font,
            title=title,
            legend=legend,
            greyscale=greyscale,
            dpi=dpi,
        )
        options = Options(
            labels=labels,
            rename=rename,
            offsets=offsets,
            groups=groups,
            names=names,
            sets=sets,
            limits=limits,
            bootstrap=bootstrap,
            join=join,
            size_by=size_by,
            color_by=color_by,
            fade=fade,
            stretch=stretch,
        )
        return figure_of(self._subject(view), kind, options, style)

    def plot(self, view: Map | None = None, **options: Any) -> Any:
        """`figure` as a Plotly figure with hover, for a notebook or a Dash app.

        Examples
        --------
        >>> type(corrlib.ca([[30, 10], [10, 30]]).plot(labels="none")).__module__
        'plotly.graph_objs._figure'
        """
        return self.figure(view, **options).to_plotly()
