"""A job with a story: it follows a failing one that was cancelled, and one of its runs was retyped."""

from calibrations.demo.workshop import Data, Site, Workshop
from calibrations.jobs.replaced import questions
from calibrations.jobs.saving import open_sheet
from calibrations.models import Sheet

_RUN = "vehicles.0.runs.2.groups.0"


def try_until_it_passes(lab: Workshop, site: Site) -> None:
    lab.cancel(lab.draft(site, _with_a_failing_run(lab, site, 300)), "引道积水，清理后重新检定。")
    record = _with_a_failing_run(lab, site, 200)
    job = lab.draft(site, record)
    lab.enter(job, {_RUN: f"{record['vehicles'][0]['runs'][2]['groups'][0] - 200:f}"})
    (question,) = questions(open_sheet(job.pk, Sheet.Phase.AS_FOUND))
    lab.enter(job, {question["key"]: "车辆在秤台上制动，已重新称量。"})
    lab.submit(job)


def _with_a_failing_run(lab: Workshop, site: Site, excess: int) -> Data:
    record = lab.measure(site, dynamic=(excess - 200) / 1000)
    record["vehicles"][0]["runs"][2]["groups"][0] += excess
    return record
