"""How long it takes to lay out a map with its labels, and how many of them fit.

python -m benchmarks.figures
"""

import time
from collections.abc import Callable
from statistics import median

import numpy as np

from corrlib._figures.chart import Chart
from corrlib._figures.layout import layout
from corrlib._figures.style import Style
from tests.corrlib.figures.geometry import crossings, faults, labels, map_of, seeded_map

SEEDS = range(5)
PAGE, POSTER = Style(height_mm=140), Style(width_mm=400, height_mm=300)


def codes(seed: int) -> Chart:
    """200 points, spread evenly, with labels such as "S12"."""
    x, y = np.random.default_rng(seed).uniform(-1, 1, (2, 200))
    chart: Chart = map_of(x, 0.75 * y, [f"S{at}" for at in range(200)])
    return chart


def measure(name: str, chart_of: Callable[[int], Chart], style: Style) -> None:
    seconds, placed, crossed, wrong = [], [], [], 0
    for chart in map(chart_of, SEEDS):
        start = time.process_time()
        drawing = layout(chart, style, name)
        seconds.append(time.process_time() - start)
        placed.append(len(labels(drawing)))
        crossed.append(crossings(drawing))
        wrong += len(faults(drawing))
    print(
        f"| {name} | {style.width_mm:g} × {style.height_mm:g} | {median(seconds):.2f} s "
        f"| {max(seconds):.2f} s | {min(placed)} | {median(crossed):g} | {wrong} |",
        flush=True,
    )


def main() -> None:
    layout(seeded_map(0, 5), PAGE, "Loads the font")
    print("| Labels | Size (mm) | Median | Slowest | Fewest placed | Crossings | Faults |")
    print("|---|---|---|---|---|---|---|")
    measure("200 codes, spread evenly", codes, PAGE)
    measure("200 words, normal cloud", lambda seed: seeded_map(seed, 200, words=(1, 1)), POSTER)
    measure("The same, with too little room", lambda n: seeded_map(n, 200, words=(1, 1)), PAGE)
    measure("50 short, normal cloud", seeded_map, PAGE)
    measure("50 short, on 12 spots", lambda seed: seeded_map(seed, 50, "coincident"), PAGE)
    measure("50 long, three clusters", lambda n: seeded_map(n, 50, "clusters", (3, 7)), PAGE)
    measure("50 long, 47 in one clump", lambda n: seeded_map(n, 50, "outliers", (3, 7)), PAGE)


if __name__ == "__main__":
    main()
