"""What the tests do inside a lab's own process, since installed packages are found when it starts."""

import json
import re
from html import unescape

from django.test import Client
from django.urls import reverse

from calibrations.certificates.models import Certificate
from calibrations.models import Job, ProcedureSettings
from instruments.models import Contact
from tests import strict_templates
from tests.calibrations.certificates.factories import issued, text_of
from tests.calibrations.jobs.factories import draft_job, example, submitted_job
from tests.people import logged_in, make_user
from weighlab.models import Lab, User

strict_templates.install()

# These take long, and have nothing to do with one procedure.
_NOT_VISITED = re.compile(
    r"/(static|help|validation|login|lab)/|/import/|/new/$|/procedures/(jj|test-load)|[?&]sort=|/preview"
)


def start_work():
    """A certificate, a job under review and a draft. Prints the certificate's text and the pages."""
    Lab.objects.create(pk=1, name="示例计量测试所", address="示例路 1 号", public_url="https://lab.example")
    technician = make_user("technician", "technician")
    reviewer = make_user("reviewer", "reviewer")
    make_user("everything", "technician", "reviewer", "manager")
    ProcedureSettings.objects.create(pk="example-block", cmc=[{"U": "0.01"}])
    agreed = {"conformity": {"rule": "guard-band", "tolerance": 50}}
    certificate = issued(example("example-block") | agreed, technician, reviewer)
    submitted_job("example-block", technician)
    draft_job("example-block", technician)
    Contact.objects.create(
        customer=certificate.customer, name="示例联系人", user=make_user("contact", "customer")
    )
    print(json.dumps({"pdf": text_of(certificate.pdf), "pages": _pages()}))


def go_on_without_the_package():
    """Prints every page, and the answers to what staff may still try."""
    client, certificate = logged_in(User.objects.get(username="everything")), Certificate.objects.get()
    draft, instrument = Job.objects.get(state="draft"), certificate.instrument
    pages = _pages()
    editing = reverse("registry:edit_instrument", args=[instrument.pk])
    hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', pages[editing][1])
    edited = {name: unescape(value) for name, value in hidden} | {
        "name": "改名的配重块",
        "serial": instrument.serial,
        "in_use": "on",
    }
    answers = {
        "save": client.get(f"/jobs/{draft.pk}/sheets/as-found/", headers={"Accept": "application/json"}),
        "submit": client.post(f"/jobs/{draft.pk}/submit/", {"version": draft.version}),
        "amend": client.post(reverse("certificates:amend", args=[1]), {"reason": "更正"}, follow=True),
        "cancel": client.post(f"/jobs/{draft.pk}/cancel/", {"version": draft.version, "reason": "不再做"}),
        "edit": client.post(editing, edited),
    }
    instrument.refresh_from_db()
    found = {
        "pages": pages,
        "answers": {name: _shown(answer) for name, answer in answers.items()},
        "states": [job.state for job in Job.objects.order_by("pk")],
        "instrument": [instrument.name, instrument.characteristics],
    }
    print(json.dumps(found))


def _pages():
    """Every page that links lead to, for staff, for the customer and for the public, by address."""
    certificate = Certificate.objects.get()
    staff, contact = (logged_in(User.objects.get(username=name)) for name in ("everything", "contact"))
    searches = [f"/search/?q={text}" for text in (certificate.number, certificate.serial)]
    return (
        _follow_links(staff, ["/", "/capability/?procedure=example-block", *searches])
        | _follow_links(contact, [reverse("portal:home")])
        | _follow_links(Client(), [reverse("public_check", args=[certificate.token])], only_these=True)
    )


def _follow_links(client, addresses, only_these=False):
    pages = {}
    while addresses:
        address = addresses.pop()
        if address not in pages and not _NOT_VISITED.search(address):
            pages[address] = _status, text = _shown(client.get(address, follow=True))
            addresses += [] if only_these else map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', text))
    return pages


def _shown(response):
    if response["Content-Type"] == "application/json" and not response.streaming:
        return response.status_code, json.dumps(response.json(), ensure_ascii=False)
    return response.status_code, response.text if "text/html" in response["Content-Type"] else ""
