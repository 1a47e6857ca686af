"""Load Excel and OpenDocument workbooks, after checking that they fit in memory."""
