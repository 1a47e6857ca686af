"""The last stage for counts: read a two-way table or its long form."""
