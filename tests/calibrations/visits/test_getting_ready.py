"""A visit's jobs, and its loading list."""

import pytest

from calibrations.jobs.starting import start_job
from calibrations.jobs.workflow import cancel_job
from calibrations.models import Job
from calibrations.procedures import PROCEDURES
from calibrations.visits.gaps import clashes_and_gaps
from calibrations.visits.loading import loading_list
from calibrations.visits.papers import loading_list_html, papers_pdf
from calibrations.visits.plan import Plan
from calibrations.visits.preparing import prepare_jobs
from instruments.models import Standard
from tests.calibrations.authority.factories import authorise
from tests.calibrations.certificates.factories import text_of
from tests.calibrations.jobs.factories import cells_of, example, register_standards, type_cells
from tests.calibrations.visits.factories import day, make_visit, order_of, scale
from tests.instruments.factories import make_instrument, make_vehicle, make_weights
from tests.readers import assert_same_in_all_readers


def truck_scale(maximum, **fields):
    characteristics = {"max": str(maximum), "d": "10", "min": "200", "class": "III", "supports": 4}
    return make_instrument(PROCEDURES["jjg539-2016"].kind.id, characteristics, **fields)


def standards_in(job):
    return [int(text) for key, text in sorted(cells_of(job).items()) if key.startswith("standards.") and text]


def gaps_of(visit):
    return [each.text.en for each in clashes_and_gaps(Plan.of(visit))]


def lines_of(visit):
    return [(line.standard.serial, line.nominal, line.count) for line in loading_list(visit).lines]


@pytest.fixture
def sets(db):
    pieces = {"BIG": [(1000, 30)], "MORE": [(1000, 20)], "SMALL": [(20, 50)]}
    return [make_weights(pieces=each, serial=serial) for serial, each in pieces.items()]


def test_new_jobs_get_only_the_sets_that_their_loads_take(technician, sets):
    big, more, small = sets
    orders = [order_of(truck_scale(20000)), order_of(truck_scale(40000))]
    visit = make_visit(technician, 3, 4, standards=sets, orders=orders)
    assert prepare_jobs(visit=visit, user=technician) == []

    light, heavy = visit.drafts()
    assert [standards_in(light), standards_in(heavy)] == [[big.pk, small.pk], [big.pk, more.pk, small.pk]]
    assert gaps_of(visit) == []
    assert lines_of(visit)[:2] == [("BIG", 1000, 30), ("MORE", 1000, 10)]

    versions = [job.version for job in visit.drafts()]
    prepare_jobs(visit=visit, user=technician)
    assert [job.version for job in visit.drafts()] == versions
    cancel_job(job=heavy, user=technician, version=versions[1], reason="停产")
    assert [line[:2] for line in lines_of(visit)] == [("BIG", 1000), ("SMALL", 20)]
    assert lines_of(visit)[0][2] == 20
    assert loading_list(visit).others == [more]


@pytest.mark.parametrize("procedure_id", PROCEDURES)
def test_every_procedure_takes_its_equipment(technician, procedure_id):
    data = example(procedure_id)
    register_standards(data)
    order = order_of(scale(procedure_id), procedure_id=procedure_id)
    standards, truck = list(Standard.objects.all()), make_vehicle()
    visit = make_visit(technician, standards=standards, vehicles=[truck], orders=[order])
    assert prepare_jobs(visit=visit, user=technician) == []

    cells = cells_of(visit.drafts().get())
    named = {int(text) for key, text in cells.items() if key.endswith("._standard") and text}
    assert named == {each.pk for each in standards}
    assert (str(truck.pk) == cells.get("vehicles.0._vehicle")) == procedure_id.startswith(
        ("jjf1212", "jjg907")
    )
    assert bool(lines_of(visit)) == ("weights" in data)
    assert "装车清单" in loading_list_html(visit)


def test_choices_and_readings_are_left_alone_and_their_gaps_shown(technician, sets):
    big, more, _small = sets
    chosen, begun = (
        start_job(instrument=truck_scale(20000), procedure_id="jjg539-2016", user=technician)
        for _ in range(2)
    )
    type_cells(chosen, technician, {"standards.0._standard": str(more.pk)})
    type_cells(begun, technician, {"static.zero.reading.I": "200"})
    before, visit = (
        cells_of(begun),
        make_visit(technician, standards=[big], orders=[chosen.order, begun.order]),
    )
    prepare_jobs(visit=visit, user=technician)

    assert (standards_in(chosen), cells_of(begun)) == ([more.pk], before)
    assert gaps_of(visit) == [f"Job {chosen} names 砝码 MORE, which this visit does not take."]
    assert lines_of(visit) == [("MORE", 1000, 20)]
    assert "neither the job nor the visit names a weight set" in loading_list_html(visit)


def test_an_instrument_that_cannot_start_stops_no_other_and_is_named(technician, sets):
    good = truck_scale(20000)
    retired = truck_scale(20000, customer=good.customer, in_use=False, serial="OLD")
    asked = order_of(truck_scale(20000, serial="ASKED"), state="requested")
    visit = make_visit(technician, standards=sets, orders=[order_of(retired, good), asked])
    [refusal] = prepare_jobs(visit=visit, user=technician)

    assert "OLD" in refusal.en
    assert [job.instrument for job in Job.objects.all()] == [good]
    assert "所需砝码未计入：示例衡器 ASKED、示例衡器 OLD" in loading_list_html(visit)


def test_someone_in_the_crew_must_be_authorised_to_the_last_day(technician, manager):
    authorise(manager, technician, "jjg539-2016", last=3)
    assert gaps_of(make_visit(technician, 1, orders=[order_of(scale())])) == []
    assert gaps_of(make_visit(technician, 3, 4, orders=[order_of(scale())])) == [
        f"Nobody in the crew is a technician who may work to JJG 539—2016 on {day(4)}."
    ]


@pytest.mark.process
def test_the_loading_list_and_the_field_forms_are_one_pdf(technician, sets):
    orders = [order_of(truck_scale(20000, serial="QC-1")), order_of(truck_scale(80000, serial="QC-2"))]
    visit = make_visit(technician, standards=sets, orders=orders, note="<b>东门</b>进")
    prepare_jobs(visit=visit, user=technician)
    pdf = papers_pdf(visit, "https://lab.example/")

    listed, forms = text_of(pdf).split("归还核对人")
    assert all(part in listed for part in ("<b>东门</b>进", "51000", "准备替代物", "每级 1 kg"))
    assert forms.index("QC-1") < forms.index("QC-2")
    assert_same_in_all_readers(pdf)
