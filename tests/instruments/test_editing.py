import json
from datetime import date

import pytest
from django.urls import reverse
from django.utils.html import format_html

from calibrations.models import Job
from instruments import panels
from instruments.entries import hand_over, save_entry
from instruments.forms import VehicleForm
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from instruments.standing import refresh_standing
from tests.calibrations.home.rows import certificate_row, job_row
from tests.instruments.factories import (
    describe,
    make_certificate,
    make_contact,
    make_customer,
    make_hopper,
    make_instrument,
    make_vehicle,
    make_weights,
)
from weighlab.lab import audit
from weighlab.text import InputError

HTMX = {"HX-Request": "true"}
HOPPER = {
    "customer": "样本煤矿", "customer_address": "样本路 2 号", "kind": "hopper",
    "name": "料斗秤", "serial": "007",
    "hopper-static.max": "５ t", "hopper-static.d": "2", "hopper-feed": "belt", "hopper-height": "900mm",
}  # fmt: skip
WEIGHTS = {
    "kind": "weights", "name": "砝码", "serial": "W-1", "weights-pieces": "1t×20\r\n25 kg x 4 ± 1.2 g",
    "certificate-number": "C1", "certificate-issuer": "示例院", "certificate-valid_from": "2026.1.5",
    "certificate-valid_until": "2027年1月4日", "certificate-weights-class": "M1",
}  # fmt: skip


def url(name, entry=None):
    return reverse(f"registry:{name}", args=[entry.pk] if entry else [])


def filled_in(response):
    """What a browser would send back if nothing were touched."""
    values = {field.html_name: field.value() for field in response.context["form"]}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def changes(entry):
    def english(value):
        return value["en"] if isinstance(value, dict) else value

    return [tuple(map(english, row)) for row in audit.entries_about(entry).values_list("what", "old", "new")]


def give_job(instrument, technician):
    return job_row(technician, instrument=instrument, procedure_id="any")


def test_a_new_instrument_brings_its_new_customer(staff):
    page = staff.post(url("new_instrument"), HOPPER, follow=True)
    instrument = Instrument.objects.get()
    assert (instrument.customer.address, instrument.serial, instrument.in_use) == ("样本路 2 号", "007", True)
    assert instrument.characteristics == {
        "static": {"max": "5000", "d": "2"},
        "feed": "belt",
        "height": "900",
        "heated": False,
    }
    assert [(str(label), str(value)) for label, value in instrument.characteristic_rows()] == [
        ("Hopper capacity", "5000 kg"), ("Hopper step", "2 kg"), ("Feed", "By belt"),
        ("Hopper height", "900 mm"), ("Heated", "No"),
    ]  # fmt: skip
    assert f"?instrument={instrument.pk}" in page.text
    assert ("Customer name", "", "样本煤矿") in changes(instrument.customer)


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("hopper-static.max", "5,00", "comma"),
        ("hopper-static.max", "0", "not above zero"),
        ("hopper-static.d", "6 t", "The step is too large."),
        ("hopper-feed", "", "required"),
        ("interval_months", "121", "120"),
        ("kind", "unheard-of", "valid choice"),
    ],
)
def test_an_error_stands_at_its_field_and_nothing_is_saved(staff, field, text, cause):
    page = staff.post(url("new_instrument"), HOPPER | {field: text})
    assert list(page.context["form"].errors) == [field]
    assert cause in page.text
    assert not Customer.objects.exists()


def test_a_customer_is_found_however_it_is_typed_and_never_added_by_a_slip(staff):
    customer = make_customer("ABC 煤矿")
    typed = HOPPER | {"customer_address": ""}
    assert (
        "No customer has this name" in staff.post(url("new_instrument"), typed | {"customer": "AB煤矿"}).text
    )
    staff.post(url("new_instrument"), typed | {"customer": "ａｂｃ煤矿"})
    assert Instrument.objects.get().customer == customer
    again = staff.post(url("new_instrument"), typed | {"customer": "abc煤矿", "serial": "0-07"})
    assert "already in the registry" in again.context["form"].errors["serial"][0]


def test_each_characteristic_is_audited_under_its_label(staff):
    instrument = make_hopper()
    address = url("edit_instrument", instrument)
    staff.post(address, filled_in(staff.get(address)) | {"hopper-static.d": "5", "hopper-heated": "on"})
    assert sorted(changes(instrument)) == [("Heated", "No", "Yes"), ("Hopper step", "2 kg", "5 kg")]


