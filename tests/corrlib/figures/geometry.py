"""Seeded maps, and what a reader would object to in a drawing, worked out from its shapes alone."""

import cmath
import math
from itertools import combinations

import numpy as np

from corrlib._figures.chart import Axis, Chart, PointLayer, Swatch, padded
from corrlib._figures.fonts import typeface
from corrlib._figures.shapes import Circle, Line, Polygon, Rectangle, Text
from corrlib._figures.theme import COLUMN_COLOR, ROW_COLOR, label_color

WORDS = (
    *("good", "value", "modern", "rich", "taste", "for", "every"),
    *("day", "growers", "traditional", "easy", "to", "find", "shops"),
)
SPREADS = "even", "clusters", "outliers", "coincident"


def seeded_map(seed, count=50, spread="even", words=(1, 2), **labels):
    random = np.random.default_rng(seed)
    places = random.normal(size=(count, 2)) * (1, 0.7)
    if spread == "clusters":
        places = places[random.integers(3, size=count)] + 0.08 * places
    elif spread == "outliers":
        places[3:] *= 0.12
        places[:3] = (3, 0.5), (-1.5, 2), (-1, -1.5)
    elif spread == "coincident":
        places = places[random.integers(count // 4, size=count)]
    lengths = random.integers(words[0], words[1] + 1, count)
    names = [f"{' '.join(random.choice(WORDS, n))} {at}" for at, n in enumerate(lengths)]
    return map_of(*places.T, names, **labels)


def map_of(x, y, names, **labels):
    colors = [(ROW_COLOR, COLUMN_COLOR)[at % 2] for at in range(len(names))]
    glyphs = [("circle", "triangle")[at % 2] for at in range(len(names))]
    return Chart(
        x=Axis("Across", padded(x, 0.08), grid=False),
        y=Axis("Up", padded(y, 0.08), grid=False),
        layers=[
            PointLayer("marks", x, y, color=colors, glyph=glyphs, size=4.5, text=names),
            PointLayer("labels", x, y, color=[*map(label_color, colors)], text=names, **labels),
        ],
        equal=True,
        key=[Swatch("Rows", ROW_COLOR, "circle"), Swatch("Columns", COLUMN_COLOR, "triangle")],
    )


def texts(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Text)]


def frame(drawing):
    return next(s for s in drawing.shapes if isinstance(s, Rectangle) and s.paint.fill is None)


def corners(text, font):
    """Of a text's ink, as complex numbers in order round it."""
    face = typeface(font)
    width = max(face.width(line, text.size, text.bold, text.italic) for line in text.lines)
    left = -width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    top, bottom = -0.85 * text.size, (len(text.lines) - 1) * text.line_height + 0.22 * text.size
    level = (left, top), (left + width, top), (left + width, bottom), (left, bottom)
    turn = cmath.rect(1, -math.radians(text.angle))
    return [complex(text.x, text.y) + turn * complex(*corner) for corner in level]


def edges(outline):
    return zip(outline, [*outline[1:], outline[0]], strict=True)


def meet(first, second):
    """Two convex outlines, or segments, meet unless one of their edges parts them."""
    for start, end in [*edges(first), *edges(second)]:
        a, b = ([(p / (end - start)).imag for p in outline] for outline in (first, second))
        if max(a) <= min(b) + 1e-9 or max(b) <= min(a) + 1e-9:
            return False
    return True


def distance(point, box):
    """To a level box."""
    across = max(box[0].real - point.real, 0, point.real - box[2].real)
    return math.hypot(across, max(box[0].imag - point.imag, 0, point.imag - box[2].imag))


def marks(drawing):
    """Each named mark's centre and reach."""
    found = {}
    for shape in drawing.shapes:
        if isinstance(shape, Circle) and shape.tooltip:
            found[shape.tooltip] = complex(shape.x, shape.y), shape.radius
        elif isinstance(shape, Polygon) and shape.tooltip:
            points = [complex(*point) for point in shape.points]
            centre = sum(points) / len(points)
            found[shape.tooltip] = centre, max(abs(point - centre) for point in points)
    return found


def labels(drawing):
    """Each label's box and its leader, which is the thin line drawn just before it."""
    named, found = marks(drawing), {}
    for before, shape in zip(drawing.shapes, drawing.shapes[1:], strict=False):
        if isinstance(shape, Text) and (name := " ".join(shape.lines)) in named:
            is_led = isinstance(before, Line) and len(before.points) == 2
            leader = [complex(*point) for point in before.points] if is_led else None
            found[name] = corners(shape, drawing.font), leader
    return found


def crossings(drawing):
    leaders = [leader for _, leader in labels(drawing).values() if leader]
    return sum(meet(*pair) for pair in combinations(leaders, 2))


def text_faults(drawing):
    """Texts that overlap, or leave the page."""
    boxes = [(text.text, corners(text, drawing.font)) for text in texts(drawing)]
    faults = [f"{a} overlaps {b}" for (a, p), (b, q) in combinations(boxes, 2) if meet(p, q)]
    for name, box in boxes:
        if not all(0 <= p.real <= drawing.width and 0 <= p.imag <= drawing.height for p in box):
            faults.append(f"{name} leaves the page")
    return faults


def faults(drawing):
    found, points, placed = text_faults(drawing), marks(drawing), labels(drawing)
    em = min(text.size for text in texts(drawing))
    for name, (box, leader) in placed.items():
        own, reach = points[name]
        for other, (centre, radius) in points.items():
            if distance(centre, box) < radius:
                found.append(f"{name} covers the mark of {other}")
            is_nearer = distance(centre, box) < distance(own, box) - 0.01
            if not leader and other in placed and is_nearer:
                found.append(f"{name} is nearer to the mark of {other}")
        if not leader:
            if distance(own, box) > reach + 1.2 * em:
                found.append(f"{name} is far from its mark")
            continue
        if abs(leader[0] - own) > em or distance(leader[1], box) > em / 2:
            found.append(f"the leader of {name} does not join it to its mark")
        struck = [other for other, (its, _) in placed.items() if meet(leader, its)]
        found += [f"the leader of {name} crosses {other}" for other in struck]
    return found
