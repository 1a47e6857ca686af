"""What the browser draws, as plain data."""