def test_a_stale_form_shows_the_other_change_and_keeps_both(staff):
    instrument = make_hopper()
    address = url("edit_instrument", instrument)
    opened = filled_in(staff.get(address))
    staff.post(address, opened | {"hopper-static.d": "5", "hopper-heated": "on", "model": "theirs"})
    refused = staff.post(address, opened | {"location": "井口", "model": "mine"})
    assert "Model: theirs; Hopper step (kg): 5; Heated: Yes" in refused.text
    assert Instrument.objects.get().location == ""
    staff.post(address, filled_in(refused))
    instrument.refresh_from_db()
    assert (instrument.location, instrument.model) == ("井口", "mine")
    assert (instrument.characteristics["static"]["d"], instrument.characteristics["heated"]) == ("5", True)


def test_the_kind_changes_only_until_there_is_a_job(staff, technician):
    instrument = make_hopper()
    address = url("edit_instrument", instrument)
    staff.post(address, filled_in(staff.get(address)) | {"kind": "crane", "crane-max": "3"})
    instrument.refresh_from_db()
    assert (instrument.kind, instrument.characteristics) == ("crane", {"max": "3000"})
    give_job(instrument, technician)
    staff.post(address, filled_in(staff.get(address)) | HOPPER)
    assert Instrument.objects.get().kind == "crane"
    instrument.kind = "hopper"
    with pytest.raises(InputError, match="cannot change its kind"):
        save_entry(entry=instrument, user=technician)


def test_certificates_stay_with_the_owner_they_were_issued_to(staff, technician):
    instrument, buyer = make_hopper(interval_months=12), make_customer()
    seller, job = instrument.customer, give_job(instrument, technician)
    certificate_row(technician, instrument=instrument, worked_on=date(2025, 1, 1))
    refresh_standing(instrument)
    address = url("edit_instrument", instrument)
    staff.post(address, filled_in(staff.get(address)) | {"customer": buyer.name})
    assert not buyer.instruments.exists()

    page = staff.post(url("hand_over", instrument), {"customer": buyer.name}, follow=True)
    old, new = Job.objects.get(pk=job.pk).instrument, buyer.instruments.get()
    assert (old.customer, old.in_use, old.due_on) == (seller, False, None)
    assert (new.serial, new.characteristics, new.previous, new.interval_months) == (
        old.serial,
        old.characteristics,
        old,
        12,
    )
    assert seller.name in page.text

    staff.post(url("hand_over", new), {"customer": seller.name})
    assert list(Instrument.objects.filter(in_use=True)) == [old]


def test_a_standard_comes_with_its_first_certificate_in_the_dialog(staff):
    fragment = staff.get(url("new_standard"), {"kind": "weights"}, headers=HTMX).text
    assert fragment.startswith('<h2 id="dialog-title">')
    assert "certificate-weights-class" in fragment
    answer = staff.post(url("new_standard"), WEIGHTS, headers=HTMX)
    standard = Standard.objects.get()
    assert answer.status_code == 204
    assert json.loads(answer["HX-Trigger"]) == {
        "entry-added": {"kind": "standard", "id": standard.pk, "name": "砝码 W-1"}
    }
    described = describe(standard, None)
    assert (described.listing["valid_until"], str(described.values[1]["mpe"])) == (date(2027, 1, 4), "0.0012")
    assert ("C1: Accuracy class", "", "M1") in changes(standard)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"weights-pieces": "25 kg × 4"}, "no MPE for 25 kg"),
        ({"weights-pieces": "20 kg × 4", "certificate-weights-class": "M12"}, "no MPE for 20 kg"),
        ({"weights-pieces": "20 kg × 0"}, "not from 1 to 10000"),
        ({"certificate-valid_until": "2026-01-04"}, "cannot expire before"),
        ({"certificate-valid_from": "03/04/2026"}, "either number could be the month"),
        ({"kind": ""}, "This field is required."),
    ],
)
def test_a_bad_standard_or_certificate_saves_neither(staff, typed, cause):
    assert staff.post(url("new_standard"), WEIGHTS | typed).text.count(cause) == 1
    assert not Standard.objects.exists()


