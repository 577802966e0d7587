"""Sending plain-text e-mail. A failure is logged and never undoes the work that caused the message."""

import logging
from collections.abc import Callable
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email

logger = logging.getLogger(__name__)


def is_configured() -> bool:
    return settings.EMAIL_ENABLED


def send(to: str, subject: str, body: str, when_refused: Callable[[], object] = lambda: None) -> bool:
    """Whether the mail server took the message. Call it outside transactions: it may wait for a timeout.

    `when_refused` is called if the same message to the same address would only be refused again.
    """
    if not is_configured():
        return False
    try:
        validate_email(to)
        return EmailMessage(_one_line(str(subject)), str(body), to=[to]).send() == 1
    except Exception as error:
        logger.exception("Could not send mail to %r", to)
        if _is_for_good(error):
            when_refused()
        return False


def _is_for_good(error: Exception) -> bool:
    """A 5xx reply to the recipient or the message. One to the login or the sender is the lab's to mend."""
    if isinstance(error, SMTPRecipientsRefused):
        # 530 asks for a login, and some servers say so only when they hear the recipient.
        return all(code >= 500 and code != 530 for code, _reply in error.recipients.values())
    if isinstance(error, SMTPDataError):
        return error.smtp_code >= 500
    return isinstance(error, ValidationError)


def _one_line(text: str) -> str:
    # A mail reader would decode "=?utf-8?…?=" in a user's text into whatever it spells.
    printable = "".join(character if character.isprintable() else " " for character in text)
    return " ".join(printable.replace("=?", "= ?").split())[:200]
