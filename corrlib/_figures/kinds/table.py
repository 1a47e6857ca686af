"""The table as a shaded picture, sorted along one dimension."""

from dataclasses import replace

import numpy as np

from ..._core.labels import Floats
from ..._core.messages import DataError
from ..chart import Axis, Chart, Layer, Swatch
from ..maps.looks import shade
from ..options import Options
from ..subject import Cloud, Plan, Subject

MOST_LINES = 150
_CLASSES = 5
_BLUES = np.array([(198, 219, 239), (66, 146, 198), (8, 48, 107)], dtype=float)


def table_plan(subject: Subject, options: Options) -> Plan:
    if subject.table is None:
        raise DataError('kind="table" needs the correspondence analysis of a table.')
    height, width = subject.table.counts.shape
    if max(height, width) > MOST_LINES:
        raise DataError(
            f"A picture of a table has room for {MOST_LINES} rows and {MOST_LINES} columns, and "
            f"this table has {height:,} × {width:,}. Analyse a part, or save it as a sheet."
        )
    rows, columns = (cloud for cloud in subject.clouds if cloud.id in ("rows", "columns"))
    down, across = (np.argsort(each.places[:, 0], kind="stable") for each in (rows, columns))
    table = subject.table.to_frame(whole=False).iloc[down, across]
    counts = table.to_numpy(dtype=float)
    row, column = np.nonzero(counts)
    colors, key = _shades(counts[row, column])
    if np.isin(counts, (0, 1)).all():
        key = [replace(key[0], name="Present")]
    pairs = zip(table.index[row], table.columns[column], strict=True)
    names = [" × ".join(pair) for pair in pairs]
    cells = Layer(
        "bars",
        column - 0.46,
        0.46 - row,
        column + 0.46,
        -0.46 - row,
        colors,
        text=[f"{name}: {n:,.6g}" for name, n in zip(names, counts[row, column], strict=True)],
    )
    x_ticks = [(float(at), str(label)) for at, label in enumerate(table.columns)]
    y_ticks = [(-float(at), str(label)) for at, label in enumerate(table.index)]
    chart = Chart(
        x=Axis(_title(columns), (-0.5, width - 0.5), x_ticks, grid=False),
        y=Axis(_title(rows), (0.5 - height, 0.5), y_ticks, grid=False),
        layers=[cells],
        key=key,
    )
    caption = (
        f"The table of {height:,} {rows.noun} by {width:,} {columns.noun}, both sorted along "
        f"dimension {subject.dims[0]} of the {'revised map' if subject.revised else 'map'}."
    )
    caption += " A darker cell holds a larger number." if len(key) > 1 else ""
    caption += " A blank cell is zero." if len(row) < counts.size else ""
    return Plan(chart, "Sorted table", caption)


def _title(cloud: Cloud) -> str:
    """A set's own name. That rows are rows goes without saying."""
    return "" if cloud.name.lower() == cloud.id else cloud.name


def _shades(values: Floats) -> tuple[list[str], list[Swatch]]:
    """Each value's colour, and the key. The classes hold about equally many cells."""
    tops = np.unique(values)
    if len(tops) > _CLASSES:
        shares = np.arange(1, _CLASSES + 1) / _CLASSES
        tops = np.unique(np.quantile(values, shares, method="inverted_cdf"))
    classes, key = np.searchsorted(tops, values), []
    for at, top in enumerate(tops):
        least = values[classes == at].min()
        name = f"{top:,.6g}" if least == top else f"{least:,.6g} to {top:,.6g}"
        key.append(Swatch(name, shade(at / (len(tops) - 1) if len(tops) > 1 else 1, _BLUES), "bar"))
    return [key[at].color for at in classes], key
