import re

import pytest
from django.urls import reverse

from calibrations.printouts import standard_history as printing
from calibrations.standard_checks.corrections import lab_values
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.reviewing import void_check
from calibrations.standard_checks.rules import RULES, SPREAD
from instruments import standard_history
from instruments.entries import save_entry
from instruments.models import Standard
from tests.calibrations.certificates.factories import issued, small_record, text_of
from tests.calibrations.jobs.factories import submitted_job
from tests.calibrations.standard_checks.factories import BAD, ago, checked
from tests.instruments.factories import make_certificate, make_weights
from tests.people import logged_in
from tests.readers import assert_same_in_all_readers

COMPARISON = {
    "item": "200 g", "made_on": "2026-03-01", "unit": "g", "readings": "200.0012", "U": "2.0 mg", "k": "2",
    "reference": "200.0032", "U_ref": "1.5 mg", "k_ref": "3", "is_last": "on",
}  # fmt: skip


@pytest.fixture
def weights(lab):
    return make_weights()


def filled_in(form):
    return {field.html_name: field.value() for field in form if field.value() not in (None, False)}


def test_the_worked_comparison_is_typed_as_it_is_printed(weights, technician, reviewer):
    client, address = logged_in(technician), reverse("checks:record", args=[weights.pk, "comparison"])
    wrong = COMPARISON | {"U": "0", "k_ref": "0.5", "readings": "200.0012 200.0013", "item": "-"}
    assert set(client.post(address, wrong).context["form"].errors) == {"U", "k_ref", "readings", "item"}

    words = client.post(address, COMPARISON, follow=True).context["words"]
    assert (words.figure, words.limit, words.check.outcome) == ("−0.00200 g", "0.00224 g", "passed")
    logged_in(reviewer).post(reverse("checks:confirm", args=[words.check.pk]))
    assert Check.objects.get().confirmed_by == reviewer


def test_every_rule_has_a_form_and_a_chart(weights, technician):
    client = logged_in(technician)
    typed = COMPARISON | {"basis": "mpe", "limit": "10 mg", "budget_s": "1 mg", "readings": "200.0012;" * 10}
    for rule in RULES:
        address = reverse("checks:record", args=[weights.pk, rule])
        first = client.post(address, typed | {"item": rule}, follow=True)
        form = client.get(first.context["again"]).context["form"]
        second = filled_in(form) | {"readings": "200.0013;" * 10, "next_on": ago(-90)}
        assert client.post(address, second, follow=True).text.count('class="point"') == 2
    assert client.get(weights.get_absolute_url()).text.count('<figure class="plot') == len(RULES)
    assert "500 kg ± 25 g" in client.get(reverse("checks:record", args=[weights.pk, "drift"])).text


def test_the_chart_puts_only_the_failure_beyond_its_limits(weights, technician):
    for days, reading in ((30, "499.976"), (20, "500.024"), (10, "500.026")):
        check = checked(weights, technician, reading, days_ago=days)
    chart = logged_in(technician).get(check.get_absolute_url()).context["chart"]
    top, bottom = sorted({float(y) for y in re.findall(r'<line class="interval"[^>]* y1="([\d.]+)"', chart)})
    heights = [float(y) for y in re.findall(r'class="marker"[^>]* cy="([\d.]+)"', chart)]
    assert [top < y < bottom for y in heights] == [True, True, False]


@pytest.mark.usefixtures("unprinted")
def test_a_failure_opens_the_certificates_since_the_last_good_check(technician, reviewer):
    _before, since = (issued(small_record(date=str(ago(days))), technician, reviewer) for days in (40, 20))
    waiting, weights = submitted_job(small_record(), technician), Standard.objects.get()
    checked(weights, technician, days_ago=30, by=reviewer)
    failure = checked(weights, technician, BAD)

    client = logged_in(reviewer)
    doubt = client.get(failure.get_absolute_url()).context["doubt"]
    assert ([row.record for row in doubt["table"].rows], list(doubt["jobs"])) == ([since], [waiting])
    assert client.get(doubt["export"]).status_code == 200
    assert f"{failure.get_absolute_url()}#doubt" in client.get(weights.get_absolute_url()).text


def test_a_mistyped_check_is_voided_and_entered_again(weights, technician, reviewer):
    slip, client = (
        checked(weights, technician, "500.010 50.012", days_ago=2, basis="mpe"),
        logged_in(reviewer),
    )
    page = client.post(reverse("checks:void", args=[slip.pk]), {"reason": "少了一位"}, follow=True)
    typed = filled_in(client.get(page.context["again"]).context["form"])
    assert typed["readings"] == "500.010\n50.012"
    client.post(page.context["again"], typed | {"readings": "500.010\n500.012"})
    assert [(each.made_on, each.outcome) for each in Check.objects.standing()] == [(ago(2), "passed")]


