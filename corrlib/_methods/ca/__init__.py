"""Simple correspondence analysis of a two-way table."""
