"""Decide what each column of a table is, from evidence that can be listed."""
