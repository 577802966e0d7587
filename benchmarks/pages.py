"""Every kind of list and search, on PostgreSQL, with 100,000 certificates against 10,000."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from operator import itemgetter
from pathlib import Path

import psycopg
from django.db import connection
from psycopg.rows import dict_row

from benchmarks import addresses
from benchmarks.addresses import Page, Sample
from benchmarks.lab import CHARACTERS, hire, open_lab, waiting_job
from benchmarks.measuring import note, report, side_by_side
from benchmarks.scratch import scratch_database
from benchmarks.serving import Browser, log_in, serve
from calibrations.procedures import PROCEDURES
from tests.calibrations.standard_checks.factories import BAD, ago, checked
from tests.instruments.factories import make_weights
from weighlab.models import Role, User

SIZES = (100_000, 10_000)
# The worst of so many short measurements is mostly noise, so they only choose what is measured at length.
FIRST_ROUNDS, FINALISTS, FINAL_ROUNDS = 9, 20, 25
# Every page above this is a finalist too, or a burst of noise would crowd out one that really grows.
SUSPECT = 1.25
# What is typed into searches: the particulars of a certificate from the middle of the archive.
_SAMPLE = """
    SELECT number, serial, customer_name AS customer, receipt_number AS receipt,
           (SELECT credit_code FROM instruments_customer WHERE id = customer_id),
           (SELECT plate FROM instruments_referencevehicle WHERE id = 50) AS plate,
           (SELECT max(id) FROM calibrations_order WHERE state = 'requested') AS requested_order,
           (SELECT min(id) FROM calibrations_order WHERE customer_id = 1) AS portal_order,
           (SELECT max(id) FROM visits_visit WHERE first_day = current_date) AS visit
    FROM certificates_certificate AS certificate JOIN calibrations_job AS job ON job.id = job_id
    WHERE certificate.id >= (SELECT max(id) / 2 FROM certificates_certificate) AND customer_id > 1
    ORDER BY certificate.id LIMIT 1
"""


def run() -> None:
    people = {Role.MANAGER: open_lab(), Role.CUSTOMER: hire(Role.CUSTOMER)}
    for role in [Role.TECHNICIAN] * 20 + [Role.REVIEWER] * 4:
        people[role] = hire(role)
    of_standards = _check_standards(people)
    sessions = {role: log_in(user) for role, user in people.items()}
    with ExitStack() as running:
        servers, lists = [], []
        for size in SIZES:
            address = running.enter_context(scratch_database(copy=True))
            sample = _fill(address, size, people[Role.CUSTOMER]) | of_standards
            with _connected_to(address):
                sample["job"] = waiting_job(people[Role.TECHNICIAN]).pk
            lists.append(list(addresses.of_steady_cost(sample, people)))
            servers.append(running.enter_context(serve(DATABASE_URL=address)))
        _measure_statistics(Browser(servers[0], sessions[Role.MANAGER]))

        def ratio(pair: tuple[Page, ...], rounds: int) -> float:
            browsers = [Browser(server, sessions[pair[0].role]) for server in servers]
            gets = [partial(browser.get, page.path) for browser, page in zip(browsers, pair, strict=True)]
            rows = "/".join(str(get().count(b"<tr")) for get in gets)
            large, small = side_by_side(*gets, rounds=rounds, warm_up=0)
            note(f"{large / small:5.2f} {large:6.1f} /{small:6.1f} ms {rows:>5} rows  {pair[0]}")
            return large / small

        first = [(ratio(pair, FIRST_ROUNDS), pair) for pair in zip(*lists, strict=True)]
        first.sort(key=itemgetter(0), reverse=True)
        count = max(FINALISTS, sum(found > SUSPECT for found, _pair in first))
        note(f"The worst {count} of {len(first)} pages again, {FINAL_ROUNDS} times each:")
        worst = max(ratio(pair, FINAL_ROUNDS) for _found, pair in first[:count])
        report("pages-100k/pages-10k", worst, most=1.5)


def _measure_statistics(browser: Browser) -> None:
    pages = [Page(Role.MANAGER, "certificates:list", {}), *addresses.of_a_years_statistics()]
    times = side_by_side(*(partial(browser.get, page.path) for page in pages), rounds=FINAL_ROUNDS)
    for page, time in zip(pages, times, strict=True):
        note(f"{time:6.1f} ms  {page}")
    report("pages-statistics/pages-list", max(times[1:]) / times[0], most=10)


def _check_standards(people: dict[Role, User]) -> Sample:
    """The first, on which all work relied, fails a check after a year. Ten others pass one each month."""
    first, *others = (make_weights() for _ in range(60))
    technician, reviewer = people[Role.TECHNICIAN], people[Role.REVIEWER]
    for standard in others[:10]:
        for days in range(350, 0, -30):
            checked(standard, technician, days_ago=days, next_on=ago(days - 30), by=reviewer)
    checked(first, technician, days_ago=365, by=reviewer)
    return {"standard": others[0].pk, "failed_check": checked(first, technician, BAD).pk}


@contextmanager
def _connected_to(address: str) -> Iterator[None]:
    """Lets the real code write to an archive."""
    settings, own = connection.settings_dict, connection.settings_dict["NAME"]
    connection.close()
    settings["NAME"] = address.rpartition("/")[2]
    try:
        yield
    finally:
        connection.close()
        settings["NAME"] = own


def _fill(address: str, certificates: int, contact: User) -> Sample:
    with psycopg.connect(address, autocommit=True, row_factory=dict_row) as database:
        database.execute("SELECT set_config('bench.certificates', %s, false)", [str(certificates)])
        database.execute("SELECT set_config('bench.characters', %s, false)", [CHARACTERS])
        database.execute("CREATE TEMP TABLE procedures (id text, kind text)")
        for procedure in PROCEDURES.values():
            database.execute("INSERT INTO procedures VALUES (%s, %s)", [procedure.id, procedure.kind.id])
        database.execute(Path(__file__).with_name("archive.sql").read_text(encoding="utf-8"))
        database.execute("UPDATE instruments_contact SET user_id = %s WHERE customer_id = 1", [contact.pk])
        # A real lab grows slowly, and autovacuum keeps up with it.
        database.execute("VACUUM ANALYZE")
        [sample] = database.execute(_SAMPLE)
        return sample
