"""One module for each file format. A writer translates the shapes of a `Drawing`."""
