"""The first stage: turn a file of any format into a grid of text cells."""
