"""The scree plot."""

from ..options import Options
from ..standard_charts import scree_chart
from ..subject import Plan, Subject

MOST_BARS = 20


def scree_plan(subject: Subject, options: Options) -> Plan:
    explained = subject.explained.to_numpy()
    caption = "Each dimension's share of the inertia."
    if len(explained) > MOST_BARS or explained.sum() < 1 - 1e-9:
        caption = f"Shares of the inertia, as far as dimension {min(len(explained), MOST_BARS)}."
    if dark := [dim for dim in subject.dims if dim <= MOST_BARS]:
        bars = "bar is a chosen dimension" if len(dark) == 1 else "bars are chosen dimensions"
        caption += f" The dark {bars}."
    return Plan(scree_chart(explained[:MOST_BARS], subject.dims), "Scree plot", caption)
