"""What a lab brings along from before Weighlab: the files of earlier certificates, and its counts."""
