"""Logging in, passwords and invitations."""
