"""Every route against every role, an anonymous visitor and another customer."""

from copy import deepcopy

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from calibrations.controlled_forms.models import ControlledForm
from instruments.models import Standard
from tests.calibrations.api.clients import ROOT, Caller
from tests.calibrations.attachments.factories import attached
from tests.calibrations.authority.factories import authorise
from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.earlier.factories import earlier_in_the_portal
from tests.calibrations.jobs.factories import draft_job, submitted_job
from tests.calibrations.letterhead.factories import make_mark, make_standard, make_statement
from tests.calibrations.restored.factories import brought_back_like
from tests.calibrations.standard_checks.factories import checked
from tests.calibrations.visits.factories import make_visit
from tests.instruments.factories import make_contact, make_vehicle
from tests.people import logged_in

TECHNICIAN, REVIEWER, MANAGER = {"technician"}, {"reviewer"}, {"manager"}
STAFF = TECHNICIAN | REVIEWER | MANAGER
OWNER = {"customer"}
CUSTOMERS = OWNER | {"other customer"}
PUBLIC = STAFF | CUSTOMERS | {"anonymous"}


def registry(kind):
    return {
        f"registry:{kind}s": (STAFF,),
        f"registry:new_{kind}": (STAFF,),
        f"registry:{kind}": (STAFF, kind),
        f"registry:edit_{kind}": (STAFF, kind),
        f"registry:delete_{kind}": (STAFF, kind),
        f"registry:import_{kind}s": (STAFF,),
        f"registry:{kind}s_template": (STAFF,),
        f"registry:{kind}s_words": (STAFF,),
        f"registry:confirm_{kind}s": (STAFF,),
    }


