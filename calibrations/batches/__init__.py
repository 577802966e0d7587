"""Working on like instruments together: starting, setting up, approving and downloading their jobs."""
