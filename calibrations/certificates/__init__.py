"""The frozen end of a job: snapshot, number, PDF, signature, public check and portal."""