# Who gets in, then the arguments: keys of `things`, or literal text.
ROUTES = {
    "health": (PUBLIC,),
    "setup": (set(), "not-the-token"),
    "login": (PUBLIC,),
    "logout": (PUBLIC,),
    "set_language": (PUBLIC,),
    "password_reset": (PUBLIC,),
    "password_set": (PUBLIC, "MQ", "not-the-token"),
    "password_change": (STAFF | CUSTOMERS,),
    "public_check": (PUBLIC, "token"),
    **{f"help:{guide}": (PUBLIC,) for guide in ("index", "customer", "glossary")},
    **{f"help:{guide}": (STAFF,) for guide in ("manager", "technician", "reviewer")},
    "help:reference": (STAFF, "importing"),
    "help:image": (PUBLIC, "zh", "portal"),
    "home": (STAFF | CUSTOMERS,),
    "search": (STAFF,),
    "export_reliance": (STAFF, "standard"),
    "export_scale_reliance": (STAFF, "certificate"),
    "verified_scales": (TECHNICIAN,),
    "capability": (STAFF,),
    "clock": (MANAGER,),
    "restore": (MANAGER,),
    "brought_back_pdf": (STAFF, "brought back"),
    "portal_brought_back_pdf": (OWNER, "brought back"),
    **{f"statistics:{page}": (STAFF,) for page in ("overview", "certificates", "instruments")},
    "validation:report": (STAFF,),
    "validation:pdf": (STAFF,),
    "lab:audit": (STAFF,),
    # These two exist only under `serve`'s own HTTPS, and are public there.
    **{f"https:{name}": (set(),) for name in ("trust", "authority")},
    **{f"https:{name}": (PUBLIC,) for name in ("probe", "arrive")},
    "https:overview": (MANAGER,),
    "backups": (MANAGER,),
    "unsent_mail": (MANAGER,),
    "recovery_code": (MANAGER,),
    "lab:profile": (MANAGER,),
    "lab:users": (MANAGER,),
    "lab:new_user": (MANAGER,),
    "lab:user": (MANAGER, "user"),
    "lab:user_link": (MANAGER, "user"),
    **registry("customer"),
    **registry("instrument"),
    **registry("standard"),
    **registry("vehicle"),
    "registry:customer_matches": (STAFF,),
    "registry:merge_customer": (STAFF, "customer"),
    "registry:merge_instrument": (STAFF, "instrument"),
    "registry:forget_former_name": (STAFF, "former name"),
    "registry:new_contact": (STAFF, "customer"),
    "registry:edit_contact": (STAFF, "contact"),
    "registry:delete_contact": (STAFF, "contact"),
    "registry:invite": (STAFF, "contact"),
    "registry:revoke": (STAFF, "contact"),
    "registry:end_history": (STAFF, "instrument", "calibration"),
    "registry:resume_history": (STAFF, "instrument", "calibration"),
    "registry:hand_over": (STAFF, "instrument"),
    "registry:new_standard_certificate": (STAFF, "standard"),
    "registry:edit_standard_certificate": (STAFF, "standard certificate"),
    "registry:delete_standard_certificate": (STAFF, "standard certificate"),
    "registry:copy_instrument": (STAFF, "instrument"),
    "checks:list": (STAFF,),
    "checks:rules": (STAFF,),
    "checks:record": (STAFF, "standard", "drift"),
    "checks:history": (STAFF, "standard"),
    "checks:detail": (STAFF, "check"),
    "checks:confirm": (REVIEWER | MANAGER, "check"),
    "checks:void": (STAFF, "check"),
    "checks:next_date": (REVIEWER | MANAGER, "check"),
    "past:list": (STAFF,),
    "past:add": (STAFF, "instrument"),
    "past:add_files": (STAFF,),
    "past:edit": (STAFF, "earlier"),
    "past:delete": (STAFF, "earlier"),
    "past:file": (STAFF, "earlier"),
    "past:portal_file": (OWNER, "earlier"),
    "past:settings": (MANAGER,),
    "jobs:several": (TECHNICIAN,),
    "orders:of_job": (STAFF, "draft"),
    "orders:list": (STAFF,),
    "orders:new": (STAFF,),
    **{
        f"orders:{name}": (STAFF, "order")
        for name in ("order", "edit", "accept", "decline", "cancel", "form", "trail")
    },
    "orders:start": (TECHNICIAN, "order"),
    "jobs:take": (TECHNICIAN, "draft"),
    "jobs:opened": (REVIEWER,),
    "procedures:list": (STAFF,),
    "procedures:detail": (STAFF, "jjg907-2006"),
    "procedures:confirm": (MANAGER, "jjg907-2006"),
    "procedures:correct": (MANAGER, "jjg907-2006", "lanes"),
    "procedures:basis": (MANAGER, "test-load"),
    "procedures:signatories": (MANAGER, "test-load"),
    "procedures:cmc": (MANAGER, "test-load"),
    "procedures:components": (MANAGER, "test-load"),
    "authorisations:list": (STAFF,),
    "authorisations:new": (MANAGER,),
    "authorisations:change": (MANAGER, "authorisation"),
    "letterhead:new_standard": (MANAGER, "test-load"),
    "letterhead:standard": (MANAGER, "test-load", "measurement standard"),
    "certificates:new_controlled_form": (MANAGER,),
    "certificates:controlled_form": (MANAGER, "controlled form"),
    "letterhead:new_mark": (MANAGER,),
    "letterhead:mark": (MANAGER, "mark"),
    "letterhead:new_statement": (MANAGER,),
    "letterhead:statement": (MANAGER, "statement"),
    **{f"visits:{name}": (STAFF,) for name in ("calendar", "ical", "new", "new_outlook")},
    **{f"visits:{name}": (STAFF, "visit") for name in ("detail", "edit", "edit_outlook", "cancel", "papers")},
    "visits:prepare": (TECHNICIAN, "visit"),
    "offline:start": (TECHNICIAN,),
    "offline:jobs": (TECHNICIAN,),
    "offline:ended": (PUBLIC,),
    "offline:worker": (PUBLIC,),
    "jobs:list": (STAFF,),
    "jobs:new": (TECHNICIAN,),
    "jobs:import": (TECHNICIAN,),
    "jobs:detail": (STAFF, "draft"),
    "jobs:trail": (STAFF, "draft"),
    "jobs:record": (STAFF, "draft", "as-found"),
    "jobs:receipt": (TECHNICIAN, "draft"),
    "jobs:wizard": (TECHNICIAN, "draft", "as-found"),
    "jobs:step": (TECHNICIAN, "draft", "as-found", "loads"),
    "jobs:sheet": (TECHNICIAN, "draft", "as-found"),
    "jobs:sheet_file": (TECHNICIAN, "draft", "as-found"),
    "jobs:variants": (TECHNICIAN, "draft", "as-found"),
    "jobs:add_adjustment": (TECHNICIAN, "draft"),
    "jobs:remove_adjustment": (TECHNICIAN, "draft"),
    "jobs:submit": (TECHNICIAN, "draft"),
    "jobs:cancel": (TECHNICIAN | MANAGER, "draft"),
    "jobs:take_back": (TECHNICIAN, "submitted"),
    "jobs:review": (STAFF, "submitted"),
    "jobs:monte_carlo": (STAFF, "submitted", "as-found"),
    "jobs:check": (REVIEWER, "submitted"),
    "jobs:return": (REVIEWER, "submitted"),
    "attachments:job": (STAFF, "draft"),
    "attachments:add": (STAFF, "instrument-kind", "instrument"),
    "attachments:rename": (TECHNICIAN, "attachment"),
    "attachments:remove": (TECHNICIAN, "attachment"),
    "attachments:original": (STAFF, "attachment"),
    "attachments:preview": (STAFF, "attachment"),
    "attachments:thumbnail": (STAFF, "attachment"),
    "certificates:approve": (REVIEWER, "submitted"),
    "certificates:field_form": (STAFF, "draft"),
    "certificates:preview": (STAFF, "submitted"),
    "certificates:list": (STAFF,),
    "certificates:labels": (STAFF,),
    "certificates:detail": (STAFF, "certificate"),
    "certificates:pdf": (STAFF, "certificate"),
    "certificates:dcc": (STAFF, "certificate"),
    "certificates:raw_record": (STAFF, "certificate"),
    "certificates:amend": (STAFF, "certificate"),
    "certificates:withdraw": (REVIEWER | MANAGER, "certificate"),
    "certificates:settings": (MANAGER,),
    "certificates:signature": (STAFF,),
    "portal:home": (CUSTOMERS,),
    "portal:instruments": (CUSTOMERS,),
    "portal:instrument": (OWNER, "instrument"),
    "portal:certificate": (OWNER, "certificate"),
    "portal:pdf": (OWNER, "certificate"),
    "portal:dcc": (OWNER, "certificate"),
    "portal:zip": (CUSTOMERS,),
    "portal:request": (CUSTOMERS,),
    "portal:orders": (CUSTOMERS,),
    **{
        f"portal:{name}": (OWNER, "order")
        for name in ("order", "order_certificates", "order_form", "withdraw_request")
    },
    "tokens:list": (STAFF | CUSTOMERS,),
    "tokens:revoke": (TECHNICIAN | MANAGER, "api token"),
    **{f"api:{name}": (PUBLIC,) for name in ("api-root", "openapi-json", "openapi-view", "record-schema")},
}


