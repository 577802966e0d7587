"""Adding, editing and deleting, written once for every kind of entry."""

import json
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.db.models import Model
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments import entries, forms, rules, standard_changes
from instruments.deleting import obstacle_to_deleting
from instruments.models import Contact, Customer, Instrument, Standard, StandardCertificate
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError
from weighlab.web.forms import guard_against_stale


@dataclass(frozen=True)
class Editor:
    kind: str
    form: type[forms.EntryForm]
    add_title: object

    @property
    def model(self) -> Any:
        return self.form._meta.model


CUSTOMER = Editor("customer", forms.CustomerForm, _("Add a customer"))
INSTRUMENT = Editor("instrument", forms.InstrumentForm, _("Add an instrument"))
STANDARD = Editor("standard", forms.StandardForm, _("Add a standard"))
VEHICLE = Editor("vehicle", forms.VehicleForm, _("Add a reference vehicle"))
CONTACT = Editor("contact", forms.ContactForm, _("Add a contact"))
CERTIFICATE = Editor("standard_certificate", forms.StandardCertificateForm, _("Add a certificate"))

_REASON_FOR_A_CHANGE = _("Needed for a change of validity or values, since a job has used this standard.")
_REASON_FOR_A_CERTIFICATE = _(
    "Not needed for a renewal, which comes after its other certificates and the work certified with it."
)


@allow(*STAFF)
def add(request: UserRequest, editor: Editor) -> HttpResponse:
    entry, owner = editor.model(), request.GET.get("customer", "")
    if editor is INSTRUMENT and owner.isdecimal():
        entry.customer = get_object_or_404(Customer, pk=owner[:18])
    return _add(request, editor, entry, back=reverse(f"registry:{editor.kind}s"))


@allow(*STAFF)
def add_contact(request: UserRequest, pk: int) -> HttpResponse:
    customer = get_object_or_404(Customer, pk=pk)
    return _add(request, CONTACT, Contact(customer=customer), back=customer.get_absolute_url())


@allow(*STAFF)
def add_certificate(request: UserRequest, pk: int) -> HttpResponse:
    standard = get_object_or_404(Standard, pk=pk)
    return _add(
        request, CERTIFICATE, StandardCertificate(standard=standard), back=standard.get_absolute_url()
    )


@allow(*STAFF)
def edit(request: UserRequest, editor: Editor, pk: int) -> HttpResponse:
    posted = request.method == "POST"
    with transaction.atomic() if posted else nullcontext():
        entry = get_object_or_404(editor.model.objects.select_for_update() if posted else editor.model, pk=pk)
        page = {"title": _("Edit {entry}").format(entry=entry), "back": entry.get_absolute_url()}
        if editor in (CONTACT, CERTIFICATE) and rules.can_delete(entry):
            page["delete"] = reverse(f"registry:delete_{editor.kind}", args=[pk])
        form = _form(request, editor, entry)
        guard_against_stale(form)
        if store_or_explain(form, lambda: form.store(request.user)):
            messages.success(request, _("Saved."))
            return redirect(entry)
    return render(request, "instruments/form.html", page | {"form": form})


@allow(*STAFF)
def delete(request: UserRequest, editor: Editor, pk: int) -> HttpResponse:
    entry = get_object_or_404(editor.model, pk=pk)
    name, back = str(entry), entry.get_absolute_url()
    if request.method != "POST":
        page = {"title": _("Delete {entry}").format(entry=name), "back": back}
        ending = {
            "gives_access": editor in (CUSTOMER, CONTACT),
            "obstacle": obstacle_to_deleting(entry),
            "needs_reason": standard_changes.change_by_deleting(entry),
            "certificates": entry.certificates.all() if editor is STANDARD else (),
        }
        return render(request, "instruments/delete.html", page | ending)
    try:
        entries.delete_entry(entry=entry, user=request.user, reason=typed_reason(request))
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(back)
    messages.success(request, _("{entry} was deleted.").format(entry=name))
    return redirect(back if editor in (CONTACT, CERTIFICATE) else f"registry:{editor.kind}s")


@allow(*STAFF)
def hand_over(request: UserRequest, pk: int) -> HttpResponse:
    instrument = get_object_or_404(Instrument, pk=pk, in_use=True)
    form = forms.OwnerForm(request.POST if request.method == "POST" else None)
    successor = store_or_explain(
        form,
        lambda: entries.hand_over(
            instrument=instrument, customer=form.cleaned_data["owner"], user=request.user
        ),
    )
    if successor:
        return redirect(successor)
    page = {
        "title": _("Change of owner"),
        "form": form,
        "entry": instrument,
        "back": instrument.get_absolute_url(),
    }
    return render(request, "instruments/hand_over.html", page)


def _add(request: UserRequest, editor: Editor, entry: Any, *, back: str) -> HttpResponse:
    form, in_dialog = _form(request, editor, entry), "HX-Request" in request.headers
    if not store_or_explain(form, lambda: form.store(request.user)):
        page = {"title": editor.add_title, "form": form, "back": back}
        return render(request, "instruments/dialog.html" if in_dialog else "instruments/form.html", page)
    if in_dialog:
        added = {"entry-added": {"kind": editor.kind, "id": entry.pk, "name": str(entry)}}
        return HttpResponse(status=204, headers={"HX-Trigger": json.dumps(added)})
    messages.success(request, _("{entry} was added.").format(entry=entry))
    return redirect(entry)


def _form(request: UserRequest, editor: Editor, entry: Model) -> forms.EntryForm:
    if request.method == "POST":
        form = editor.form(request.POST, instance=entry)
    else:
        # To a job, a vehicle's type is its kind.
        kind = request.GET.get("kind")
        form = editor.form(instance=entry, initial={} if kind is None else {"kind": kind, "type": kind})
    standard = entries.filed_under(entry)
    if isinstance(standard, Standard) and standard_changes.has_been_used(standard):
        is_new = entry.pk is None
        form.ask_for_reason(_REASON_FOR_A_CERTIFICATE if is_new else _REASON_FOR_A_CHANGE)
        if not standard_changes.is_keeper(request.user):
            form.notice = standard_changes.only_keepers(str(standard))
    return form


def typed_reason(request: UserRequest) -> str:
    """From instruments/reason.html."""
    return request.POST.get("reason", "").replace("\0", "").strip()[:500]


def store_or_explain(form: Any, store: Callable[[], object]) -> Any:
    if not form.is_valid():
        return None
    try:
        with transaction.atomic():
            return store()
    except standard_changes.ReasonNeeded as error:
        form.add_error("reason" if "reason" in form.fields else None, str(error.text))
    except InputError as error:
        form.add_error(None, str(error.text))
    except IntegrityError:
        form.add_error(None, _("Someone has just added the same entry. Nothing was saved."))
    return None
