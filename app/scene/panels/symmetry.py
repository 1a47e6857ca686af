"""A square table's two parts, side by side on one scale."""

from corrlib._figures.chart import Chart

from ...model.drawing import Message
from ...studies import Study
from ..marking import with_groups
from .panel import Panel


def _figure(study: Study, part: str) -> Chart | Message:
    figure = study.figure(part)
    return with_groups(study, figure) if isinstance(figure, Chart) else figure


SYMMETRIC = Panel(
    name="symmetric",
    title="Symmetric part: what goes both ways",
    help="Categories that lie close together exchange more with each other, in both directions "
    "together, than their sizes predict, as far as these two axes show.",
    slot="symmetry",
    figure=lambda study: _figure(study, "symmetric"),
    when="square",
)
SKEW = Panel(
    name="skew",
    title="Skew-symmetric part: what goes one way more",
    help="The surplus flows anticlockwise round the origin: the larger the triangle that two "
    "categories make with it, the more goes from the one to the next than comes back. Chance "
    "alone gives some surplus, and this map is no test.",
    slot="symmetry",
    figure=lambda study: _figure(study, "skew"),
    when="square",
)
