"""Plain words for a value that is past one of the bounds in docs/limits.md."""

from pydantic_core import ErrorDetails

# What a field holds, in words that fit after "at most 500".
_ITEMS = {
    "moves": "moves of points",
    "edits": "edits to the table",
    "edges": "edges of bins",
    "regions": "outlines",
    "outline": "corners in an outline",
    "selection": "selected points",
    "labels": "labels",
    "across": "labels",
    "order": "categories",
    "passive": "passive categories",
}
_SUBJECTS = {
    "title": "The title",
    "name": "A name",
    "names": "A name",
    "value": "A count",
    "values": "A count",
    "dims": "A dimension's number",
    "joint_dims": "The number of dimensions",
    "replicates": "The number of replicates",
    "labels": "The number of labels",
    "decimals": "The number of decimals",
    "count": "The number of groups",
    "width_mm": "The width in mm",
    "height_mm": "The height in mm",
    "font_size": "The font size",
    "dpi": "The number of dots per inch",
    "seed": "The seed",
    "stretch": "The stretch",
}
_COMPARISONS = {
    "less_than_equal": ("le", "can be at most"),
    "less_than": ("lt", "must be below"),
    "greater_than_equal": ("ge", "must be at least"),
}


def past_bound(problem: ErrorDetails) -> str | None:
    """Say which bound was passed; None if the problem is another."""
    kind, context = problem["type"], problem.get("ctx", {})
    path = [part for part in problem["loc"] if isinstance(part, str)]
    # Below `names` come the user's own categories.
    field = "names" if "names" in path else (path or [""])[-1]
    if kind == "too_long":
        return f"There can be at most {context['max_length']:,} {_ITEMS.get(field, 'entries')}."
    if kind == "string_too_long":
        if field == "within":
            return "There are too many respondents for a class-specific analysis."
        subject = _SUBJECTS[field] if field in ("title", "name", "names") else "A label"
        return f"{subject} can have at most {context['max_length']:,} characters."
    if kind in _COMPARISONS:
        key, words = _COMPARISONS[kind]
        if isinstance(bound := context[key], int | float):
            shown = f"{bound:,}".removesuffix(".0")
            return f"{_SUBJECTS.get(field, 'That number')} {words} {shown}."
    return None
