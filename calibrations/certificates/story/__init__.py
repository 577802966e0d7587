"""What a reviewer would want to ask about a job, beyond the record as it now stands."""
