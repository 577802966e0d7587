"""The forms around a job. Its readings are the wizard's."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from calibrations import record_files
from calibrations.authority.scope import lack_of_authority
from calibrations.authority.technicians import lack_of_authorisation
from calibrations.jobs.starting import procedures_for
from calibrations.lab_settings.notices import notices_of
from calibrations.models import Job
from calibrations.procedures import Procedure, Record
from instruments.models import Instrument
from weighlab.models import User
from weighlab.text import InputError
from weighlab.typed import search_key
from weighlab.web.forms import DayField


class VersionForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class ReasonForm(VersionForm):
    reason = forms.CharField(label=_("Reason"), max_length=5000, widget=forms.Textarea({"rows": 3}))


class ReceiptForm(forms.Form):
    receipt_number = forms.CharField(
        label=_("Receipt number"),
        max_length=50,
        required=False,
        help_text=_("Left blank, one is made up from the date."),
    )
    received_on = DayField(label=_("Date of receipt"), initial=timezone.localdate)


class ChangeReceiptForm(VersionForm, ReceiptForm):
    receipt_number = forms.CharField(label=_("Receipt number"), max_length=50)


class ExplainedReceiptForm(ChangeReceiptForm):
    reason = forms.CharField(label=_("Reason"), max_length=5000, required=False)


class StartForm(ReceiptForm):
    procedure_id = forms.ChoiceField(label=_("Procedure"), widget=forms.RadioSelect)
    like_last = forms.BooleanField(
        label=_("Copy the set-up of the last job: standards, vehicles and loads, but no readings"),
        required=False,
        initial=True,
    )
    field_order = ["procedure_id", "like_last"]

    def __init__(self, *args: Any, instrument: Instrument, last: Job | None, technician: User) -> None:
        super().__init__(*args)
        procedures = procedures_for(instrument)
        self.fields["procedure_id"].choices = [  # type: ignore[attr-defined]
            (each.id, _with_notices(each, instrument, technician)) for each in procedures
        ]
        self.initial["procedure_id"] = last.procedure_id if last else procedures[0].id
        if last is None:
            del self.fields["like_last"]


def _with_notices(procedure: Procedure, instrument: Instrument, technician: User) -> str:
    today = timezone.localdate()
    lacks = [
        lack_of_authorisation(technician, procedure, today),
        lack_of_authority(procedure, instrument, today),
    ]
    message = _("As things stand, today's work could not be approved. {cause}")
    refusals = [message.format(cause=lack) for lack in lacks if lack]
    notices = ((notice,) for notice in (*refusals, *notices_of(procedure.id)))
    lines = format_html_join("", '<span class="notice warning d-block">{}</span>', notices)
    return format_html("{} {}{}", procedure.designation, procedure.title, lines)


class ImportForm(forms.Form):
    file = forms.FileField(label=_("Record file (JSON)"))
    customer = forms.CharField(
        label=_("Customer name"),
        max_length=200,
        required=False,
        help_text=_("Only where the record does not name it, or names another. So too the serial number."),
    )
    serial = forms.CharField(label=_("Serial number"), max_length=100, required=False)

    def clean_file(self) -> Record:
        file: UploadedFile = self.cleaned_data["file"]
        try:
            return record_files.read_record_file(file.read(record_files.MAX_BYTES + 1))
        except InputError as error:
            raise forms.ValidationError(str(error.text).splitlines()) from None

    def record(self) -> Record:
        record, changes = self.cleaned_data["file"], {}
        if name := self.cleaned_data["customer"]:
            is_another = search_key(record.customer.name) not in ("", search_key(name))
            address = "" if is_another else record.customer.address
            changes["customer"] = record.customer.model_copy(update={"name": name, "address": address})
        if serial := self.cleaned_data["serial"]:
            changes["item"] = record.item.model_copy(update={"serial": serial})
        return record.model_copy(update=changes)
