"""Jobs, from the first reading to the frozen certificate."""
