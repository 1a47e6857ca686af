"""What every stage of the reader uses: the grid of cells, options, limits and guesses."""
