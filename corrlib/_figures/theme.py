"""The colours of figures."""

# Okabe and Ito's blue and vermilion, which stay apart in every common colour blindness.
ROW_COLOR = "#0072b2"
COLUMN_COLOR = "#d55e00"
INK = "#1d2733"
MUTED = "#5b6776"
RULE = "#c3cbd5"
GRID = "#e8ecf0"
PAPER = "#ffffff"
SLATE = "#51627a"
PALE = "#c9d1db"
REVISED = "#b36200"
# For clusters and variables: Okabe and Ito's darker colours, then some of Paul Tol's.
_GROUP_COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"),
    *("#332288", "#56b4e9", "#882255", "#999933", "#555555"),
)

#: In pixels: the font that a layer's sizes are made for.
TEXT_SIZE = 12


def group_color(place: int) -> str:
    """The colour of a cluster or a variable, counted from 0."""
    return _GROUP_COLORS[place % len(_GROUP_COLORS)]


def label_color(mark_color: str) -> str:
    """The colour of a mark's label, dark enough for small text. The page has the same rule."""
    parts = red, green, blue = bytes.fromhex(mark_color[1:7])
    factor = min(0.9, 88 / max(0.3 * red + 0.59 * green + 0.11 * blue, 1))
    return "#" + bytes(round(part * factor) for part in parts).hex()
