"""The one search box. Case, character width, spaces and hyphens make no difference."""

import re
from typing import Any

from django.db.models import QuerySet

from calibrations.certificates.models import Certificate
from calibrations.certificates.restored.models import BroughtBack
from calibrations.models import Job, Order
from calibrations.pages.orders.listing import listed
from calibrations.pages.shortlists import LENGTH, Shortlist, shortlist
from instruments import credit_codes
from instruments.models import (
    Customer,
    FormerName,
    Instrument,
    ReferenceVehicle,
    Standard,
    StandardCertificate,
)
from instruments.models.earlier import letters_and_digits
from weighlab.typed import search_key

LONGEST = 200
_JOB_NUMBER = re.compile(r"#?([0-9]{1,15})")


def find(text: str) -> dict[str, Shortlist]:
    """What matches, by kind of entry. A whole match comes first, and then the newest."""
    if not (key := search_key(text)):
        return {}
    instruments = Instrument.objects.select_related("customer")
    found = {
        "certificates": _matching(Certificate.objects.listed(), "number_key", key),
        "instruments": list(
            dict.fromkeys(
                [
                    *_matching(instruments, "serial_key", key),
                    *_formerly(instruments, key),
                    *_once_certified(text),
                ]
            )
        ),
        "customers": _customers(key),
        "standards": _standards(key),
        "vehicles": _matching(ReferenceVehicle.objects.all(), "plate_key", key),
        "orders": _matching(listed(Order.objects.all()), "number_key", key),
        "jobs": _jobs(key),
    }
    return {kind: shortlist(rows) for kind, rows in found.items() if rows}


def _customers(key: str) -> list[Customer]:
    rows, code = Customer.objects.all(), credit_codes.as_stored(key)
    coded = rows.filter(credit_code=code)[: LENGTH + 1] if len(code) == credit_codes.LENGTH else ()
    return list(dict.fromkeys([*coded, *_matching(rows, "name_key", key), *_formerly(rows, key)]))


def _formerly(rows: QuerySet[Any], key: str) -> list[Any]:
    """A customer may ring up with an old certificate in hand."""
    names = FormerName.objects.filter(name_key__contains=key)
    return list(rows.filter(pk__in=names.values(rows.model._meta.model_name)).order_by("-id")[: LENGTH + 1])


def _once_certified(number: str) -> list[Instrument]:
    """An earlier or a brought-back certificate is found on its instrument's page, by its whole number."""
    if not (key := letters_and_digits(number)):
        return []
    found = Instrument.objects.select_related("customer").filter(earlier_certificates__file_key=key)
    brought_back = BroughtBack.objects.listed().filter(number_key=search_key(number))
    return [*found[: LENGTH + 1], *(each.instrument.current for each in brought_back)]


def _standards(key: str) -> list[Standard]:
    certificates = _matching(StandardCertificate.objects.select_related("standard"), "number_key", key)
    by_serial = _matching(Standard.objects.all(), "serial_key", key)
    return list(dict.fromkeys([*by_serial, *(each.standard for each in certificates)]))


def _jobs(key: str) -> list[Job]:
    jobs = Job.objects.select_related("instrument__customer", "technician")
    numbered = list(jobs.filter(pk=number[1])) if (number := _JOB_NUMBER.fullmatch(key)) else []
    return list(dict.fromkeys([*numbered, *_matching(jobs, "receipt_key", key)]))


def _matching(rows: QuerySet[Any], field: str, key: str) -> list[Any]:
    rows = rows.order_by("-id")
    # The ids first, which an index alone can give.
    newest = rows.filter(**{f"{field}__contains": key}).values("pk")[: LENGTH + 1]
    return list(dict.fromkeys([*rows.filter(**{field: key})[: LENGTH + 1], *rows.filter(pk__in=newest)]))
