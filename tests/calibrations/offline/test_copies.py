"""What the server gives a browser to keep."""

import pytest

from tests.calibrations.jobs.factories import new_job, submitted_job, type_cells
from tests.people import logged_in, make_user


def listed(user, query):
    return {job["id"]: job for job in logged_in(user).get(f"/offline/jobs/?{query}").json()["jobs"]}


def test_only_drafts_are_listed_and_a_change_shows_in_the_stamp(technician):
    mine, sent = new_job("test-load", technician), submitted_job("test-load", technician)
    colleagues = new_job("test-load", make_user("other", "technician"))

    assert list(listed(technician, f"ids={colleagues.pk},{sent.pk}")) == [colleagues.pk]
    (before,) = listed(technician, "mine").values()
    type_cells(mine, technician, {"place": "二号井"})

    assert listed(technician, "mine")[mine.pk]["stamp"] != before["stamp"]


@pytest.mark.parametrize("ids", ["", "x,,-1", "9" * 40, "²"])
def test_what_is_no_job_number_names_no_job(technician, ids):
    new_job("test-load", technician)

    assert listed(technician, f"ids={ids}") == {}


def test_a_copy_neither_shows_nor_uses_up_a_message(technician):
    job, client = new_job("test-load", technician), logged_in(technician)
    client.post(f"/jobs/{job.pk}/submit/", {"version": job.version})

    for address in (f"/jobs/{job.pk}/sheets/as-found/steps/?copy", "/offline/?copy"):
        copy = client.get(address)
        assert (copy.status_code, "cannot be submitted" in copy.text) == (200, False)

    assert "cannot be submitted" in client.get("/").text
