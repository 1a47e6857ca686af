"""What every method is built from: tables, decompositions, points and maps."""
