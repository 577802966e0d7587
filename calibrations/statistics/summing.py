"""The figures of a selection: in all, by group, over time and by failed item."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple

from dateutil.relativedelta import relativedelta
from django.db.models import Count, F, Max, QuerySet, Sum

from calibrations.certificates.stored.snapshot import snapshot_as_issued, stored_text
from calibrations.statistics import figures
from calibrations.statistics.figures import Figure
from calibrations.statistics.models import FailedItem
from calibrations.statistics.selection import Selection
from weighlab.text import Text

_TENTH = Decimal("0.1")
_MOST_MONTHS = 36
# By the field of a `Selection` that narrows it to one group.
_GROUPINGS = {
    "procedure": "procedure_id",
    "district": "customer__district",
    "customer": "customer",
    "technician": "technician",
    "kind": "kind",
}


class Span(NamedTuple):
    """A month or a year, as far as it lies in the period."""

    name: str
    since: date
    until: date
    certificates: int


class Failure(NamedTuple):
    procedure: str
    item: str
    label: Text
    certificates: int


def totals(selection: Selection) -> dict[str, Any]:
    """By the figure's key. `all_days` is the sum of the days from order to issue."""
    counts = _counts(figures.OF_CERTIFICATES | figures.OF_WAITS)
    left_out = figures.certificates_of(selection, figures.LEFT_OUT).count()
    found = selection.tallies().standing().aggregate(**counts, all_days=Sum("days"))
    return found | {figures.LEFT_OUT: left_out}


def by_group(selection: Selection, grouping: str) -> QuerySet[Any]:
    """The largest first. `group` is the value that narrows the selection to it."""
    groups = selection.tallies().standing().values(group=F(_GROUPINGS[grouping]))
    counted: QuerySet[Any] = groups.annotate(**_counts(figures.OF_CERTIFICATES), all_days=Sum("days"))
    return counted.order_by("-certificates", "group")


def compulsory_totals(selection: Selection) -> dict[str, int]:
    return selection.compulsory_instruments().aggregate(**_counts(figures.of_instruments()))


def compulsory_by_group(selection: Selection, grouping: str) -> QuerySet[Any]:
    """Those with the most instruments to chase come first."""
    groups = selection.compulsory_instruments().values(group=F(_GROUPINGS[grouping]))
    counted: QuerySet[Any] = groups.annotate(**_counts(figures.of_instruments()))
    return counted.order_by("-not_in_date", "group")


def over_time(selection: Selection) -> list[Span]:
    """By month. A period of more than three years goes by year, from its first certificate to its last."""
    days = dict(selection.tallies().standing().values_list("first_issued_on").annotate(Count("pk")))
    since, until = selection.since, selection.until
    if since + relativedelta(months=_MOST_MONTHS) > until:
        return list(_spans(selection, days, since.replace(day=1), until, months=1, form="%Y-%m"))
    first, last = min(days, default=until), max(days, default=until)
    return list(_spans(selection, days, first.replace(month=1, day=1), last, months=12, form="%Y"))


def failures(selection: Selection) -> list[Failure]:
    """The commonest first. An item of one regulation is not the same test as its namesake in another."""
    failed = FailedItem.objects.filter(tally__in=selection.tallies().standing())
    groups = failed.values_list("tally__procedure_id", "item").annotate(count=Count("pk"), latest=Max("pk"))
    counted = list(groups.order_by("-count", "tally__procedure_id", "item"))
    latest = FailedItem.objects.in_bulk([pk for *_group, pk in counted])
    return [Failure(procedure, item, label_of(latest[pk]), count) for procedure, item, count, pk in counted]


def label_of(failed: FailedItem) -> Text:
    if failed.label is not None:
        return stored_text(failed.label)
    measurements = snapshot_as_issued(failed.tally.certificate.snapshot).measurements
    return next(
        item.label for each in measurements for item in each.evaluation.items if item.id == failed.item
    )


def percentage(part: int, whole: int) -> Decimal | None:
    """To a tenth. It says 100.0 only of all, and 0.0 only of none."""
    if not whole:
        return None
    rounded = _to_a_tenth(100 * part, whole)
    return min(max(rounded, _TENTH), 100 - _TENTH) if 0 < part < whole else rounded


def mean_days(counts: Mapping[str, Any]) -> Decimal | None:
    return _to_a_tenth(counts["all_days"], counts["certificates"]) if counts["certificates"] else None


def _to_a_tenth(dividend: int, divisor: int) -> Decimal:
    return (Decimal(dividend) / divisor).quantize(_TENTH, ROUND_HALF_UP)


def _counts(counted: Mapping[str, Figure]) -> dict[str, Count]:
    return {key: Count("pk", filter=figure.condition or None) for key, figure in counted.items()}


def _spans(
    selection: Selection, days: Mapping[date, int], start: date, last: date, *, months: int, form: str
) -> Iterator[Span]:
    counts: Counter[str] = Counter()
    for day, count in days.items():
        counts[f"{day:{form}}"] += count
    while start <= last:
        following, name = start + relativedelta(months=months), f"{start:{form}}"
        yield Span(
            name, max(start, selection.since), min(following - timedelta(1), selection.until), counts[name]
        )
        start = following
