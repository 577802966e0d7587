"""The district, the credit code and the mark of compulsory verification, wherever an entry goes."""

from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import Workbook

from instruments.copying import copy_instrument
from instruments.credit_codes import parse_credit_code
from instruments.entries import hand_over
from instruments.importing.layouts import LAYOUTS
from instruments.importing.plan import plan_import
from instruments.importing.storing import store
from instruments.merging.storing import merge_entries
from instruments.models import Customer, Instrument
from tests.calibrations.api.clients import Caller
from tests.instruments.factories import make_customer, make_instrument
from tests.instruments.ledgers import causes, imported, notes, planned, read
from weighlab.lab import audit
from weighlab.text import InputError

pytestmark = pytest.mark.django_db
# One with letters, and two of digits alone in a region that does not exist.
CODE, DIGITS, ZEROS = "91350100M000100Y43", "919901001234568092", "919901001234570000"
SCALE = "器具名称,出厂编号,最大秤量,分度值"
ONE = "电子汽车衡,A1,60t,20"
MARKED = {"compulsory": True, "purpose": "trade"}


@pytest.mark.parametrize("typed", [CODE, " 9135 0100-m000100y43", f"'{CODE}", "９１３５０１００Ｍ000100Y43"])
def test_a_code_is_read_however_it_is_typed(typed):
    assert parse_credit_code(typed) == CODE


def test_every_single_slip_and_every_swap_of_neighbours_is_refused():
    slips = {CODE[:at] + other + CODE[at + 1 :] for at in range(18) for other in "0123456789ABHMXYIO"}
    swaps = {CODE[:at] + CODE[at + 1] + CODE[at] + CODE[at + 2 :] for at in range(17)}
    for wrong in (slips | swaps | {CODE[1:], CODE + "0"}) - {CODE}:
        with pytest.raises(InputError):
            parse_credit_code(wrong)


def test_zeros_at_the_end_need_both_check_digits():
    assert parse_credit_code(ZEROS) == ZEROS
    for damaged in (DIGITS[:15] + "000", "919901001234625000"):
        with pytest.raises(InputError, match="A spreadsheet has put 000"):
            parse_credit_code(damaged)


@pytest.mark.parametrize(
    ("headings", "cells", "compulsory", "purpose"),
    [
        ("是否强检,用途", "是,贸易结算", True, "trade"),
        ("是否强制检定,强检用途", "√,用于安全防护", True, "safety"),
        ("强检/非强检,用途", "非强检,", False, ""),
        ("检定性质,器具用途", "强制检定,治超", True, "enforcement"),
        ("强检用途", "环境监测", True, "environment"),
        ("用途", "贸易结算", None, "trade"),
        ("是否强检,用途", "/,无", None, ""),
    ],
)
def test_a_ledger_gives_the_mark_in_its_own_words(headings, cells, compulsory, purpose):
    plan = planned(f"{SCALE},{headings}", f"{ONE},{cells}")

    scale = plan.rows[0].instrument
    assert (scale.compulsory, scale.purpose, causes(plan), plan.ignored) == (compulsory, purpose, [], [])
    assert not any("left out" in note for note in notes(plan))


@pytest.mark.parametrize(
    "headings", ["区县,统一社会信用代码", "所属县（市、区）,社会信用代码", "行政区划,纳税人识别号"]
)
def test_a_ledger_gives_the_district_and_the_code(headings):
    [scale] = read(f"{SCALE},{headings}", f"{ONE},青岚区,{CODE.lower()}")

    assert (scale.customer.district, scale.customer.credit_code) == ("青岚区", CODE)


@pytest.mark.parametrize(
    ("typed", "kept"), [("青 岚 区", "青岚区"), ("青\u3000岚区", "青岚区"), ("West Hill", "West Hill")]
)
def test_a_district_that_was_stretched_with_spaces_is_the_same_one(staff, technician, typed, kept):
    imported(f"{SCALE},区县", f"{ONE},{typed}")
    staff.post("/customers/new/", {"name": "甲", "address": "一路", "district": typed})
    Caller(technician).created("customers/", {"name": "乙", "address": "二路", "district": typed})

    assert list(Customer.objects.values_list("district", flat=True)) == [kept] * 3


def test_a_second_import_fills_them_in_and_overwrites_nothing():
    headings = f"{SCALE},区县,信用代码,是否强检,用途"
    imported(SCALE, ONE)
    imported(headings, f"{ONE},青岚区,{CODE},是,贸易结算")
    again = imported(headings, f"{ONE},白沙县,{DIGITS},否,安全防护")

    stored = Instrument.objects.values_list("customer__district", "customer__credit_code", *MARKED)
    assert list(stored) == [("青岚区", CODE, True, "trade")]
    assert sum("The registry has this entry with" in note for note in notes(again)) == 4


def test_a_use_in_free_words_is_named_and_keeps_no_row_out():
    plan = imported(f"{SCALE},用途", f"{ONE},原料进厂")

    assert Instrument.objects.get().purpose == ""
    assert "Row 2, column G (用途): “原料进厂” is not one of" in " ".join(notes(plan))
    assert [each.word for each in plan.questions.values if each.is_open] == ["原料进厂"]


