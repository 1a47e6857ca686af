"""The report that `spreadplot report --stream` asks for. No dataset is ever held in memory."""

from argparse import Namespace
from typing import Any

import corrlib

from ...intake.opening import title_of
from ...model.analysis import Analysis
from ...model.refusal import Refusal
from ...model.rich_text import listing
from .study_from_flags import TABLE_FLAGS, flags_given, refuse_flags


def streamed_report(
    flags: Namespace, overrides: dict[str, Any]
) -> tuple[corrlib.Report, list[corrlib.Notice]]:
    """The report, and what to tell the user beside it."""
    refuse_flags(flags, ("crosstab", *TABLE_FLAGS), "a table, and --stream to a survey")
    if flags.bootstrap is not None or flags.clusters == "rows":
        flag = "--clusters rows" if flags.bootstrap is None else "--bootstrap"
        raise Refusal(f"{flag} needs the respondents in memory. Leave it out, or --stream.")
    # Checked before the file is read, which can take minutes.
    chosen = Analysis().but(
        **{"title": title_of(flags.file.name)} | flags_given(flags, "title", "scaling", "dims"),
        flips=tuple(flags.flip or ()),
        report=flags_given(flags, "level", "decimals"),
    )
    if overrides.get("kind", "cases") != "cases":
        raise Refusal("--stream applies to a file of respondents.")
    if "roles" in overrides:
        raise Refusal(
            "With --stream, use --active, --supplementary and --weight in place of --role."
        )
    if overrides.get("identifier"):
        raise Refusal("A streamed report lists no respondents, so it has no use for --identifier.")
    others = "active", "weight", "kind", "identifier"
    bins = _bins(flags)
    extra = [*(flags.supplementary or ()), *(flags.supplementary_numeric or ())]
    fit = corrlib.mca(
        flags.file,
        active=flags.active and [name for name in [*flags.active, *bins] if name not in extra],
        method=flags.method or "indicator",
        supplementary=flags.supplementary or (),
        supplementary_numeric=flags.supplementary_numeric or (),
        passive_categories=flags.passive or (),
        weights=flags.weight or None,
        weight_kind=flags.weight_kind,
        bins=bins,
        missing=flags.missing_answers or "category",
        read_options={name: value for name, value in overrides.items() if name not in others},
    )
    if (last := max([0, *(flags.dims or ()), *chosen.flips])) > fit.n_dims:
        raise Refusal(f"There is no dimension {last}: the analysis has {fit.n_dims}.")
    fit, dims = fit.flip(*chosen.flips), [dim for dim in chosen.dims if dim <= fit.n_dims]
    clusters = None
    if dims and (flags.clusters or flags.cluster_count):
        tree = fit.clusters("columns", dims)
        clusters = {"columns": tree.cut(flags.cluster_count or tree.suggested)}
    notes = [
        f"“{name}” is cut at {', '.join(f'{edge:.12g}' for edge in edges)}."
        for name, edges in bins.items()
    ]
    report = fit.report(
        chosen.report.level,
        title=chosen.title,
        decimals=chosen.report.decimals,
        view=fit.map(chosen.scaling, dims) if dims else None,
        notes=notes,
        clusters=clusters,
    )
    guess = corrlib.Notice(text=f"The questions are {listing(fit.variables, 50)}. See --active.")
    return report, list(fit.notices) if flags.active else [*fit.notices, guess]


def _bins(flags: Namespace) -> dict[str, list[float]]:
    bins = {}
    for name, *edges in flags.bins or ():
        try:
            bins[name] = [float(edge) for edge in edges or [""]]
        except ValueError:
            raise Refusal(f"--bins needs the upper edges after “{name}”, as numbers.") from None
    return bins
