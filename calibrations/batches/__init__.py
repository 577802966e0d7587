"""Only the tables of `calibrations/openings.py`. Its released migration fixes this package's name."""
