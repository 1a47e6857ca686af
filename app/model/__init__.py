"""The values that are stored or sent: the dataset, the analysis and the view."""
