"""The sample lab's past. The services read the time from Django, so none of them needs a way to backdate."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta, tzinfo
from unittest.mock import patch

from django.utils import timezone

_START_OF_WORK = time(8, 30)


class Clock:
    def __init__(self) -> None:
        self.today = timezone.localdate()
        self.moment = timezone.now()

    def day(self, days_ago: int) -> date:
        return self.today - timedelta(days_ago)

    def go_to(self, day: date) -> None:
        self.moment = timezone.make_aware(datetime.combine(day, _START_OF_WORK))

    def wait(self, minutes: int) -> None:
        self.moment += timedelta(minutes=minutes)


@contextmanager
def stopped_clock() -> Iterator[Clock]:
    """`timezone.now` gives the clock's time, in this whole process.

    Field defaults hold that function itself, so what is replaced is the class that it asks.
    """
    clock = Clock()

    class AnyDatetime(type):
        def __instancecheck__(cls, value: object) -> bool:
            return isinstance(value, datetime)

    class Stopped(metaclass=AnyDatetime):
        @staticmethod
        def now(tz: tzinfo | None = None) -> datetime:
            return clock.moment.astimezone(tz)

    with patch.object(timezone, "datetime", Stopped):
        yield clock
