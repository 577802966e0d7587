import re
from datetime import datetime, timedelta
from io import StringIO

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import translation

from tests.people import PASSWORD, logged_in, make_user
from weighlab.accounts import links
from weighlab.accounts.passwords import set_password
from weighlab.accounts.services import change_user
from weighlab.accounts.throttle import client_address
from weighlab.lab import audit
from weighlab.models import Lab, User
from weighlab.outbox import mail

NEW = "另一个 long password"


def log_in(username, password=PASSWORD, address="10.0.0.1", **headers):
    form = {"username": username, "password": password}
    return Client(REMOTE_ADDR=address).post("/login/", form, headers=headers)


def use(link):
    """Whether the link set a password."""
    client = Client()
    opened = client.get(link)
    if opened.status_code != 302:
        assert "no longer works" in opened.text
        return False
    return client.post(opened.url, {"new_password1": NEW, "new_password2": NEW}).url == "/login/"


def change(client, old):
    return client.post("/password/", {"old_password": old, "new_password1": NEW, "new_password2": NEW})


@pytest.fixture
def link_for(manager, rf):
    return lambda user, by=manager: links.password_link(user=user, by=by, request=rf.get("/"))


@pytest.fixture
def outbox(technician, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    User.objects.filter(pk=technician.pk).update(email="tech@lab.example")
    return mailoutbox


def test_guessing_locks_one_name_at_one_address_for_a_while(technician, reviewer):
    assert [log_in("technician", "guess").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert "Too many wrong passwords" in log_in("technician").text
    assert "密码错误次数过多" in log_in("technician", **{"Accept-Language": "zh"}).text
    assert log_in("reviewer").status_code == 302
    assert log_in("technician", address="10.0.0.2").status_code == 302
    attempt = AccessAttempt.objects.get()
    AccessAttempt.objects.update(attempt_time=attempt.attempt_time - timedelta(minutes=16))
    assert log_in("technician").status_code == 302


def test_behind_a_proxy_the_clients_address_counts(technician, settings):
    settings.PROXIES = 1
    for n in range(5):
        log_in("technician", "guess", **{"X-Forwarded-For": f"10.9.9.{n}, 10.1.1.1"})
    assert log_in("technician", **{"X-Forwarded-For": "10.1.1.1"}).status_code == 429
    assert log_in("technician", **{"X-Forwarded-For": "10.1.1.2"}).status_code == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "10.1.1.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (2, "10.3.3.3, 10.2.2.2, 10.1.1.1", "10.2.2.2"),
        (1, "2001:db8:1:2:3:4:5:6", "2001:db8:1:2::"),
        (1, "::ffff:10.1.1.1", "10.1.1.1"),
        (1, "unknown", None),
    ],
)
def test_the_clients_address(rf, settings, proxies, forwarded, address):
    settings.PROXIES = proxies
    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_confirming_a_password_is_throttled_and_stores_none(technician):
    client = logged_in(technician)
    assert [change(client, "guess").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert change(client, PASSWORD).status_code == 429
    assert "guess" not in AccessAttempt.objects.get().post_data


def test_changing_a_password_ends_the_other_logins(technician):
    here, elsewhere = logged_in(technician), logged_in(technician)
    assert change(here, PASSWORD).status_code == 302
    assert here.get("/password/").status_code == 200
    assert elsewhere.get("/password/").status_code == 302
    assert log_in("technician", NEW).status_code == 302
    assert [entry.key for entry in audit.entries_about(technician)] == ["password"]


def test_a_link_works_once_and_lifts_a_lockout(technician, link_for):
    for _ in range(5):
        log_in("technician", "guess")
    link = link_for(technician)
    assert link.startswith("https://lab.example/password/set/")
    assert [use(link), use(link)] == [True, False]
    assert log_in("technician", NEW).status_code == 302


def test_of_two_uses_of_a_link_at_once_one_counts(technician):
    other_request = User.objects.get(pk=technician.pk)
    assert set_password(user=technician, password=NEW)
    assert not set_password(user=other_request, password="something else")


def test_a_new_link_cancels_the_old(technician, link_for):
    old, new = link_for(technician), link_for(technician)
    assert [use(old), use(new)] == [False, True]


def test_a_link_expires(technician, link_for, monkeypatch):
    link = link_for(technician)
    monkeypatch.setattr(links.tokens, "_now", lambda: datetime.now() + timedelta(days=3, minutes=1))
    assert not use(link)


def test_logins_and_links_stay_dead_when_a_user_is_enabled_again(technician, manager, link_for):
    client = logged_in(technician)
    link = link_for(technician)
    for active in (False, True):
        change_user(user=technician, changes={"is_active": active}, by=manager)
    assert not use(link)
    assert client.get("/password/").status_code == 302


def test_staff_may_invite_a_customer_but_not_reset_a_colleague(technician, reviewer, link_for):
    assert use(link_for(make_user("contact", "customer"), by=technician))
    with pytest.raises(PermissionDenied):
        link_for(reviewer, by=technician)


def test_without_a_public_address_a_link_starts_where_its_maker_is(technician, link_for):
    Lab.objects.update(public_url="")
    assert link_for(technician).startswith("http://testserver/password/set/")


def test_a_link_is_also_given_at_an_address_that_works_before_the_public_one(technician, manager):
    def links_shown():
        page = logged_in(manager).post(reverse("lab:user_link", args=[technician.pk]), follow=True)
        return re.findall('class="link-to-copy">(.*?)<', page.text)

    public, local = links_shown()
    assert local == public.replace("https://lab.example", "http://testserver") != public
    assert use(local)
    call_command("password_link", "manager", stdout=StringIO(), stderr=(hint := StringIO()))
    assert use(re.search(r"http://127\.0\.0\.1:\S+", hint.getvalue())[0])
    Lab.objects.update(public_url="http://testserver")
    manager.refresh_from_db()
    assert len(links_shown()) == 1


@pytest.mark.parametrize("password", ["1234", "technician", "password123"])
def test_a_passwords_errors_are_in_chinese(password, technician):
    with translation.override("zh-hans"), pytest.raises(ValidationError) as refusal:
        validate_password(password, technician)
    assert not re.search("[A-Za-z]", "".join(refusal.value.messages))


def test_the_command_line_lets_a_lone_manager_back_in(manager):
    call_command("password_link", "manager", stdout=(printed := StringIO()))
    assert use(printed.getvalue().strip())
    with pytest.raises(CommandError, match="The managers are: manager"):
        call_command("password_link", "boss")


@pytest.mark.django_db(transaction=True)
def test_a_reset_by_mail_ignores_the_host_and_tells_nobody_who_exists(outbox, client, settings):
    settings.ALLOWED_HOSTS = ["*"]
    answers = [
        client.post("/password/reset/", {"email": address}, headers={"Host": "other.example"}, follow=True)
        for address in ("TECH@lab.example", "tech@lab.example", "nobody@lab.example")
    ]
    assert all("a link is on its way" in answer.text for answer in answers)
    [message] = outbox
    assert message.to == ["tech@lab.example"]
    assert use(re.search(r"https://lab\.example/\S+", message.body)[0])


def test_a_reset_by_mail_needs_a_mail_server_and_a_public_address(outbox, client, settings):
    assert "/password/reset/" in client.get("/login/").text
    settings.EMAIL_ENABLED = False
    assert client.get("/password/reset/").status_code == 404
    settings.EMAIL_ENABLED = True
    Lab.objects.update(public_url="")
    assert client.get("/password/reset/").status_code == 404


def test_text_cannot_break_a_mails_headers(outbox):
    assert mail.attempt("a@lab.example", mail.Letter("甲\r\nBcc: b@lab.example\u2028", "<b>text</b>")) is None
    assert mail.attempt("a@lab.example\nBcc: b@lab.example", mail.Letter("Subject", "")) is not None
    assert mail.attempt("a@lab.example, b@lab.example", mail.Letter("Subject", "")) is not None
    [message] = outbox
    assert (message.subject, message.recipients()) == ("甲 Bcc: b@lab.example", ["a@lab.example"])
    assert message.message().get_content_type() == "text/plain"


def test_a_mail_failure_is_logged_and_not_raised(outbox, monkeypatch, caplog):
    def time_out(*_):
        raise TimeoutError

    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", time_out)
    assert mail.attempt("a@lab.example", mail.Letter("Subject", "")) is not None
    assert "Could not send mail to 'a@lab.example'" in caplog.text


def test_nothing_is_sent_without_a_mail_server(mailoutbox):
    assert mail.attempt("a@lab.example", mail.Letter("Subject", "")) is not None
    assert mailoutbox == []
