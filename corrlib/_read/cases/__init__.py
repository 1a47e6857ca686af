"""The last stage for surveys: read a file that has one respondent per line."""
