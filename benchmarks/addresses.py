"""The pages that the benchmark `pages` opens."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils import timezone

from benchmarks.lab import JJF_1247
from calibrations.pages.statistics.choosing import GROUPINGS
from calibrations.procedures import PROCEDURES
from instruments.models import Standard
from instruments.validity import Validity
from weighlab.models import Role, User

# Texts to search for and ids to open, from one archive.
Sample = dict[str, Any]
_DISTRICT = "示例3区"


class Page(NamedTuple):
    role: Role
    route: str
    query: dict[str, Any]
    args: tuple[int | str, ...] = ()

    @property
    def path(self) -> str:
        return reverse(self.route, args=self.args, query=self.query)

    def __str__(self) -> str:
        query = "&".join(f"{name}={value}" for name, value in self.query.items())
        return f"{self.role} {reverse(self.route, args=self.args)}{'?' * bool(query)}{query}"


def of_steady_cost(sample: Sample, people: dict[Role, User]) -> Iterator[Page]:
    """None of these may get slower as the archive grows."""
    yield from _of_certificates_and_the_registry(sample, people)
    yield from _of_orders(sample)
    yield from _of_visits(sample)
    yield from _of_the_labs_own_work(sample)
    yield from _behind_the_statistics(people)


def of_a_years_statistics() -> Iterator[Page]:
    return (Page(Role.MANAGER, "statistics:overview", _last(days=365) | {"by": by}) for by in GROUPINGS)


def _listed(role: Role, route: str, *more: dict[str, Any], **choices: list[Any]) -> Iterator[Page]:
    """Plain, a later page, each of `more`, and each choice alone. A sort goes both ways."""
    choices["sort"] = [way + column for column in choices.get("sort", []) for way in ("", "-")]
    alone = [{name: value} for name, values in choices.items() for value in values]
    return (Page(role, route, query) for query in [{}, {"page": 3}, *more, *alone])


def _last(*, days: int) -> dict[str, Any]:
    today = timezone.localdate()
    return {"since": today - timedelta(days), "until": today - timedelta(1)}


def _of_certificates_and_the_registry(sample: Sample, people: dict[Role, User]) -> Iterator[Page]:
    number, serial, customer = sample["number"], sample["serial"], sample["customer"]
    today = timezone.localdate()
    long_ago = {"since": today - timedelta(3000), "until": today - timedelta(2635)}
    # Whole, a part, what nearly every row has, and then no match in many, two and one characters.
    nothing = ["没有这个", "zq", "鑫"]
    numbers = [number, number[3:], "JZ", f"JZ{long_ago['until'].year}", *nothing]
    serials = [serial, serial[3:], "QC", *nothing]
    customers = [customer, customer[2:6], customer[2:4], "矿业", "有限公司", *nothing]

    yield from (Page(role, "home", {}) for role in (Role.TECHNICIAN, Role.REVIEWER, Role.MANAGER))
    yield from _listed(
        Role.TECHNICIAN,
        "jobs:list",
        {"whose": "mine", "state": "submitted"},
        q=serials,
        customer=customers,
        state=["draft", "submitted", "issued", "cancelled"],
        procedure_id=[JJF_1247, "jjf1212-2023", "jjf1212-2008"],
        whose=["mine"],
        sort=["id", "state", "changed_at"],
    )
    statuses = Validity.values
    yield from _listed(
        Role.REVIEWER,
        "certificates:list",
        long_ago,
        {"serial": serial, "customer": customer},
        number=numbers,
        serial=serials,
        customer=customers,
        status=statuses,
        until=[long_ago["until"]],
        kind=["verification", "inspection"],
        procedure=[JJF_1247, "jjf1212-2023"],
        sort=["number", "kind", "customer_name", "worked_on", "issued_on"],
    )
    yield from _listed(
        Role.TECHNICIAN,
        "registry:customers",
        q=[*customers, sample["credit_code"]],
        district=[_DISTRICT, "鑫"],
        sort=["name", "district"],
    )
    yield from _listed(
        Role.TECHNICIAN,
        "registry:instruments",
        q=[*serials, "轨道衡"],
        customer=customers,
        kind=[PROCEDURES[JJF_1247].kind.id],
        due=["past", "soon", "failed", "withdrawn"],
        in_use=[0, 1],
        district=[_DISTRICT, "鑫"],
        compulsory=[1, 0, "unsaid"],
        sort=["serial", "name", "kind", "customer", "due_on"],
    )
    yield from _listed(Role.TECHNICIAN, "registry:standards", q=["砝码"], sort=["valid_until"])
    yield from _listed(Role.TECHNICIAN, "registry:vehicles", q=[sample["plate"]], sort=["plate", "type"])
    yield from _listed(Role.MANAGER, "lab:users", sort=["username", "name"])
    staff = [people[role].pk for role in (Role.TECHNICIAN, Role.MANAGER)]
    yield from _listed(
        Role.MANAGER,
        "lab:audit",
        long_ago,
        long_ago | {"user": staff[0]},
        long_ago | {"kind": "instruments.instrument"},
        {"user": people[Role.REVIEWER].pk, "kind": "instruments.instrument"},
        user=staff,
        kind=["calibrations.job", "instruments.instrument", "weighlab.lab"],
        until=[long_ago["until"]],
        sort=["at"],
    )
    for text in dict.fromkeys(
        [*numbers, *serials, *customers, sample["plate"], sample["receipt"], sample["credit_code"]]
    ):
        yield Page(Role.TECHNICIAN, "search", {"q": text})
    for text in dict.fromkeys(["", *serials, *customers]):
        yield Page(Role.TECHNICIAN, "jobs:new", {"q": text})
    yield from _listed(
        Role.CUSTOMER,
        "portal:home",
        long_ago,
        number=["JZ", "zq"],
        serial=["QC"],
        status=["valid"],
        sort=["number"],
    )
    yield from _listed(Role.CUSTOMER, "portal:instruments", serial=["QC"], sort=["name", "due_on"])
    yield Page(Role.CUSTOMER, "portal:instrument", {}, (50,))
    for standard in Standard.objects.order_by("pk")[:2]:
        for query in ({}, {"page": 3}, {"until": long_ago["until"]}):
            yield Page(Role.REVIEWER, "registry:standard", query, (standard.pk,))


def _of_orders(sample: Sample) -> Iterator[Page]:
    yield from _listed(
        Role.TECHNICIAN,
        "orders:list",
        q=[sample["receipt"], "20", "zq"],
        customer=[sample["customer"], "有限公司", "鑫"],
        show=["requested", "unfinished", "late", "declined", "cancelled"],
    )
    for query in ({}, {"owner": 2}):
        yield Page(Role.TECHNICIAN, "orders:new", query)
    for route in ("order", "edit", "trail"):
        yield Page(Role.TECHNICIAN, f"orders:{route}", {}, (sample["requested_order"],))
    yield Page(Role.TECHNICIAN, "registry:customer", {}, (2,))
    yield from _listed(Role.CUSTOMER, "portal:orders")
    yield Page(Role.CUSTOMER, "portal:order", {}, (sample["portal_order"],))
    yield Page(Role.CUSTOMER, "portal:request", {})


def _of_visits(sample: Sample) -> Iterator[Page]:
    for query in ({}, {"week": timezone.localdate() - timedelta(400)}, {"whose": "mine"}):
        yield Page(Role.TECHNICIAN, "visits:calendar", query)
    for route in ("new", "ical"):
        yield Page(Role.TECHNICIAN, f"visits:{route}", {})
    for route in ("detail", "edit"):
        yield Page(Role.TECHNICIAN, f"visits:{route}", {}, (sample["visit"],))


def _of_the_labs_own_work(sample: Sample) -> Iterator[Page]:
    for route in ("detail", "review"):
        yield Page(Role.REVIEWER, f"jobs:{route}", {}, (sample["job"],))
    planned = {"show": "planned", "sort": "next_on"}
    yield from _listed(Role.REVIEWER, "checks:list", planned, show=["unconfirmed", "failed"])
    yield Page(Role.REVIEWER, "checks:detail", {}, (sample["failed_check"],))
    yield Page(Role.TECHNICIAN, "checks:record", {}, (sample["standard"], "drift"))
    for route in ("checks:rules", "authorisations:list", "authorisations:new"):
        yield Page(Role.MANAGER, route, {})


def _behind_the_statistics(people: dict[Role, User]) -> Iterator[Page]:
    """What is rare is listed for all ten years, so that it fills a page in both archives."""
    year, ten_years = _last(days=365), _last(days=3650)
    for query in (
        year,
        year | {"page": 3},
        year | {"figure": "passed_as_found"},
        year | {"figure": "over_30_days"},
        year | {"district": _DISTRICT},
        year | {"customer": 1},
        year | {"technician": people[Role.TECHNICIAN].pk},
        ten_years | {"figure": "failed"},
        ten_years | {"figure": "left_out"},
        ten_years | {"procedure": "jjg907-2006", "item": "weighing"},
    ):
        yield Page(Role.MANAGER, "statistics:certificates", query)
    yield from _listed(
        Role.MANAGER, "statistics:instruments", figure=["in_date", "not_in_date"], district=[_DISTRICT]
    )
