"""Sends what waits, and tries again after longer and longer waits."""

import logging
import threading
import time
from datetime import timedelta
from typing import NamedTuple
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Q
from django.utils import timezone

from weighlab.outbox import mail
from weighlab.outbox.mail import Cause, Failure
from weighlab.outbox.models import WAITS, after_failure
from weighlab.outbox.queues import QUEUES, Message

logger = logging.getLogger(__name__)

# After this long, a sender that claimed a message and never reported back is taken to have died.
CLAIM_LIFE = timedelta(hours=1)
MOST_REFUSALS_IN_A_ROW = 5
THREAD = "outbox"
# A server that scans a message takes a while to answer, and to stop listening would send it twice.
_PATIENCE_SECONDS = 60
_SECONDS_BETWEEN_ROUNDS = 60
# Many approvals together must not open fifty connections at once, which servers take for spam.
_one_sender = threading.Lock()


class Tally(NamedTuple):
    sent: int
    failed: int


def send_after_commit() -> None:
    """In the background, so that a mail server delays nobody."""
    transaction.on_commit(threading.Thread(target=_round, name=THREAD).start, robust=True)


def keep_sending() -> None:
    """For `serve`. Under another server, a timer runs the `send_mail` command."""

    def rounds() -> None:
        while True:
            time.sleep(_SECONDS_BETWEEN_ROUNDS)
            _round()

    threading.Thread(target=rounds, name="outbox rounds", daemon=True).start()


def _round() -> None:
    with _one_sender:
        try:
            send_unsent()
        except Exception:  # The next round must not depend on this one's having gone well.
            logger.exception("Sending the mail failed")
        finally:
            connection.close()


def send_unsent(*, without_waiting: bool = False) -> Tally:
    """Tries each message whose wait is over. It stops early rather than pester a server that takes none."""
    if mail.obstacle():
        return Tally(0, 0)
    messages = _in_turn(without_waiting)
    sent = failed = in_a_row = 0
    while messages:
        if not (message := _claimed(messages.pop())):
            continue
        if not (failure := _send(message)):
            sent, in_a_row = sent + 1, 0
            continue
        failed += 1
        in_a_row += failure.cause == Cause.REFUSED
        if in_a_row == MOST_REFUSALS_IN_A_ROW:
            failure = Failure(Cause.UNTRIED)
        if failure.cause in (Cause.UNTRIED, Cause.UNREACHABLE, Cause.ACCOUNT):
            for held_back in messages:
                _note(held_back, failure, only=_unclaimed())
            return Tally(sent, failed + len(messages))
    return Tally(sent, failed)


def _in_turn(without_waiting: bool) -> list[Message]:
    """The last is next: the one that was tried longest ago, so that a bad message cannot block the rest."""
    now = timezone.now()
    messages = [
        message
        for queue in QUEUES
        for message in queue.messages(queue.unsent().filter(_unclaimed()).exclude(queue.no_mailbox))
        # A longer wait than the longest was set by a clock that was ahead.
        if without_waiting
        or any(not (row.retry_at and now < row.retry_at <= now + WAITS[-1]) for row in message.rows)
    ]

    def turn(message: Message) -> tuple[float, int]:
        row = message.oldest
        return row.claimed_at.timestamp() if row.claimed_at else 0, row.pk

    return sorted(messages, key=turn, reverse=True)


def _unclaimed() -> Q:
    now = timezone.now()
    return Q(sent_at=None) & (Q(claim=None) | ~Q(claimed_at__range=(now - CLAIM_LIFE, now + CLAIM_LIFE)))


def _claimed(message: Message) -> Message | None:
    """As it stands now. None if another sender came first, or it has been overtaken."""
    claim, queue, recipient = uuid4(), message.queue, message.recipient
    # One that another sender has tried meanwhile has a new wait before it.
    untouched = Q(failures__lte=max(row.failures for row in message.rows))
    with transaction.atomic():
        # The recipient's row makes two senders take turns, so that they do not split a message between them.
        list(type(recipient).objects.select_for_update(no_key=True).filter(pk=recipient.pk))
        wanted = queue.unsent().filter(pk__in=[row.pk for row in message.rows])
        free = message.stored().filter(_unclaimed(), untouched, pk__in=wanted.values("pk"))
        free.update(claim=claim, claimed_at=timezone.now())
        return next(iter(queue.messages(wanted.filter(claim=claim))), None)


def _send(message: Message) -> Failure | None:
    try:
        letter = message.queue.write(message.rows)
    except Exception:  # It must not stop the messages behind it.
        logger.exception("Could not write the mail %s", message.key)
        failure: Failure | None = Failure(Cause.FAULT)
    else:
        failure = mail.attempt(message.recipient.email, letter, timeout=_PATIENCE_SECONDS)
    if failure:
        _note(message, failure, only=Q(claim=message.oldest.claim))
    else:
        message.stored().update(sent_at=timezone.now(), claim=None)
    return failure


def _note(message: Message, failure: Failure, *, only: Q) -> None:
    values = after_failure(failure, address=message.recipient.email, earlier=message.oldest.failures)
    message.stored().filter(only).update(claim=None, **values)