def api_registry(kind, key, list_readers=STAFF, readers=STAFF):
    return {
        f"api:{kind}s": ({"GET": list_readers, "POST": STAFF},),
        f"api:{kind}": ({"GET": readers, "PATCH": STAFF, "DELETE": STAFF}, key),
    }


# Whose token gets in with each method, then the arguments. No other method is taken.
API_ROUTES = {
    **api_registry("customer", "customer"),
    **api_registry("contact", "contact"),
    **api_registry("instrument", "instrument", STAFF | CUSTOMERS, STAFF | OWNER),
    **api_registry("standard", "standard"),
    **api_registry("standard-certificate", "standard certificate"),
    **api_registry("vehicle", "vehicle"),
    "api:verified-scales": ({"GET": STAFF},),
    "api:deletions": ({"GET": STAFF},),
    "api:orders": ({"GET": STAFF | CUSTOMERS, "POST": STAFF},),
    "api:order": ({"GET": STAFF | OWNER}, "order"),
    "api:jobs": ({"GET": STAFF, "POST": TECHNICIAN},),
    "api:job": ({"GET": STAFF}, "draft"),
    "api:certificates": ({"GET": STAFF | CUSTOMERS},),
    **{
        f"api:certificate{part}": ({"GET": STAFF | OWNER}, "certificate")
        for part in ("", "-pdf", "-dcc", "-record", "-results")
    },
    "api:procedures": ({"GET": STAFF},),
    "api:evaluate": ({"POST": STAFF},),
}
QUERIES = {"jobs:monte_carlo": "?result=load/01", "portal:zip": "?all=1"}


def route_names(resolver, namespace=""):
    for route in resolver.url_patterns:
        if isinstance(route, URLResolver):
            yield from route_names(route, f"{namespace}{route.namespace}:" if route.namespace else namespace)
        else:
            yield f"{namespace}{route.name}"


