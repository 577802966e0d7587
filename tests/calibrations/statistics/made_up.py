"""A seeded lab of bare rows, and beside it a plain list of what happened, from which tests count by hand."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import count
from random import Random

from calibrations.certificates.models import Certificate
from instruments.merging.storing import merge_entries
from tests.calibrations.home.rows import job_row, scale, withdraw
from tests.instruments.factories import make_customer
from tests.people import make_user

_ITEMS = ("zero", "weighing", "eccentricity")
_numbers = count(1)


@dataclass(frozen=True)
class Work:
    """One piece of work, however often it was amended. Each sheet is its verdict and its failed items."""

    what: str
    procedure: str
    customer: object
    technician: object
    ordered_on: date
    first_issued_on: date
    sheets: tuple
    number: str = ""


def make_lab(seed, works):
    """The works that stand, and the numbers of the certificates that do not, with their work's day."""
    chance = Random(seed)
    technicians = [make_user(f"tech{n}", "technician", name=f"检定员{n}") for n in range(3)]
    customers = [make_customer(district=each) for each in ("青岚区", "青岚区", "白沙县", "", "旧区")]
    scales = {each: scale(customer=each) for each in customers}
    standing, left_out = [], {}
    for _ in range(works):
        what = chance.choice(["calibration", "verification", "verification", "inspection"])
        day = date(2025, 1, 1) + timedelta(chance.choice([-1, 0, 364, 365, *chance.sample(range(365), 12)]))
        work = Work(
            what,
            "jjf1247-2010" if what == "calibration" else chance.choice(["jjg539-2016", "jjg781-2002"]),
            chance.choice(customers),
            chance.choice(technicians),
            day - timedelta(chance.choice([0, 3, 4, 7, 8, 14, 15, 30, 31])),
            day,
            _sheets(chance),
        )
        certificate = issue(work, scales[work.customer], day)
        while chance.random() < 0.25:
            left_out[certificate.number] = day
            if chance.random() < 0.3:
                withdraw(certificate)
            work = replace(work, sheets=_sheets(chance))
            certificate = issue(
                work, scales[work.customer], certificate.issued_on + timedelta(200), certificate
            )
        if chance.random() < 0.1:
            withdraw(certificate)
            left_out[certificate.number] = day
        else:
            standing.append(replace(work, number=certificate.number))
    merge_entries(kept=customers[2], other=customers[4], user=technicians[0])
    kept = {customers[4]: customers[2]}
    return [replace(each, customer=kept.get(each.customer, each.customer)) for each in standing], left_out


def issue(work, instrument, day, replaces=None):
    """A calibration's sheets get verdicts too, which nothing may count."""
    final, counter = work.sheets[-1][0], next(_numbers)
    job = job_row(
        work.technician,
        "issued",
        instrument=instrument,
        procedure_id=work.procedure,
        received_on=work.ordered_on,
    )
    labels = [{"id": item, "label": {"en": item.title(), "zh-hans": item}} for item in _ITEMS]
    return Certificate.objects.create(
        job=job,
        kind="notice" if (work.what, final) == ("verification", "fail") else work.what,
        verdict="" if work.what == "calibration" else final,
        number=f"TJ-{counter}",
        token=f"made-up-{counter}",
        year=1999,
        counter=counter,
        customer=work.customer,
        instrument=instrument,
        procedure_id=work.procedure,
        worked_on=work.first_issued_on,
        issued_on=day,
        replaces=replaces,
        approved_by=work.technician,
        snapshot={
            "measurements": [
                {"evaluation": {"verdict": each, "failed": failed}} for each, failed in work.sheets
            ],
            "wording": {"measurements": [{"items": labels} for _ in work.sheets]},
        },
    )


def _sheets(chance):
    def sheet(*verdicts):
        verdict = chance.choice(verdicts)
        return verdict, chance.sample(_ITEMS, chance.randint(1, 2)) if verdict == "fail" else []

    final = sheet("pass", "pass", "fail")
    return (sheet("pass", "fail", "fail", None), final) if chance.random() < 0.4 else (final,)
