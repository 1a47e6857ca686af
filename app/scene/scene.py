"""Everything the browser needs to draw a study. Its shape is in assets/js/types.d.ts."""

from typing import Any

from corrlib._figures.maps.looks import NEUTRAL

from ..model.base import SIDES, digest
from ..model.drawing import compact
from ..studies import Study
from .marking import label_choices, marking_of
from .overlays import overlays_of
from .panels import PANELS
from .styling import point_style, style_notes


def scene_of(study: Study) -> dict[str, Any]:
    """The whole spreadplot."""
    analysis, mapped = study.analysis, bool(study.dims)
    flags = [flag for flag, holds in study.flags().items() if holds]
    panels = [panel for panel in PANELS if not panel.when or panel.when in flags]
    return {
        "title": analysis.title,
        "flags": flags,
        "choices": study.choices() | label_choices(study),
        "notices": [
            {
                "text": notice.text,
                "needs_confirmation": notice.needs_confirmation,
                "alternatives": notice.alternatives,
            }
            for notice in study.notices()
        ],
        "message": "" if mapped else study.nothing_to_map,
        "frame": axes_key(study),
        "sets": _sets(study),
        "points": _points(study),
        "style": point_style(study),
        "marking": marking_of(study),
        "members": study.members(),
        "axes": [study.axis_title(dim) for dim in study.plane],
        "dims": study.dims,
        "dimensions": [
            {"dim": dim, "share": share, "chosen": dim in study.dims}
            for dim, share in enumerate(study.fit.explained, start=1)
        ],
        "explained": study.map.explained if mapped else None,
        "explained_unmoved": study.unmoved_map.explained if mapped else None,
        "overlays": overlays_of(study),
        "job": _job(study),
        "note": _note(study),
        "figures": {panel.name: panel.figure(study) for panel in panels if panel.figure and mapped},
        "texts": {panel.name: panel.text(study) for panel in panels if panel.text}
        | {"status": study.status()},
    }


def axes_key(study: Study) -> str:
    """Names the map's axes. Links store it beside their zooms, so its inputs must never change."""
    return digest(
        study.fit_key,
        study.analysis.scaling,
        study.plane,
        study.signs(study.plane).tolist(),
        [study.stretch(side) for side in SIDES],
    )


def frame_of(study: Study) -> dict[str, Any]:
    """The part of the scene that changes during a drag."""
    return {
        "coords": compact(study.coords_on(study.map)),
        "explained": study.map.explained,
        "heights": {panel.name: panel.moving(study) for panel in PANELS if panel.moving},
    }


def _job(study: Study) -> dict[str, str] | None:
    """The job that must run before the scene is complete."""
    waiting = study.stability.waiting()
    key = digest(study.source.dataset_id, [task.key for task in waiting])
    return {"key": key, "title": waiting[0].title} if waiting else None


def _sets(study: Study) -> list[dict[str, Any]]:
    # Where colour means something else, a set is known by its glyph alone.
    recoloured = study.clusters or study.analysis.display.color or not study.colors_by_set
    names = "id", "side", "glyph", "movable", "labelled"
    return [
        {name: getattr(group, name) for name in names}
        | {
            "color": NEUTRAL if recoloured else group.color,
            "hollow": group.supplementary,
            "name": title if factor == 1 else f"{title} × {factor:g}",
        }
        for group in study.drawn.groups
        for title, factor in [(study.legend_name(group), study.stretch(group.side))]
    ]


def _points(study: Study) -> dict[str, Any]:
    drawn, plane = study.drawn, study.plane
    revised = bool(plane) and study.map.revised
    return {
        "key": drawn.keys,
        "label": study.point_labels,
        "set": drawn.group_of,
        "coords": compact(study.coords) if plane else [],
        "unmoved": compact(study.coords_on(study.unmoved_map)) if revised else None,
        "mass": compact(study.measure("mass")),
        "contribution": compact(study.measure("contribution")),
        "quality": compact(study.measure("quality")),
        "importance": compact(study.importance),
    }


def _note(study: Study) -> str:
    partial = [
        f"{len(group.shown):,} of {len(group.points):,} {study.legend_name(group).lower()} "
        f"are drawn, {group.sampling}"
        for group in study.drawn.groups
        if len(group.shown) < len(group.points)
    ]
    return "; ".join([*style_notes(study), *partial])