def test_the_table_has_every_route():
    assert sorted(route_names(get_resolver())) == sorted(ROUTES | API_ROUTES)


@pytest.fixture
def things(technician, reviewer, manager, unprinted, settings):
    settings.EMAIL_ENABLED = True
    certificate, standard = issued(small_record(), technician, reviewer), Standard.objects.get()
    contact = make_contact(certificate.customer, login=True)
    draft = draft_job(small_record(), technician)
    users = {"technician": technician, "reviewer": reviewer, "manager": manager, "customer": contact.user}
    return users | {"other customer": make_contact(login=True).user, "anonymous": None}, {
        "user": technician.pk,
        "customer": certificate.customer_id,
        "contact": contact.pk,
        "former name": certificate.customer.former_names.create(name="旧名").pk,
        "instrument": certificate.instrument_id,
        "standard": standard.pk,
        "standard certificate": standard.certificates.get().pk,
        "check": checked(standard, technician).pk,
        "vehicle": make_vehicle().pk,
        "earlier": earlier_in_the_portal(certificate.instrument, manager).pk,
        "brought back": brought_back_like(certificate).pk,
        "draft": draft.pk,
        "order": certificate.job.order_id,
        "attachment": attached(draft, technician).pk,
        "instrument-kind": "instrument",
        "submitted": submitted_job(small_record(), technician).pk,
        "certificate": certificate.pk,
        "measurement standard": make_standard(manager).pk,
        "authorisation": authorise(manager, technician, "cg18-4").pk,
        "controlled form": ControlledForm.objects.create(form="raw-record", number="JL-01").pk,
        "mark": make_mark(manager).pk,
        "statement": make_statement(manager).pk,
        "visit": make_visit(technician).pk,
        "token": certificate.token,
        "api token": technician.api_tokens.create(name="ERP", sha256="0").pk,
    }


def answer(client, method, address):
    """Whatever the request changes is undone, so each meets the same lab with the same login."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        response = getattr(client, method)(address)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def is_turned_away(response):
    return response.status_code in (403, 404) or response.get("Location", "").startswith("/login/?next=")


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("visitor", sorted(PUBLIC))
def test_each_route_admits_only_those_in_the_table(visitor, things):
    users, keys = things
    client, wrong = logged_in(users[visitor]) if users[visitor] else Client(), []
    for name, (admitted, *arguments) in ROUTES.items():
        address = reverse(name, args=[keys.get(key, key) for key in arguments]) + QUERIES.get(name, "")
        responses = [answer(client, method, address) for method in ("get", "post")]
        # A method that the view does not take says nothing either way.
        turned_away = {is_turned_away(response) for response in responses if response.status_code != 405}
        if turned_away != {visitor not in admitted}:
            wrong.append((name, [response.status_code for response in responses]))
    assert wrong == []


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("visitor", sorted(PUBLIC))
def test_each_api_route_admits_only_the_tokens_in_the_table(visitor, things, settings):
    settings.API_RATE = 10**6
    users, keys = things
    wrong = []
    for read_only in (False, True):
        caller = users[visitor] and Caller(users[visitor], read_only=read_only)
        for name, (admitted, *arguments) in API_ROUTES.items():
            address = reverse(name, args=[keys[key] for key in arguments])
            for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
                with transaction.atomic():
                    path = address.removeprefix(ROOT)
                    response = caller.send(method, path, {}) if caller else Client().generic(method, address)
                    transaction.set_rollback(True)
                writes = method != "GET" and name != "api:evaluate"
                if method not in admitted:
                    expected = {405}
                elif visitor in admitted[method] and not (read_only and writes):
                    expected = {200, 204, 409, 422}
                else:
                    expected = {403, 404} if caller else {401}
                if response.status_code not in expected:
                    wrong.append((name, method, read_only, response.status_code))
    assert wrong == []


@pytest.mark.usefixtures("unprinted")
def test_another_customer_sees_nothing_of_the_first_on_any_page_open_to_them(things):
    users, _keys = things
    secrets = (small_record()["customer"]["name"], small_record()["item"]["name"])

    def pages(user):
        responses = [
            logged_in(user).get(reverse(name))
            for name in ("portal:home", "portal:instruments", "portal:request", "portal:orders")
        ]
        return "".join(response.text for response in responses)

    assert all(secret in pages(users["customer"]) for secret in secrets)
    assert not any(secret in pages(users["other customer"]) for secret in secrets)
