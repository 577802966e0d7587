"""The checks that a lab makes of its own standards, and what follows from them."""
