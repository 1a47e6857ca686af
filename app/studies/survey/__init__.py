"""The study of a survey."""
