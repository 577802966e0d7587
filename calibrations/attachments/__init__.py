"""Photographs and files, attached to a job, an instrument or the certificate of a standard."""
