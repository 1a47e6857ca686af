"""The methods. A small one is a file, and a large one a folder."""
