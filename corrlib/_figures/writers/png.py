"""A drawing as a PNG that knows its resolution."""

from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.ft2font import FT2Font
from PIL import Image

from ..shapes import Drawing
from ..style import pixel_size
from .painter import FontChain, own_settings, paint


class _Renderer(RendererAgg):
    def _prepare_font(self, font: FontChain) -> FT2Font:
        return font.opened(self.dpi)


def to_png(drawing: Drawing, dpi: float) -> bytes:
    across, down = pixel_size(drawing.width, drawing.height, dpi)
    with own_settings():
        renderer = _Renderer(across, down, dpi)
        pixels = np.asarray(renderer.buffer_rgba())
        pixels.fill(255)
        paint(drawing, renderer, down)
    file = BytesIO()
    # Some journals refuse a picture that has transparency.
    Image.fromarray(pixels).convert("RGB").save(file, "png", dpi=(dpi, dpi))
    return file.getvalue()
