from django.urls import reverse

from tests.calibrations.jobs.factories import draft_job, example, type_cells, whole_answer
from tests.people import logged_in


def test_a_page_that_names_its_last_answer_gets_the_whole_state_from_what_changed(technician):
    job, client = draft_job(example(), technician), logged_in(technician)
    address = reverse("jobs:sheet", args=[job.pk, "as-found"])
    run = "vehicles.0.runs.0.mass"

    def save(state, text):
        change = {"key": run, "value": text, "base": state["cells"][run]}
        delivery = {"changes": [change], "since": state.get("answer", "")}
        return client.post(address, delivery, content_type="application/json")

    whole = save(client.get(address).json(), "5002")
    state = whole.json()
    for text in ("5004", "", "no number", "9000"):
        type_cells(job, technician, {"remarks": f"A colleague saves before {text}"})
        sent = save(state, text)
        state = whole_answer(state, sent.json())
        assert "cells" not in sent.json()
        assert len(sent.content) < len(whole.content) / 2
        expected = client.get(address).json()
        assert state | {"token": "", "answer": ""} == expected | {"token": "", "answer": ""}

    # Its answer was lost on the way, or another process gave it.
    save(state, "5006")
    assert save(state, "5006").json()["cells"][run] == "5006"
