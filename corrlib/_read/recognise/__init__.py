"""The second stage: find the data in the grid, their shape, and how numbers are written."""
