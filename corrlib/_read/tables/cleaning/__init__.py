"""Find the rows and columns of a table that are not counts, such as totals and means."""
