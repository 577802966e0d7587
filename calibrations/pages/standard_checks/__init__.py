"""The checks of the lab's own standards, and a standard's history."""
