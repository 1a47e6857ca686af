"""The study of a two-way table."""
