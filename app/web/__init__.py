"""The HTTP server: its routes, and the checks in front of them."""
