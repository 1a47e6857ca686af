"""Save the map of a table, a survey or a project as PDF, SVG, PNG or PowerPoint."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import CommandError, check_readable
from .report.arguments import add_data_arguments

if TYPE_CHECKING:
    from ..model.analysis import Analysis

#: The keys of `PICTURES`, which is too slow to import for `--help`.
PLOTS = (
    "map",
    "bars",
    "scores",
    "variables",
    "associations",
    "clusters",
    "influence",
    "residuals",
    "scree",
    "symmetric",
    "skew",
    "table",
)
_STYLE = "width_mm", "height_mm", "font_size", "font", "legend", "greyscale", "dpi"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o OUT [options]"
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table, a file of respondents or a project")
    formats = "a .pdf, .svg, .png or .pptx file"
    add("-o", "--output", type=Path, required=True, metavar="OUT", help=formats)

    add = parser.add_argument_group("the figure").add_argument
    switch = argparse.BooleanOptionalAction
    add("--plot", choices=PLOTS, default="map", help="default: map")
    add("--size", choices=("column", "page", "slide"), help="84 mm, 174 mm (default) or 16:9")
    add("--width", dest="width_mm", type=float, metavar="MM", help="default: that of the size")
    add("--height", dest="height_mm", type=float, metavar="MM", help="default: what is needed")
    add("--font-size", type=float, metavar="PT", help="default: 8, or 14 on a slide")
    add("--font", metavar="NAME", help="an installed font; default: Arial, or the nearest")
    add("--title", dest="figure_title", metavar="TEXT", help="default: none")
    add("--labels", type=_labels, metavar="WHICH", help="all, none, above_average or the top N")
    add("--greyscale", action=switch, help="shapes and line styles in place of colours")
    add("--legend", action=switch, help="default: with a legend")
    add("--dpi", type=int, metavar="N", help="of a PNG; default: 300")
    add_data_arguments(parser)


def _labels(text: str) -> str | int:
    if text in ("all", "above_average"):
        return text
    if text == "none" or text.isdecimal():
        return 0 if text == "none" else int(text)
    raise argparse.ArgumentTypeError("choose all, none, above_average or a number")


def run(arguments: argparse.Namespace) -> None:
    from ..exports.figures import FORMATS, figure_of, methods_of, notices_of
    from ..studies import study_of
    from .report.opening import explained, open_study, plain, tell, tell_notices

    check_readable(arguments.file)
    output: Path = arguments.output
    format = output.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise CommandError(f"The name {output} must end in .pdf, .svg, .png or .pptx.")
    if output.exists() and output.samefile(arguments.file):
        raise CommandError(f"{output} holds the data. Choose another name for the figure.")
    with explained(arguments.file):
        opened, view = open_study(arguments, "The figure follows the guess above.")
        study = study_of(opened.source, _styled(opened.analysis, arguments))
        study.compute_inline()
        figure = figure_of(study, view, arguments.plot)
        content = figure.to_bytes(format)
    try:
        output.write_bytes(content)
    except OSError as error:
        raise CommandError(f"{output} cannot be written: {error.strerror}.") from error
    tell_notices(study.notices())
    for text in notices_of(study, view, arguments.plot, figure):
        tell(f"Note: {text}")
    for line in f"{figure.caption}\n\n{methods_of(study, figure)}".split("\n"):
        print(plain(line))


def _styled(analysis: "Analysis", flags: argparse.Namespace) -> "Analysis":
    """The figure's flags, laid over the defaults or a project's choices."""
    from .report.study_from_flags import flags_given

    changes: dict[str, Any] = {}
    if flags.size:
        changes = {"size": flags.size, "width_mm": None, "height_mm": None, "font_size": None}
    changes |= flags_given(flags, *_STYLE)
    if flags.figure_title is not None:
        changes["title"] = flags.figure_title
    display = analysis.display
    if flags.labels is not None:
        display = display.but(labels=None if flags.labels == "all" else flags.labels)
    return analysis.but(figure=analysis.figure.but(**changes), display=display)
