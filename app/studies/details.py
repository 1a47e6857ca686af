"""What is said and drawn about a selection, besides the numbers that the scene holds."""

from dataclasses import dataclass, field

from corrlib._figures.chart import Layer

from ..model.rich_text import Paragraph


@dataclass
class Details:
    """Paragraphs go under the selection's numbers, and overlays on the map."""

    paragraphs: list[Paragraph] = field(default_factory=list)
    overlays: list[Layer] = field(default_factory=list)
    #: Whether the map's own overlays make way for these.
    alone: bool = False
