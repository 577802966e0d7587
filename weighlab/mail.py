"""Sending plain-text e-mail. A failure is logged and never undoes the work that caused the message."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.validators import validate_email

logger = logging.getLogger(__name__)


def is_configured() -> bool:
    return settings.EMAIL_ENABLED


def send(to: str, subject: str, body: str) -> bool:
    """Whether the mail server took the message. Call it outside transactions: it may wait for a timeout."""
    if not is_configured():
        return False
    try:
        validate_email(to)
        return EmailMessage(_one_line(str(subject)), str(body), to=[to]).send() == 1
    except Exception:
        logger.exception("Could not send mail to %r", to)
        return False


def _one_line(text: str) -> str:
    # A mail reader would decode "=?utf-8?…?=" in a user's text into whatever it spells.
    printable = "".join(character if character.isprintable() else " " for character in text)
    return " ".join(printable.replace("=?", "= ?").split())[:200]
