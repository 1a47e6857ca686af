"""The map as a chart. `build.py` puts it together, and the page shares `looks.py`.

Each step also gives the caption its sentences, so that the caption says just what was drawn.
"""
