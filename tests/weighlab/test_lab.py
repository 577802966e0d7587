from datetime import UTC, datetime
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext_lazy
from openpyxl import load_workbook

from tests.people import PASSWORD, logged_in, make_user
from tests.together import at_once
from weighlab.accounts import services
from weighlab.lab import audit
from weighlab.models import Lab, User
from weighlab.operations.setup import setup_path
from weighlab.text import InputError


def opened(client, address):
    """What the browser would send back from the page's form."""
    form = client.get(address).context["form"]
    return {field.name: field.value() for field in form if field.value() not in (None, False)}


def submit(client, address, **changes):
    return client.post(address, opened(client, address) | changes, follow=True)


def trail(subject):
    return {entry.key: (entry.old, entry.new) for entry in audit.entries_about(subject)}


def test_profile_changes_are_saved_and_audited(lab, manager):
    submit(logged_in(manager), "/lab/profile/", digits=1, public_url="http://192.168.1.20:8000/")
    assert Lab.current().digits == 1
    assert trail(lab) == {
        "digits": ("2", "1"),
        "public_url": ("https://lab.example", "http://192.168.1.20:8000"),
    }


def test_the_scheme_of_the_public_address_is_never_guessed(manager):
    page = submit(logged_in(manager), "/lab/profile/", public_url="192.168.1.20:8000")
    assert "Begin the address with http://" in page.text
    assert Lab.current().public_url == "https://lab.example"


@pytest.mark.parametrize(
    "address", ["ftp://lab.example", "https://lab.example/login/", "https://a@lab.example"]
)
def test_the_public_address_is_a_whole_site(manager, address):
    assert "the site alone" in submit(logged_in(manager), "/lab/profile/", public_url=address).text
    assert Lab.current().public_url == "https://lab.example"


def test_only_a_manager_keeps_the_lab(technician):
    with pytest.raises(PermissionDenied):
        services.change_profile(changes={"digits": 1}, by=technician)
    with pytest.raises(PermissionDenied):
        services.add_user(details={"username": "new"}, by=technician)
    with pytest.raises(PermissionDenied):
        services.change_user(user=technician, changes={"is_manager": True}, by=technician)


