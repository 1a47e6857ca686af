"""The residual plot: what the map leaves of each cell."""

from ..._core.messages import DataError
from ..options import Options
from ..standard_charts import residual_chart
from ..subject import MOST_MARKS, Plan, Subject, point_text, span


def residuals_plan(subject: Subject, options: Options) -> Plan:
    view, standardised = subject.view, subject.is_counts
    if view is None:
        raise DataError("A part of a square table has no residual plot.")
    labels = {cloud.id: cloud.points.labels for cloud in subject.clouds}
    is_survey = labels["columns"].nlevels > 1
    rows = labels["columns" if is_survey else "rows"]
    cells = view.cells(MOST_MARKS + 1, standardised=standardised)
    noun = "pair{} of categories of different variables" if is_survey else "cell{}"
    caption = f"One dot for each {noun.format('')}."
    if len(cells) > MOST_MARKS:
        cells, caption = (
            cells[:MOST_MARKS],
            f"The {MOST_MARKS:,} {noun.format('s')} that fit worst.",
        )
    pairs = zip(rows[cells["row"]], labels["columns"][cells["column"]], strict=True)
    names = [f"{point_text(row)} × {point_text(column)}" for row, column in pairs]
    source = "revised map" if view.revised else f"map of {span(view.dims)}"
    caption += f" The {source} accounts well for those near the horizontal line."
    return Plan(residual_chart(cells, names, standardised=standardised), "Residual plot", caption)
