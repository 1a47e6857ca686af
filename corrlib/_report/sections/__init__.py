"""The sections that methods share. Each is a function from `ReportInputs` to blocks."""
