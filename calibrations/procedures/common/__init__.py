"""What the procedures share: static tests, runs, road vehicles, conditions and hints."""
