"""One module for each thing that the `spreadplot` command does.

A module has a docstring, whose first line is its help, `add_arguments(parser)` and
`run(arguments)`. Its name is its subcommand. It imports slow libraries inside `run`, so that
`--help` answers at once.
"""


class CommandError(Exception):
    """The command cannot go on. The message is all that the user sees."""
