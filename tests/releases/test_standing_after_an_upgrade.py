"""What the migrations store for each release's lab is what today's code would store."""

import json

import pytest

from tests.installation import Installation, new_database
from tests.releases.backups import BACKUPS

COMPARISON = """
import json
from datetime import date
from django.db import connection
from calibrations.certificates.models import Certificate, Reliance, Sequel
from calibrations.jobs.evaluation import evaluate_job
from calibrations.statistics.selection import Selection
from calibrations.statistics.summing import totals
from instruments.models import Instrument
from instruments.standing import STORED, refresh_standings
from weighlab.triggers import unguarded_tables

def stored():
    instruments = Instrument.objects.order_by("pk").values(*STORED)
    return list(instruments), list(Sequel.objects.order_by("pk").values())

migrated = stored()
refresh_standings(Instrument.objects.values_list("pk", flat=True))
used = {
    (each.pk, standard, sheet.record.date)
    for each in Certificate.objects.all()
    for sheet in evaluate_job(each.job)
    for standard in sheet.standard_ids
}
traced = set(Reliance.objects.values_list("certificate", "standard", "worked_on"))
counted = totals(Selection(date(2000, 1, 1), date(2099, 12, 31)))
valid = [each for each in Certificate.objects.all() if each.status == "valid"]
passed = [each for each in valid if (each.kind, each.verdict) == ("verification", "pass")]
print(json.dumps({
    "statistics": (counted["certificates"], counted["passed"]) == (len(valid), len(passed)),
    "standing": migrated == stored(),
    "traces": bool(used) and used == traced,
    "unguarded": unguarded_tables(connection),
}))
"""


@pytest.mark.process
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_due_dates_and_traces_are_right_and_still_guarded(backup, tmp_path):
    with new_database() as settings:
        lab = Installation(tmp_path, **settings)
        lab.run("restore", backup)
        assert json.loads(lab.python(COMPARISON)) == {
            "statistics": True,
            "standing": True,
            "traces": True,
            "unguarded": [],
        }