def test_the_home_page_has_each_series_latest_check_once_it_is_due(weights, technician, reviewer):
    def listed(user, name):
        return logged_in(user).get("/").context[name].rows

    checked(weights, technician, days_ago=400, next_on=ago(200), by=reviewer)
    soon = checked(weights, technician, days_ago=200, next_on=ago(-30), by=reviewer)
    void_check(check=checked(weights, technician, next_on=ago(-200)), user=technician, reason="录错")
    checked(weights, technician, item="2 号", next_on=ago(-31), by=reviewer)
    checked(make_weights(in_use=False), technician, days_ago=9, next_on=ago(1), by=reviewer)
    scattered = checked(weights, technician, "1 9 " * 5, rule=SPREAD)
    assert listed(technician, "due_checks") == [soon, scattered]
    assert (listed(technician, "checks_to_confirm"), listed(reviewer, "checks_to_confirm")) == (
        [],
        [scattered],
    )

    client = logged_in(reviewer)
    client.post(reverse("checks:next_date", args=[soon.pk]), {"next_on": "", "reason": "该砝码已报废"})
    assert listed(technician, "due_checks") == [scattered]
    for show, count in (("planned", 2), ("unconfirmed", 1), ("failed", 0), ("", 6)):
        assert len(client.get(reverse("checks:list"), {"show": show}).context["table"].rows) == count
    assert client.get(reverse("checks:list"), {"export": "xlsx"}).status_code == 200


def test_only_the_manager_corrects_a_value(reviewer, manager):
    address = reverse("checks:rules")
    typed = filled_in(logged_in(manager).get(address).context["form"]) | {"reason": "按原文"}
    logged_in(reviewer).post(address, typed | {"new_means": "5"})
    assert (
        "new_means" in logged_in(manager).post(address, typed | {"new_means": "4.5"}).context["form"].errors
    )
    assert lab_values()["new_means"] == 4
    logged_in(manager).post(address, typed | {"new_means": "5"}, follow=True)
    assert lab_values()["new_means"] == 5


@pytest.fixture
def eventful(technician, reviewer, monkeypatch):
    """A standard with a use, a voided failure, a revision and a trip, and what its history must tell."""
    certificate, weights = issued(small_record(), technician, reviewer), Standard.objects.get()
    failure = checked(weights, technician, BAD, notes="<比较仪>")
    void_check(check=failure, user=reviewer, reason="抄错了")
    weights.in_use, weights.serial = True, "W-新号"
    save_entry(entry=weights, user=reviewer, reason="重新编号")
    trip = standard_history.Event(ago(3), "带往现场", "示例矿区")
    monkeypatch.setattr(standard_history, "SOURCES", [lambda standard, most: [trip]])
    events = ["停用", "恢复使用", "重新编号", "带往现场"]
    return weights, [certificate.number, weights.certificates.get().number, "0.0900", *events]


@pytest.mark.usefixtures("unprinted")
def test_the_history_is_on_the_page_and_in_print(eventful, technician, monkeypatch):
    weights, told = eventful
    page = logged_in(technician).get(weights.get_absolute_url(), headers={"Accept-Language": "zh-hans"}).text
    printed = printing.history_html(weights)
    assert [each for each in told if each not in page or each not in printed] == []
    assert "抄错了" in printed and "&lt;比较仪&gt;" in printed
    assert told[0] not in printing.history_html(weights, until=ago(1))
    monkeypatch.setattr(printing, "MOST_USES", 0)
    assert "1 earlier uses are not listed" in printing.history_html(weights)


@pytest.mark.process
def test_the_printed_history_reads_alike_everywhere(eventful, technician):
    weights, told = eventful
    checked(weights, technician, notes="\U0001f9ff")
    content = logged_in(technician).get(reverse("checks:history", args=[weights.pk])).getvalue()
    text = "".join(text_of(content).split())
    assert [each for each in [*told, "U+1F9FF"] if each.replace(" ", "") not in text] == []
    assert_same_in_all_readers(content)


@pytest.mark.parametrize(
    ("periods", "last_day"),
    [
        ([(400, 10), (-10, -370)], 10),
        ([(300, -10), (-12, -370)], -10),
        ([(300, -10), (-11, -370), (-300, -600)], -600),
        ([(700, 400), (300, -50), (20, 5)], -50),
        ([(-10, -370)], None),
    ],
)
def test_a_standard_is_valid_only_up_to_the_next_gap(periods, last_day, technician):
    weights, client = make_weights(certificate=False), logged_in(technician)
    for start, end in periods:
        make_certificate(weights, {"class": "M1"}, valid_from=ago(start), valid_until=ago(end))
    (row,) = client.get(reverse("registry:standards")).context["table"].rows
    assert row.record.valid_until == (last_day and ago(last_day))
    assert ("tag bad" in row.get_cell("valid_until")) == (last_day in (10, None))
    assert bool(client.get("/").context["expiring"]) == (last_day in (10, -10))


def test_a_standard_is_found_by_its_certificates_number(weights, technician):
    for year in (2025, 2026):
        make_certificate(weights, number=f"LSmm-{year}-0815")
    make_weights()
    client = logged_in(technician)
    (section,) = client.get(reverse("search"), {"q": "lsmm 202"}).context["sections"]
    for table in (section["table"], client.get(section["everything"]).context["table"]):
        assert [row.record for row in table.rows] == [weights]
