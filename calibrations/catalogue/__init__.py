"""Each procedure as the lab sees it: its steps, formulas and tables, and the lab's own settings."""
