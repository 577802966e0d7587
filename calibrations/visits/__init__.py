"""Trips to the customers: who goes when, with what, and for which orders. See docs/visits.md."""
