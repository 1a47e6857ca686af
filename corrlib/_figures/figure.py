"""The public figure: a chart with a size and a look, which saves itself in any format."""

import base64
from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .._core.caching import PickledWithoutCache, cached_property
from .._core.formatting import printable, shorten
from .._core.map import Map
from .._core.messages import DataError, Notice
from .chart import Chart
from .fonts import missing_letters_advice, typeface
from .layout import layout
from .shapes import Drawing, Text
from .style import POINTS_PER_MM, Style
from .writers.svg import to_svg

if TYPE_CHECKING:
    import plotly.graph_objects as go

FORMATS = ("svg", "pdf", "png", "pptx")


@dataclass(frozen=True, eq=False, repr=False)
class Figure(PickledWithoutCache):
    """A picture for a paper or a slide. Get one from a fit's `figure`. A notebook shows it.

    Attributes
    ----------
    name
        What a screen reader calls it.
    caption, methods
        Texts to copy into a paper.
    """

    chart: Chart
    style: Style
    name: str
    caption: str = ""
    methods: str = ""
    #: What was set aside in making the chart.
    _remarks: tuple[str, ...] = ()
    #: The view that a map shows, by which a report knows its own fit.
    _view: Map | None = None

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What did not work out, such as labels that had no room, and what would help."""
        texts = [*self._remarks, *self._drawing.notices]
        if self._missing_letters:
            advice = missing_letters_advice(self._missing_letters)
            texts.append(f"{advice} Until then, only SVG and PPTX can be saved.")
        return tuple(Notice(text=text) for text in texts)

    def to_bytes(self, format: str) -> bytes:
        """The contents of a file: "svg", "pdf", "png" or "pptx".

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).figure().to_bytes("pdf")[:4]
        b'%PDF'
        """
        if format not in FORMATS:
            raise DataError(
                f"A figure's format must be svg, pdf, png or pptx, not {shorten(repr(format), 60)}."
            )
        if format == "svg":
            return to_svg(self._drawing).encode()
        if format == "pptx":
            from .writers.pptx import to_pptx

            return to_pptx(self._drawing)
        if self._missing_letters:
            advice = missing_letters_advice(self._missing_letters)
            raise DataError(f"The {format.upper()} cannot be drawn. {advice} SVG and PPTX work.")
        if format == "pdf":
            from .writers.pdf import to_pdf

            return to_pdf(self._drawing)
        from .writers.png import to_png

        return to_png(self._drawing, self.style.dpi)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a file in the format of its extension: .svg, .pdf, .png or .pptx.

        Examples
        --------
        >>> corrlib.ca([[30, 10], [10, 30]]).figure(size="slide").save("map.pptx")
        """
        Path(path).write_bytes(self.to_bytes(Path(path).suffix.lower().removeprefix(".")))

    def to_plotly(self) -> "go.Figure":
        """A Plotly figure with hover and zoom, for a notebook or a Dash app.

        Examples
        --------
        >>> figure = corrlib.ca([[30, 10], [10, 30]]).figure()
        >>> [trace.name for trace in figure.to_plotly().data]
        ['Rows', 'Columns']
        """
        from .writers.plotly import to_plotly

        return to_plotly(self.chart, self.style, self._drawing)

    def __repr__(self) -> str:
        width, height = self._drawing.width / POINTS_PER_MM, self._drawing.height / POINTS_PER_MM
        size = f"{width:.0f} × {height:.0f} mm, {self.style.font_size:g} pt"
        return "\n".join([f"Figure: {printable(self.name)} ({size})", *map(str, self.notices)])

    def _repr_html_(self) -> str:
        # Jupyter strips <svg> from a notebook that is not trusted, but keeps an image.
        source = "data:image/svg+xml;base64," + base64.b64encode(self.to_bytes("svg")).decode()
        image = f'<img src="{source}" alt="{escape(printable(self.name))}" style="max-width:100%">'
        return image + "".join(f"<p>{escape(notice.text)}</p>" for notice in self.notices)

    @cached_property
    def _drawing(self) -> Drawing:
        return layout(self.chart, self.style, self.name)

    @cached_property
    def _missing_letters(self) -> str:
        texts = (shape.text for shape in self._drawing.shapes if isinstance(shape, Text))
        return typeface(self.style.font).missing("".join(texts))
