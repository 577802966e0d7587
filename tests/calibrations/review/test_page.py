import re
from copy import deepcopy
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.stored.rejudging import rejudge
from calibrations.jobs import workflow
from calibrations.metrology import budget
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES
from instruments.models import Customer, Instrument, Standard
from tests.calibrations.certificates.factories import approve, failing_record, issued, small_record
from tests.calibrations.jobs.factories import draft_job, example, new_job, submit, submitted_job, type_cells
from tests.calibrations.review.factories import adjusted_job, many_loads, page_of, text_of
from tests.people import logged_in


def evidence(response):
    return response.text[response.text.index('class="evidence"') : response.text.index('id="decision"')]


def ask_monte_carlo(page, user, index=0):
    address = unescape(re.findall(r'hx-get="([^"]*monte-carlo[^"]*)"', page.text)[index])
    return logged_in(user).get(address, headers={"HX-Request": "true"})


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_every_result_has_its_point_and_its_budget(procedure, technician, reviewer):
    job = submitted_job(procedure, technician)
    page, snapshot = page_of(job, reviewer), take_snapshot(job)
    text, results = text_of(page), snapshot.final.evaluation.results.values()
    assert page.context["digest"] == snapshot.digest
    assert page.text.count('class="point"') == page.text.count("<details") == len(results) > 0
    assert page.text.count("<figure") == len({result.regime for result in results})
    for result in results:
        assert f"{result.label} {result.shown['reference']} {result.shown_error}" in text
        for part in result.budget.components:
            assert f"{part.formula} {part.shown['u']} {part.shown['dof']}" in text
    assert ("Verdict ✓ Passed" in text) is PROCEDURES[procedure].verification
    assert ("Passed" in text) is PROCEDURES[procedure].verification
    assert "style=" not in page.text


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_an_empty_job_says_what_is_missing(procedure, technician):
    text = text_of(page_of(new_job(procedure, technician), technician))
    assert "There are no results yet." in text
    assert "Blocks the job:" in text


def test_appendix_c_s_figures(technician, reviewer):
    text = text_of(page_of(submitted_job("jjf1247-2010", technician), reviewer))
    assert "Vehicle full 5000.0 80.0 1.60 %" in text
    assert "Vehicle full U = 34 kg" in text
    assert "uc = 0.297 kg νeff = 2.5 k for 95 % = 3.57" in text
    assert "For 3 results, k = 2 falls well short of 95 %: ±U covers as little as 81 %." in text


def test_a_failed_verification_names_its_items_and_reasons(technician, reviewer):
    record = failing_record()
    # A deviation that a verification may have.
    record["vehicles"][1]["runs"].append(record["vehicles"][0]["runs"][2] | {"void": "车辆在秤台上制动"})
    page = page_of(submitted_job(record, technician), reviewer)
    text = text_of(page)
    assert "Notice of verification results Verdict ✕ Failed" in text
    assert "Items that fail:" in text
    assert "The technician's reason: 现场条件所限" in text
    assert "Not combined" in text
    assert page.text.count('class="outside" cy') == 2


def test_a_test_load_has_a_correction_and_not_an_error(job, reviewer):
    assert "Conventional mass correction / kg" in text_of(page_of(job, reviewer))


def test_the_cmc_floor_is_named_and_counts_towards_the_coverage(job, reviewer):
    text = text_of(page_of(job, reviewer))
    assert "CMC" not in text
    assert "falls well short" in text
    ProcedureSettings.objects.filter(pk=job.procedure_id).update(cmc=[{"U": "0.9"}])
    page = page_of(job, reviewer)
    assert "The CMC floor applied: the lab may report no less than 0.900 kg" in text_of(page)
    assert "falls well short" not in text_of(page)
    assert "±0.90 kg (k = 2) Share that it covers 98." in text_of(ask_monte_carlo(page, reviewer))


def test_a_standard_that_has_run_out_is_marked(technician):
    job = type_cells(draft_job(small_record(), technician), technician, {"date": "2099-01-01"})
    assert "Not valid on the day" in text_of(page_of(job, technician))


def test_it_shows_what_changed_since_the_return(job, technician, reviewer):
    job = workflow.return_job(job=job, user=reviewer, version=job.version, comments="<b>Humidity?</b>")
    job = submit(type_cells(job, technician, {"environment.humidity": "61"}, reason="Misread"), technician)
    text = text_of(page_of(job, reviewer))
    assert "<b>Humidity?</b>" in text
    assert "Relative humidity 56 61 Misread 校准员甲" in text


def test_an_amendment_names_the_certificate_and_its_reason(job, technician, reviewer, unprinted):
    certificate = approve(job, reviewer)
    amendment = submit(workflow.start_amendment(job=job, user=technician, reason="Wrong name"), technician)
    in_review = text_of(page_of(amendment, reviewer))
    approve(amendment, reviewer)
    for text in (in_review, text_of(page_of(amendment, reviewer))):
        assert f"{certificate.number} ({certificate.issued_on}) Reason for the amendment Wrong name" in text


def test_an_amendment_shows_what_the_registry_changed(job, technician, reviewer, unprinted):
    approve(job, reviewer)
    instrument, old = job.instrument, job.instrument.name
    amendment = workflow.start_amendment(job=job, user=technician, reason="Wrong name")
    assert page_of(amendment, reviewer).context["amended"] == []
    instrument.refresh_from_db()
    instrument.name = "Test weights"
    instrument.save()
    page = page_of(amendment, reviewer)
    assert page.context["amended"] == [("Instrument", old, "Test weights")]
    assert f"Instrument {old} Test weights" in text_of(page)


