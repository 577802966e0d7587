"""The drafts that a release left can be finished and issued."""

import json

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