@pytest.mark.parametrize("cell", [int(DIGITS), float(DIGITS), "9.19901E+17", DIGITS[:15] + "000"])
def test_a_code_that_became_a_number_is_named_and_never_stored(cell):
    book, file = Workbook(), BytesIO()
    for row in (["客户名称", "地址", "统一社会信用代码"], ["甲", "一路", cell], ["乙", "二路", DIGITS]):
        book.active.append(row)
    book.save(file)
    plan = plan_import(LAYOUTS["customers"], file.getvalue(), "客户.xlsx")
    store(plan=plan, user=None)

    assert dict(Customer.objects.values_list("name", "credit_code")) == {"甲": "", "乙": DIGITS}
    assert "Row 2, column C (统一社会信用代码): A spreadsheet has" in notes(plan)[1]


def test_an_export_gives_an_empty_registry_all_of_them(staff):
    imported(
        f"{SCALE},区县,信用代码,是否强检,用途", f"{ONE},青岚区,{DIGITS},是,贸易结算", "地磅,A2,3t,1,,,否,"
    )
    file = b"".join(staff.get("/instruments/?export=xlsx&sort=serial"))
    Instrument.objects.all().delete()
    Customer.objects.all().delete()
    store(plan=plan_import(LAYOUTS["instruments"], file, "导出.xlsx"), user=None)

    stored = Instrument.objects.order_by("serial").values_list("customer__credit_code", *MARKED)
    assert list(stored) == [(DIGITS, True, "trade"), (DIGITS, False, "")]
    assert Customer.objects.get().district == "青岚区"


def test_the_forms_check_the_code_and_keep_the_mark(staff):
    make_customer(district="青岚区")
    typed = {"name": "甲", "address": "一路", "district": "白沙县", "credit_code": CODE[:-1] + "4"}
    page = staff.post("/customers/new/", typed)
    assert "does not agree with its check digit" in page.text and '<option value="青岚区">' in page.text
    assert CODE in staff.post("/customers/new/", typed | {"credit_code": CODE.lower()}, follow=True).text

    crane = {"customer": "甲", "kind": "crane", "name": "吊秤", "serial": "1", "crane-max": "5"}
    page = staff.post("/instruments/new/", crane | {"compulsory": "True", "purpose": "trade"}, follow=True)
    assert "<dt>Compulsory verification</dt><dd>Yes</dd>" in page.text and "Trade settlement" in page.text
    form = staff.get(reverse("registry:edit_instrument", args=[Instrument.objects.get().pk]))
    assert '<option value="True" selected>' in form.text and '<option value="trade" selected>' in form.text


def test_lists_and_the_search_find_them(staff):
    customer, other = make_customer(district="青岚区", credit_code=CODE), make_customer()
    marked = make_instrument("crane", customer=customer, **MARKED)
    unsaid = make_instrument("crane", customer=other)

    def listed(address):
        return [row.record for row in staff.get(address).context["table"].page.object_list]

    assert listed(f"/customers/?q={CODE.lower()}") == listed("/customers/?district=青岚") == [customer]
    assert listed("/instruments/?compulsory=1") == listed("/instruments/?district=青岚") == [marked]
    assert (listed("/instruments/?compulsory=unsaid"), listed("/instruments/?compulsory=0")) == ([unsaid], [])
    assert customer.name in staff.get(reverse("search"), {"q": CODE}, follow=True).text


def test_a_copy_and_a_new_owners_entry_keep_the_mark(technician):
    scale = make_instrument("crane", **MARKED)
    [copy] = copy_instrument(instrument=scale, serials=["2"], user=technician)
    sold = hand_over(instrument=scale, customer=make_customer(), user=technician)

    assert {(each.compulsory, each.purpose) for each in (copy, sold)} == {(True, "trade")}


def test_a_merge_fills_what_the_kept_entries_lack(technician):
    kept, other = make_customer(district="青岚区"), make_customer(district="白沙县", credit_code=CODE)
    for serial, ours in (("1", None), ("2", False)):
        make_instrument("crane", customer=kept, serial=serial, compulsory=ours)
        make_instrument("crane", customer=other, serial=serial, compulsory=True)
    merge_entries(kept=kept, other=other, user=technician)

    assert list(Customer.objects.values_list("district", "credit_code")) == [("青岚区", CODE)]
    assert dict(Instrument.objects.values_list("serial", "compulsory")) == {"1": True, "2": False}
    assert audit.entries_about(kept).filter(key="credit_code").exists()


def test_the_same_code_suggests_a_merge_and_another_forbids_it(staff, technician):
    kept = make_customer(credit_code=CODE)
    twin, other = (make_customer(address="别处", credit_code=code) for code in (CODE, DIGITS))

    assert staff.get(reverse("registry:merge_customer", args=[kept.pk])).context["candidates"] == [twin]
    with pytest.raises(InputError, match="credit codes differ"):
        merge_entries(kept=kept, other=other, user=technician)
