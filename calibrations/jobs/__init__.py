"""A job from its start to its submission: its sheets, its states and its pages."""
