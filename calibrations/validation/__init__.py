"""Recomputing the published examples with the installed version."""
