"""Jobs with something for a reviewer to find."""

import re
from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags

from calibrations.jobs.starting import add_adjustment
from calibrations.models import Sheet
from tests.calibrations.jobs.factories import draft_job, example, submit, type_cells
from tests.people import logged_in


def many_loads(count):
    loads = [
        {
            "name": f"{n:03}",
            "nominal": 2500,
            "readings": [f"{2500 + n * 37 % 19 / 10 + d:.2f}" for d in (0, 0.12, 0.2)],
        }
        for n in range(1, count + 1)
    ]
    return example("test-load") | {"loads": loads}


def adjusted_job(record, technician, cells):
    """After the adjustment the readings are those before it, but for `cells`."""
    job = draft_job(record, technician)
    job.refresh_from_db()
    job = add_adjustment(job=job, user=technician, version=job.version)
    before = job.sheets.first().cells
    return submit(type_cells(job, technician, before | cells, phase=Sheet.Phase.AS_LEFT), technician)


def page_of(job, user):
    response = logged_in(user).get(reverse("jobs:review", args=[job.pk]))
    assert response.status_code == 200
    return response


def text_of(response):
    """What the page says, on one line."""
    return " ".join(unescape(strip_tags(re.sub(r"</(t.|dt|dd)>|<small>", r" \g<0>", response.text))).split())


def far_out():
    """One run is 14 times its limit of 120 kg out, and it rained."""
    record = example("jjf1247-2010")
    record["environment"]["bad_weather"] = True
    run = record["vehicles"][2]["runs"][3]
    record["vehicles"][2]["runs"][3] = run | {"mass": 6680} if isinstance(run, dict) else 6680
    return record
