"""A draft takes its set-up, and reference masses of the same day, from another job."""