def test_a_new_user_gets_a_link_that_is_shown_once_and_mailed(manager, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    client = logged_in(manager)
    page = submit(
        client, "/lab/users/new/", name="丁", username="ｄing", email="d@lab.example", is_reviewer=True
    )
    user = User.objects.get(username="ding")
    assert user.is_active
    assert not user.has_usable_password()
    assert trail(user)["is_reviewer"][1] == {"en": "Yes", "zh-hans": "是"}
    assert page.context["link"] in page.text
    assert page.context["link"] in mailoutbox[0].body
    assert "/password/set/" not in client.get(f"/lab/users/{user.pk}/").text


@pytest.mark.parametrize(
    ("details", "cause"),
    [({"username": "new"}, "at least one role"), ({"username": "MANAGER", "is_reviewer": True}, "is taken")],
)
def test_a_user_needs_a_role_and_a_name_of_their_own(manager, details, cause):
    assert cause in submit(logged_in(manager), "/lab/users/new/", name="丁", **details).text
    assert User.objects.count() == 1


def test_a_customers_login_is_listed_and_can_be_disabled_but_not_promoted(manager):
    contact, client = make_user("contact", "customer"), logged_in(manager)
    assert [row.record for row in client.get("/lab/users/?role=customer").context["table"].rows] == [contact]
    submit(client, f"/lab/users/{contact.pk}/", is_active="", is_manager=True)
    contact.refresh_from_db()
    assert (contact.is_active, contact.is_manager) == (False, False)


def test_a_stale_form_does_not_let_a_disabled_user_back_in(manager, technician):
    client, address = logged_in(manager), f"/lab/users/{technician.pk}/"
    form = opened(client, address)
    services.change_user(user=technician, changes={"is_active": False}, by=manager)
    assert "Nothing was saved" in client.post(address, form | {"title": "工程师"}).text
    assert not User.objects.get(pk=technician.pk).is_active


@pytest.mark.parametrize("changes", [{"is_active": ""}, {"is_manager": "", "is_reviewer": True}])
def test_the_last_manager_who_can_log_in_stays(manager, changes):
    services.add_user(details={"username": "invited", "name": "丁", "is_manager": True}, by=manager)
    assert "needs a manager" in submit(logged_in(manager), f"/lab/users/{manager.pk}/", **changes).text
    assert User.objects.filter(pk=manager.pk, is_manager=True, is_active=True).exists()
    assert trail(manager) == {}


def test_two_managers_cannot_remove_each_other_at_once(transactional_db, manager):
    other = make_user("other", "manager")
    results = at_once(
        lambda: services.change_user(user=other, changes={"is_manager": False}, by=manager),
        lambda: services.change_user(user=manager, changes={"is_manager": False}, by=other),
    )
    assert sum(isinstance(result, InputError) for result in results) == 1
    assert User.objects.filter(is_manager=True).count() == 1


@pytest.fixture
def history(lab, manager, technician):
    # In Shanghai the first is just before midnight, and the second just after.
    for user, subject, minute, new in [
        (manager, lab, 959, "<b>first</b>"),
        (None, technician, 961, "=second"),
    ]:
        entry = audit.entry(user=user, subject=subject, what=gettext_lazy("Address"), new=new)
        entry.at = datetime(2026, 3, 1, *divmod(minute, 60), tzinfo=UTC)
        entry.save()
    return logged_in(technician)


def test_the_trail_filters_by_person_kind_and_local_day(history, manager):
    def found(**query):
        return [row.record.new for row in history.get("/lab/audit/", query).context["table"].rows]

    assert found() == ["=second", "<b>first</b>"]
    assert found(user=manager.pk) == found(until="2026.3.1") == found(kind="weighlab.lab") == ["<b>first</b>"]
    assert found(since="2026年3月2日") == found(kind="weighlab.user") == ["=second"]


@pytest.mark.parametrize(("language", "words"), [("en", ["Address", "The system"]), ("zh", ["地址", "系统"])])
def test_the_trail_reads_and_exports_in_each_language(history, language, words):
    headers = {"Accept-Language": language}
    page = history.get("/lab/audit/", headers=headers).text
    assert all(word in page for word in [*words, "2026-03-01 23:59:00", "&lt;b&gt;first"])
    export = history.get("/lab/audit/?export=xlsx", headers=headers)
    newest = list(load_workbook(BytesIO(export.getvalue())).active.values)[1]
    assert {datetime(2026, 3, 2, 0, 1), "=second", *words} <= set(newest)


@pytest.mark.parametrize(("address", "queries"), [("/lab/users/", 3), ("/lab/audit/", 4)])
def test_lists_take_a_fixed_number_of_queries(manager, django_assert_num_queries, address, queries):
    for n in range(30):
        services.add_user(details={"username": f"user{n}", "name": "丁", "is_reviewer": True}, by=manager)
    client = logged_in(manager)
    with django_assert_num_queries(queries):
        client.get(address)


def test_from_the_setup_link_to_a_technicians_first_login(transactional_db, visit):
    def send(page, **fields):
        for name, value in fields.items():
            page.fill(f"[name={name}]", value)
        with page.expect_navigation():
            page.click("main .btn-primary")

    manager = visit(locale="zh-CN")
    manager.goto(setup_path())
    manager.get_by_role("button", name="English").click()
    manager.get_by_role("heading", name="Set up your lab").wait_for()
    lab = {"lab-name": "示例计量所", "lab-address": "样本路 1 号"}
    send(manager, **lab, name="甲", username="first", password1=PASSWORD, password2=PASSWORD)
    manager.get_by_role("link", name="Add a member of staff").click()
    manager.check("[name=is_technician]")
    send(manager, name="乙", username="second")

    manager.get_by_role("button", name="Copy the link").click()
    manager.get_by_role("button", name="Copied").wait_for()

    technician = visit()
    technician.goto(manager.inner_text("#link"))
    send(technician, new_password1=PASSWORD, new_password2=PASSWORD)
    send(technician, password=PASSWORD)
    assert "乙" in technician.inner_text("header")
