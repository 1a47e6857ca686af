"""The kinds of figure. Each is a function from a subject and options to a plan."""

from collections.abc import Callable
from dataclasses import fields, replace

from ..._core.messages import DataError
from ..figure import Figure
from ..maps.build import map_plan
from ..methods_text import methods_of
from ..options import Options, as_mapping, check_choice, refusal
from ..style import Style
from ..subject import Plan, Subject
from .bars import bars_plan
from .residuals import residuals_plan
from .scree import scree_plan
from .table import table_plan

#: Each kind's function, and the options that it takes.
KINDS: dict[str, tuple[Callable[[Subject, Options], Plan], tuple[str, ...]]] = {
    "map": (map_plan, tuple(field.name for field in fields(Options))),
    "scree": (scree_plan, ()),
    "bars": (bars_plan, ("names", "sets")),
    "residuals": (residuals_plan, ()),
    "table": (table_plan, ("names",)),
}


def figure_of(subject: Subject, kind: str, options: Options, style: Style) -> Figure:
    check_choice("kind", kind, tuple(KINDS))
    build, allowed = KINDS[kind]
    for field in fields(options):
        given = getattr(options, field.name)
        is_default = type(given) is type(field.default) and given == field.default
        if field.name not in allowed and not is_default:
            raise DataError(f"{field.name} does not apply to kind={kind!r}.")
    plan = build(_renamed(subject, options.names), options)
    methods = methods_of(subject.method, subject, options.bootstrap, is_map=kind == "map")
    text = "\n\n".join(filter(None, [methods.text, "\n".join(methods.references)]))
    view = subject.view if kind == "map" else None
    return Figure(plan.chart, style, plan.name, plan.caption, text, plan.notices, view)


def _renamed(subject: Subject, given: object) -> Subject:
    """The subject with the user's names for its sets, or else those of the table's axes."""
    clouds = subject.clouds
    names = {each.side: each.points.labels.name for each in clouds if each.active}
    is_table = len(names) == 2 and all(names.values()) and len(set(names.values())) == 2
    names = names if is_table and not any(each.is_crowd for each in clouds) else {}
    for side, name in as_mapping("names", given, '"rows" or "columns" to a name').items():
        check_choice("A key of names", side, ("rows", "columns"))
        if not isinstance(name, str):
            raise refusal("A name in names", "a text", name)
        names[side] = name
    renamed = []
    for cloud in clouds:
        name = str(names.get(cloud.side) or "")
        name = f"{name} (supplementary)" if name and not cloud.active else name
        renamed.append(replace(cloud, name=name, noun=f"{cloud.noun} ({name})") if name else cloud)
    return replace(subject, clouds=renamed)
