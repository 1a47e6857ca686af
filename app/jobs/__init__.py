"""Long computations and exports. Each runs once, in a process of its own, while someone waits.

Requests (`client.py`) put jobs on a shared list, the board (`board.py`). A runner (`runner.py`)
takes them from it and starts their processes (`process.py`).

On one machine the board and the runner are in the server. With Redis the board is there, and each
`spreadplot worker` is a runner.
"""
