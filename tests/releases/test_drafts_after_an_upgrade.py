"""The drafts that a release left can be finished and issued."""

import json
from pathlib import Path

import pytest

from tests.installation import Installation, new_database

FINISH = """
import json
from calibrations.models import Job
from tests.calibrations.certificates.factories import approve, confirm_tables, text_of
from tests.calibrations.jobs.factories import cells_of, submit, type_cells
from weighlab.models import User

reviewer, issued = User.objects.get(username="reviewer"), []
drafts = list(Job.objects.filter(state="draft").order_by("pk"))
for job in drafts:
    if job.sheets.count() == 2:
        # It was left with one mistyped reading, and with those after the adjustment still to take.
        mended = {key: "800" for key, text in cells_of(job).items() if text == "8,00"}
        type_cells(job, job.technician, mended, reason="录入有误")
        type_cells(job, job.technician, cells_of(job), phase="as-left", reason="调整后重测")
    if job.procedure.verification:
        confirm_tables(job.procedure_id)
    certificate = approve(submit(job, job.technician), reviewer)
    issued.append([job.procedure_id, certificate.verdict, certificate.number in text_of(certificate.pdf)])
print(json.dumps(issued))
"""


def test_every_draft_of_the_first_release_is_issued(upgraded):
    issued = json.loads(upgraded.python(FINISH))

    assert issued == [
        ["jjf1247-2010", "", True],
        ["jjf1212-2023", "", True],
        ["jjf1212-2008", "", True],
        ["jjg907-2006", "pass", True],
        ["jjg781-2002", "pass", True],
        ["test-load", "", True],
        ["jjf1247-2010", "", True],
    ]


FINISH_ALL = """
import json
from calibrations.models import Job
from tests.calibrations.certificates.factories import approve, confirm_tables
from tests.calibrations.jobs.factories import cells_of, submit, type_cells
from weighlab.models import User

reviewer, issued = User.objects.get(username="reviewer"), []
jobs = list(Job.objects.filter(state__in=Job.OPEN).order_by("pk"))
for job in jobs:
    if job.state == "draft":
        # One of a batch was left with its set-up alone. It gets the readings of the first.
        first = next(each for each in jobs if each.order_id == job.order_id)
        unread = {key: text for key, text in cells_of(first).items() if key not in cells_of(job)}
        job = submit(type_cells(job, job.technician, unread, reason="补录"), job.technician)
    if job.procedure.verification:
        confirm_tables(job.procedure_id)
    issued.append([job.procedure_id, approve(job, reviewer).verdict])
print(json.dumps(issued))
"""


@pytest.mark.process
@pytest.mark.parametrize("release", ["1.1.0", "1.1.1"])
def test_every_open_job_of_a_later_release_is_issued(release, tmp_path):
    with new_database() as settings:
        lab = Installation(tmp_path, **settings)
        lab.run("restore", Path(__file__).with_name(f"{release}.zip"), "--nothing-since")
        issued = json.loads(lab.python(FINISH_ALL))

    assert len(issued) == 13
    assert [each for each in issued if each[1]] == [
        ["jjg907-2006", "pass"],
        ["jjg907-2006", "pass"],
        ["jjg781-2002", "pass"],
        ["jjg539-2016", "pass"],
    ]
