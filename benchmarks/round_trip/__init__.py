"""Make tables and surveys, write them as other programs do, and see what `corrlib.read` gives."""
