"""One module for each file format. A writer translates the shapes of a `Drawing`.

Only `svg` is light enough to be imported with corrlib.
"""
