"""A backup made by each release opens whole in this version. Its files are never regenerated.

A release adds VERSION.zip, a backup of a small invented lab with a draft of every procedure, and
VERSION.json, which is what SUMMARY printed for it. The keys in a backup were made for it alone,
and from 1.2.0 on they are sealed under VERSION.code.
"""

import json

import pytest

from tests.installation import Installation, new_database
from tests.releases.backups import BACKUPS, recovery_code_of

SUMMARY = """
import hashlib, json
from calibrations.certificates.models import Certificate
from calibrations.jobs.evaluation import evaluate_job
from calibrations.metrology.rounding import round_at, telling_place, written
from calibrations.models import Job
from calibrations.procedures import evaluate
from weighlab.models import AuditEntry

def error(result):
    # At the place of its own U, or finer beside its limit, whatever decimals its table has today.
    place = result.place if result.limit is None else telling_place(result.error, result.limit, result.place)
    return written(round_at(result.error, place))

def figures(evaluation):
    return {key: [error(result), result.shown["U"]] for key, result in evaluation.results.items()}

print(json.dumps({
    "jobs": [
        [job.procedure_id, job.state, figures(sheet.evaluation), sorted(sheet.draft.refused),
         sorted(set(sheet.sheet.cells) - set(sheet.draft.layout.places))]
        for job in Job.objects.order_by("pk") for sheet in evaluate_job(job)
    ],
    "certificates": [
        [each.number, each.status, hashlib.sha256(each.pdf).hexdigest(),
         figures(evaluate(each.snapshot["measurements"][0]["record"]))]
        for each in Certificate.objects.order_by("pk")
    ],
    "audit entries": AuditEntry.objects.exclude(subject_type="weighlab.restore").count(),
}))
"""


def test_there_is_a_backup_to_restore():
    assert BACKUPS


@pytest.mark.process
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_opens_with_its_drafts_and_certificates(backup, tmp_path):
    with new_database() as settings:
        lab = Installation(tmp_path, **settings, **recovery_code_of(backup))
        lab.run("restore", backup)
        summary = json.loads(lab.python(SUMMARY))

    assert summary == json.loads(backup.with_suffix(".json").read_text(encoding="utf-8"))


PAGES = """
import json
from django.apps import apps
from django.test import Client
from weighlab.models import User

client, opened = Client(), {}
client.force_login(User.objects.get(username="manager"), "django.contrib.auth.backends.ModelBackend")
for name in ("calibrations.Order", "visits.Visit", "standard_checks.Check"):
    rows = apps.get_model(name).objects.all()
    opened[name] = sum(client.get(each.get_absolute_url()).status_code == 200 for each in rows)
print(json.dumps(opened))
"""


@pytest.mark.process
def test_the_orders_visits_and_checks_of_a_backup_open(tmp_path):
    with new_database() as settings:
        lab = Installation(tmp_path, WEIGHLAB_HOSTS="testserver", **settings)
        lab.run("restore", BACKUPS[0].with_name("1.2.0.zip"))
        opened = json.loads(lab.python(PAGES))

    assert opened == {"calibrations.Order": 39, "visits.Visit": 4, "standard_checks.Check": 17}