def test_a_standard_gains_and_loses_certificates_but_keeps_one(staff):
    weights = make_weights()
    typed = {name.removeprefix("certificate-"): text for name, text in WEIGHTS.items()}
    assert "C1" in staff.post(url("new_standard_certificate", weights), typed, follow=True).text
    assert "already in the registry" in staff.post(url("new_standard_certificate", weights), typed).text
    for certificate in weights.certificates.all():
        staff.post(url("delete_standard_certificate", certificate))
    assert weights.certificates.count() == 1


def test_vehicle_groups(staff):
    typed = {"plate": "示A·1", "type": "two-axle-rigid", "groups": "１＋2 + 3"}
    assert "has the groups 1+1" in staff.post(url("new_vehicle"), typed).text
    assert (
        "as in 1+2+3"
        in staff.post(url("new_vehicle"), typed | {"groups": "123"}).context["form"].errors["groups"][0]
    )
    staff.post(url("new_vehicle"), typed | {"type": "other"})
    assert ReferenceVehicle.objects.get().groups == [1, 2, 3]


@pytest.mark.parametrize(
    ("kind", "make"),
    [
        ("customer", make_customer),
        ("contact", make_contact),
        ("instrument", make_hopper),
        ("standard", make_weights),
        ("standard_certificate", lambda: make_certificate(make_weights())),
        ("vehicle", make_vehicle),
    ],
)
def test_saving_an_untouched_form_changes_nothing_and_deleting_is_audited(staff, kind, make):
    entry = make()
    address = url(f"edit_{kind}", entry)
    assert staff.post(address, filled_in(staff.get(address)), follow=True).redirect_chain
    assert not audit.AuditEntry.objects.filter(subject_type__startswith="instruments").exists()
    assert str(entry) in staff.get(url(f"delete_{kind}", entry)).text
    staff.post(url(f"delete_{kind}", entry))
    assert not type(entry).objects.filter(pk=entry.pk).exists()
    assert str(entry).split()[-1] in audit.AuditEntry.objects.get(key="deleted").old["en"]


def test_what_others_depend_on_is_not_deleted(staff, technician):
    instrument = make_hopper()
    give_job(instrument, technician)
    for kind, entry in [("instrument", instrument), ("customer", instrument.customer)]:
        assert "cannot be deleted" in staff.post(url(f"delete_{kind}", entry), follow=True).text


def test_another_app_adds_a_panel(staff, monkeypatch):
    monkeypatch.setitem(panels.PANELS, (ReferenceVehicle, False), [])
    panels.register(ReferenceVehicle, lambda request, vehicle: format_html("<b>{}</b>", vehicle.plate))
    assert "<b>A&lt;1</b>" in staff.get(url("vehicle", make_vehicle(plate="A<1"))).text


def test_of_two_changes_of_owner_at_once_the_second_is_refused(technician):
    instrument = make_instrument("any")
    first, second = (Customer.objects.create(name=name, address="样本路") for name in ("甲公司", "乙公司"))
    hand_over(instrument=instrument, customer=first, user=technician)
    with pytest.raises(InputError, match="no longer in use"):
        hand_over(instrument=instrument, customer=second, user=technician)


def test_an_instrument_returns_to_an_earlier_owner_as_it_is_now(technician):
    instrument = make_hopper()
    sold = hand_over(instrument=instrument, customer=make_customer("样本买方"), user=technician)
    sold.characteristics["static"]["d"] = "20"
    sold.save()

    back = hand_over(instrument=sold, customer=instrument.customer, user=technician)

    assert (back.pk, back.characteristics["static"]["d"]) == (instrument.pk, "20")


@pytest.mark.parametrize(
    ("typed", "groups", "lacking"),
    [
        ({"type": "mine-car", "axles": "4"}, [1, 1, 1, 1], []),
        ({"type": "mine-car"}, [], ["axles"]),
        ({"type": "other", "axles": "2", "groups": "1+2"}, [1, 2], []),
        ({"type": "other", "axles": "2"}, [], ["groups"]),
    ],
)
def test_a_mine_car_is_asked_for_its_axles_and_a_road_vehicle_for_its_groups(db, typed, groups, lacking):
    form = VehicleForm({"plate": "K-07", **typed})
    assert (list(form.errors), form.instance.groups) == (lacking, groups)
