"""The statistics of a period, and the list behind each figure."""
