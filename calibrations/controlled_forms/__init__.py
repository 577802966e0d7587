"""The numbers and revisions that the lab's document control gives its forms."""
