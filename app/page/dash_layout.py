"""Turns the page's elements into the components that Dash renders."""

from typing import Any

from dash import html

from ..model.controls import Element


def to_dash(content: object) -> Any:
    """An element, or a list of elements and texts, as Dash takes it."""
    if isinstance(content, Element):
        component = getattr(html, content.tag.capitalize())
        return component(to_dash(content.children), **content.attributes)
    if isinstance(content, list | tuple):
        return [to_dash(each) for each in content]
    return content
