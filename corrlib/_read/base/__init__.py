"""What every stage of the reader uses: the grid of cells, options, limits and guesses.

The reader's terms:

line, column
    Positions in the file, counted from 0. A "row" is a row of the table that is being read.
word
    The whole text of a cell, such as "Oak" or "1,250", with its reading as a number.
code
    A word's position in the list of words. A grid holds one code for each cell.
form
    What a word looks like: blank, text, a dash, or a number in some notation.
fragment
    A file of points to add to another table. One row or column is enough.
"""
