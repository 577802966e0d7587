"""A standard is traced by the day of the sheet that used it."""

from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection

from calibrations.certificates.models import Reliance
from calibrations.jobs.starting import add_adjustment
from calibrations.pages.registry.reliance import PeriodForm, relying_on
from instruments.models import Standard
from tests.calibrations.certificates.factories import approve, confirm_tables
from tests.calibrations.home.rows import day
from tests.calibrations.jobs.factories import cells_of, draft_job, example, submit, type_cells
from tests.calibrations.registry.test_reliance import exported
from tests.instruments.factories import make_control
from tests.people import logged_in
from weighlab.triggers import AppendOnly

pytestmark = pytest.mark.usefixtures("unprinted")


@pytest.fixture
def adjusted(technician, reviewer):
    """The weights served on both days, and each day had a control instrument of its own."""
    record = example("jjg907-2006") | {"date": str(day(-9))}
    job = draft_job(record, technician)
    cells, control = cells_of(job), record["control"]
    second = make_control(control["class"], control.get("max", 60000), control["e"], control.get("mpe"))
    add_adjustment(job=job, user=technician, version=job.version)
    first = Standard.objects.exclude(pk=second.pk).get(kind="control")
    [key] = (key for key, text in cells.items() if key.endswith("._standard") and text == str(first.pk))
    changed = {"date": str(day(-2)), key: str(second.pk)}
    type_cells(job, technician, cells | changed, phase="as-left")
    confirm_tables(job.procedure_id)
    certificate = approve(submit(job, technician), reviewer)
    return SimpleNamespace(
        certificate=certificate, first=first, second=second, weights=Standard.objects.get(kind="weights")
    )


def days_found(standard):
    periods = {days: PeriodForm({"since": str(day(days)), "until": str(day(days))}) for days in (-9, -5, -2)}
    return [days for days, period in periods.items() if relying_on(standard, period)]


def check(adjusted):
    standards = (adjusted.first, adjusted.second, adjusted.weights)
    assert [days_found(each) for each in standards] == [[-9], [-2], [-9, -2]]
    assert list(relying_on(adjusted.weights, PeriodForm({}))) == [adjusted.certificate]


def test_each_standard_has_the_days_on_which_it_served(adjusted, technician):
    check(adjusted)
    [row] = exported(logged_in(technician), adjusted.first)
    assert row["Date of the work"].date() == day(-9)


def test_the_migration_corrects_traces_that_all_have_the_last_day(adjusted):
    migration = import_module("calibrations.certificates.migrations.0013_correct_traces")
    editor = connection.schema_editor()
    connection.check_constraints()
    AppendOnly("certificates_reliance").database_backwards("certificates", editor)
    Reliance.objects.filter(worked_on=day(-9)).exclude(standard=adjusted.first).delete()
    Reliance.objects.update(worked_on=day(-2))
    assert days_found(adjusted.first) == [-2]

    migration.correct(apps, editor)
    check(adjusted)
