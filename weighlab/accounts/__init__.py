"""Logging in, passwords and invitations."""

from weighlab.accounts.throttle import confirm_password

__all__ = ["confirm_password"]
