"""A Python script that repeats an analysis. Each study writes the start, up to its fit."""

import io
import json
import zipfile
from collections.abc import Iterator
from typing import Any

import corrlib

from ..model.state import View
from ..studies import Study
from ..studies.python_code import call, literal
from .figure_keywords import figure_keywords

#: With more points than this, the groups' members go into a file beside the script.
MOST_MEMBERS = 500


def script_file(study: Study, view: View) -> tuple[bytes, str]:
    """The script, or a zip of it and its table; with the end of the file's name."""
    start, files = study.script()
    keywords = figure_keywords(study, view) if study.dims else {}
    groups, group_files = _groups(keywords.pop("groups", {}))
    files = {**files, **group_files}
    figure = _figure(study, keywords, groups)
    paragraphs = *start, _map(study), _moves(study), _stability(study), figure, _report(study)
    script = "\n\n".join(filter(None, map("\n".join, paragraphs))) + "\n"
    # With a hyphen in its name, the script can never be imported in place of a module.
    if not files:
        return script.encode(), "-analysis.py"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"run-analysis.py": script.encode(), **files}.items():
            archive.writestr(name, content)
    return file.getvalue(), "-analysis.zip"


def _map(study: Study) -> Iterator[str]:
    if flips := [dim for dim in study.analysis.flips if dim <= study.fit.n_dims]:
        yield call("fit = fit.flip", *map(str, flips))
    if study.dims:
        yield call("view = fit.map", repr(study.analysis.scaling), dims=study.dims)


def _moves(study: Study) -> Iterator[str]:
    if not (study.dims and study.analysis.moves):
        return
    yield "# Points moved by hand. After each move, the other set is fitted to them."
    view = study.unmoved_map
    scaling = view.scaling
    for move in study.analysis.moves:
        if move.scaling != scaling:
            scaling = move.scaling
            yield f"view = view.rescale({scaling!r})"
        targets = study.move_targets(move, view.rescale(scaling))
        places = {label: place.tolist() for label, place in targets.items()}
        yield call("view = view.move", **{move.side: places})
        view = study.after_move(move, view)
    if scaling != view.scaling:
        yield f"view = view.rescale({view.scaling!r})"


def _stability(study: Study) -> Iterator[str]:
    for name, task in study.stability.tasks.items():
        yield call(f"{name} = fit.{name}", **task.compute.keywords)


def _groups(groups: dict[str, corrlib.Group]) -> tuple[list[str], dict[str, bytes]]:
    """The lines that fill `groups`, and the file that they read."""
    members = [list(group.points) for group in groups.values()]
    in_file = sum(map(len, members)) > MOST_MEMBERS
    lines = ["groups = {}"] if groups else []
    if in_file:
        lines[:0] = [
            "import json\nfrom pathlib import Path\n",
            'members = json.loads((Path(__file__).parent / "groups.json").read_bytes())',
        ]
    for at, (name, group) in enumerate(groups.items()):
        points = f"members[{at}]" if in_file else literal(members[at])
        look = {"color": group.color, "shape": group.shape, "outline": group.outline}
        lines.append(call(f"groups[{name!r}] = corrlib.Group", points, **look))
    return lines, {"groups.json": json.dumps(members).encode()} if in_file else {}


def _figure(study: Study, keywords: dict[str, Any], groups: list[str]) -> Iterator[str]:
    if not study.dims:
        return
    yield from groups
    arguments = ["view", "groups=groups"] if groups else ["view"]
    if "bootstrap" in study.stability.tasks:
        arguments.append("bootstrap=bootstrap")
    values = {name: value for name, value in keywords.items() if name != "bootstrap"}
    yield call("figure = fit.figure", *arguments, **values)
    yield 'figure.save("analysis-map.svg")  # or .pdf, .png or .pptx'


def _report(study: Study) -> Iterator[str]:
    chosen = study.analysis
    arguments = [repr(chosen.report.level)]
    if study.dims:
        arguments += ["view=view", "figure=figure"]
    keywords: dict[str, object] = {"title": chosen.title, "decimals": chosen.report.decimals}
    if study.stated_is_counts is False:
        keywords["is_counts"] = False
    arguments += [f"{name}={name}" for name in study.stability.tasks]
    if study.clusters:
        side, count = study.clusters.group, study.clusters.count
        yield f"clusters = {{{side!r}: fit.clusters({side!r}, {study.dims!r}).cut({count})}}"
        arguments.append("clusters=clusters")
    yield call("report = fit.report", *arguments, **keywords)
    yield "\n# Spell out the characters that this console cannot show."
    yield 'if hasattr(sys.stdout, "reconfigure"):'
    yield '    sys.stdout.reconfigure(errors="backslashreplace")'
    yield 'print(report)  # or report.save("report.html"), with .txt, .xlsx or .csv'
