"""Figures, for the report and for the page.

`charts` and the app's panels describe a `Chart` in the data's units. `layout` turns it into plain
`shapes` in pixels, and a module of `writers` translates those into one file format.
"""
