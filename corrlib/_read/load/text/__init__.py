"""Load text files: find the encoding and the separator, and split the lines into cells."""
