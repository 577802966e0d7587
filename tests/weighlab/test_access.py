import time

import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.http import HttpResponse
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import path

from tests.people import logged_in
from weighlab import urls
from weighlab.accounts import access
from weighlab.models import User


def broken(request):
    raise RuntimeError("a private detail")


urlpatterns = [
    path("unmarked/", lambda request: HttpResponse()),
    path("staff/", access.allow(*access.STAFF)(lambda request: HttpResponse())),
    path("broken/", access.public(broken)),
    *urls.urlpatterns,
]
pytestmark = pytest.mark.urls(__name__)
SCRIPTS = [{"Accept": "application/json"}, {"HX-Request": "true"}]


def test_a_view_that_names_no_role_is_closed(manager, client):
    assert client.get("/unmarked/").url == "/login/?next=/unmarked/"
    refused = logged_in(manager).get("/unmarked/")
    assert refused.status_code == 403
    assert "Access refused" in refused.text


def test_a_disabled_user_is_out_at_the_next_request(technician):
    client = logged_in(technician)
    assert client.get("/staff/").status_code == 200
    User.objects.update(is_active=False)
    assert client.get("/staff/").status_code == 302


@pytest.mark.parametrize("headers", SCRIPTS)
def test_a_script_hears_of_an_expired_login_whatever_its_token(lab, headers):
    answer = Client(enforce_csrf_checks=True).post("/staff/", {"csrfmiddlewaretoken": "old"}, headers=headers)
    assert (answer.status_code, answer.json()) == (401, {"error": "login"})


@pytest.mark.parametrize("headers", SCRIPTS)
def test_a_script_with_a_stale_token_gets_one_that_works(technician, headers):
    client = Client(enforce_csrf_checks=True)
    client.force_login(technician)
    answer = client.post("/staff/", headers=headers)
    assert answer.status_code == 401
    again = client.post("/staff/", headers=headers | {"X-CSRFToken": answer.json()["csrf_token"]})
    assert again.status_code == 200


def test_a_stale_form_gets_a_page(lab):
    refused = Client(enforce_csrf_checks=True).post("/login/")
    assert refused.status_code == 403
    assert "The form was out of date" in refused.text


def test_a_login_in_use_is_renewed_without_a_write_per_request(technician, monkeypatch):
    client = logged_in(technician)
    first_expiry = Session.objects.get().expire_date
    with CaptureQueriesContext(connection) as queries:
        client.get("/staff/")
    assert [query["sql"].split()[0] for query in queries] == ["SELECT", "SELECT"]
    later = time.time() + access.RENEW_AFTER_SECONDS + 5
    monkeypatch.setattr(time, "time", lambda: later)
    client.get("/staff/")
    assert Session.objects.get().expire_date > first_expiry


@pytest.mark.parametrize("address", ["/login/", "/staff/", "/unmarked/", "/nowhere/", "/broken/", "/?q=%00"])
def test_every_response_has_the_security_headers(technician, address):
    client = logged_in(technician)
    client.raise_request_exception = False
    headers = client.get(address).headers
    assert "default-src 'none'; script-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "no-store" in headers["Cache-Control"]
    assert (headers["X-Frame-Options"], headers["X-Content-Type-Options"]) == ("DENY", "nosniff")


def test_an_error_is_logged_and_its_page_needs_no_database(db, caplog, django_assert_num_queries):
    with django_assert_num_queries(0):
        page = Client(raise_request_exception=False).get("/broken/")
    assert page.status_code == 500
    assert "Something went wrong" in page.text
    assert "服务器出错" in page.text
    assert "a private detail" in caplog.text
    assert "a private detail" not in page.text


@pytest.mark.parametrize("address", ["/lab/users/?q=a%00", "/lab/users/?%00=a", "/password/set/%00/x/"])
def test_a_nul_in_the_address_is_a_bad_request(manager, address):
    page = logged_in(manager).get(address)
    assert page.status_code == 400
    assert "The request could not be read" in page.text


def test_a_nul_in_a_cookie_is_a_bad_request(lab, client, settings):
    cookie = f'{settings.SESSION_COOKIE_NAME}="abcdefgh\\000"'
    assert client.get("/staff/", headers={"Cookie": cookie}).status_code == 400


@pytest.mark.parametrize(
    "query",
    ["q=%ff%ed%a0%80", f"user={10**30}", "since=0001-01-01&until=9999-12-31", "sort=password", "kind=x"],
)
@pytest.mark.parametrize("address", ["/lab/users/", "/lab/audit/"])
def test_odd_queries_break_no_list(manager, address, query):
    assert logged_in(manager).get(f"{address}?{query}").status_code == 200


@pytest.mark.parametrize(
    "preferred", ["zh", "zh-CN", "zh-TW", "zh-HK", "zh-Hant-TW,en;q=0.5", "fr,zh-SG;q=0.8"]
)
def test_any_chinese_browser_gets_chinese(lab, client, preferred):
    assert "页面不存在" in client.get("/nowhere/", headers={"Accept-Language": preferred}).text


def test_the_language_switch_stays_on_the_page_and_outranks_the_browser(manager):
    client, here = logged_in(manager), "http://testserver/lab/users/?role=manager"
    assert client.post("/language/", {"language": "zh-hans"}, headers={"Referer": here}).url == here
    assert client.get(here, headers={"Accept-Language": "en"})["Content-Language"] == "zh-hans"


@pytest.mark.parametrize("address", ["/staff/", "/login/", "/offline/ended/?users=1"])
def test_a_request_of_an_ended_login_leaves_the_cookie_to_the_next(technician, settings, address):
    client = logged_in(technician)
    Session.objects.all().delete()
    assert settings.SESSION_COOKIE_NAME not in client.get(address).cookies


def test_logging_out_takes_the_cookie_away(technician, settings):
    assert logged_in(technician).post("/logout/").cookies[settings.SESSION_COOKIE_NAME]["max-age"] == 0
