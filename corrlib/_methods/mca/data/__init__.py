"""A survey's answers: coded, counted, and read in blocks from a file."""