def test_both_sides_of_an_adjustment_are_shown_and_compared(technician, reviewer):
    job = adjusted_job(small_record(), technician, {"loads.0.readings.0": "2500.11"})
    page = page_of(job, reviewer)
    assert all(reading in page.text for reading in ("2501.85", "2500.11"))
    assert page.text.count('class="point"') == 3
    before, after = (text_of(ask_monte_carlo(page, reviewer, index)) for index in (0, 1))
    assert "±0.18 kg" in before
    assert "±1.3 kg" in after


def test_an_issued_job_does_not_follow_the_registry(technician, reviewer, lab, unprinted):
    job = issued("jjf1247-2010", technician, reviewer).job
    before = page_of(job, reviewer)
    Customer.objects.update(name="Renamed")
    Instrument.objects.update(model="Renamed", characteristics={})
    Standard.objects.update(name="Renamed")
    ProcedureSettings.objects.update_or_create(pk=job.procedure_id, defaults={"cmc": [{"U": "99"}]})
    lab.digits, technician.name = 1, "Renamed"
    lab.save()
    technician.save()
    assert evidence(page_of(job, reviewer)) == evidence(before)
    assert "computes other figures" not in before.text
    assert "±0.59 kg" in text_of(ask_monte_carlo(before, reviewer))


def test_it_warns_where_an_issued_job_no_longer_recomputes(job, reviewer, unprinted, monkeypatch):
    certificate = approve(job, reviewer)
    other_verdict = deepcopy(certificate.snapshot)
    other_verdict["measurements"][0]["evaluation"]["verdict"] = "pass"
    assert not rejudge(certificate.snapshot).is_grave
    assert rejudge(other_verdict).lost_verdict == "pass"
    monkeypatch.setattr(budget, "COVERAGE_FACTOR", 3)
    assert "computes other figures" in page_of(job, reviewer).text


def test_a_cancelled_job_offers_nothing(job, manager, reviewer):
    workflow.cancel_job(job=job, user=manager, version=job.version, reason="Called off")
    text = text_of(page_of(job, reviewer))
    assert "nothing will be issued" in text
    assert "Watermarked preview" not in text
    assert "Return with comments" not in text


def test_200_loads_fold_their_budgets_and_cost_no_more_queries(job, technician, reviewer):
    large = submitted_job(many_loads(200), technician, job.instrument)
    counts = []
    for each in (job, large):
        # The first opening is noted, and costs queries of its own.
        page_of(each, reviewer)
        with CaptureQueriesContext(connection) as queries:
            page = page_of(each, reviewer)
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert page.text.count('<details class="budget">') == 200
    assert text_of(page).count("falls well short") == 1


def test_monte_carlo_warns_repeats_itself_and_changes_nothing(technician, reviewer):
    record = example("test-load")
    job = submitted_job(record | {"loads": [record["loads"][0] | {"name": "甲 #1 & 2+"}]}, technician)
    page = page_of(job, reviewer)
    first = ask_monte_carlo(page, reviewer)
    assert "Share that it covers 81." in text_of(first)
    assert "falls well short" in first.text
    assert ask_monte_carlo(page, reviewer).text == first.text
    assert take_snapshot(job).digest == page.context["digest"]


def test_monte_carlo_refuses_a_page_that_is_out_of_date(job, reviewer):
    page = page_of(job, reviewer)
    ProcedureSettings.objects.filter(pk=job.procedure_id).update(cmc=[{"U": "0.9"}])
    answer = ask_monte_carlo(page, reviewer)
    assert "Look at it again." in answer.text
    assert "<figure" not in answer.text


@pytest.mark.parametrize(
    ("phase", "result", "status"),
    [("as-found", "load/01", 200), ("as-found", "", 404), ("as-left", "load/01", 404)],
)
def test_monte_carlo_as_a_page(job, manager, phase, result, status):
    response = logged_in(manager).get(reverse("jobs:monte_carlo", args=[job.pk, phase]), {"result": result})
    assert response.status_code == status
    assert "<html" in response.text


def test_an_amendment_shows_the_results_that_the_labs_settings_changed(technician, reviewer, unprinted):
    job = issued("jjf1247-2010", technician, reviewer).job
    cmc = [{"regime": "dynamic", "from": 4000, "to": 6000, "U": 50}]
    ProcedureSettings.objects.update_or_create(pk=job.procedure_id, defaults={"cmc": cmc})

    page = page_of(workflow.start_amendment(job=job, user=technician, reason="Wrong address"), reviewer)

    assert page.context["amended"] == [
        ("CMC", "—", "Dynamic results, from 4000 kg to 6000 kg: U = 50 kg"),
        ("Vehicle full", "U = 34 kg", "U = 50 kg"),
    ]


def test_a_standard_taken_out_of_use_is_pointed_out(job, reviewer):
    assert "no longer in use" not in text_of(page_of(job, reviewer))
    Standard.objects.update(in_use=False)
    assert f"standard {Standard.objects.get()} as no longer in use" in text_of(page_of(job, reviewer))


def test_a_verification_has_advice_on_coverage_only_at_its_budgets(technician, reviewer):
    page = page_of(submitted_job("jjg781-2002", technician), reviewer)
    assert page.context["sections"][0].short
    text = text_of(page)
    assert "Covers about" in text and "is judged without U" in text
    assert "falls well short" not in text
