"""The manager's page on backups."""

from pathlib import Path
from tempfile import TemporaryFile

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from weighlab import audit, text
from weighlab.access import UserRequest, allow
from weighlab.housekeeping import _daily
from weighlab.housekeeping.models import BackupPlan
from weighlab.models import Lab, Role


class _PlanForm(forms.ModelForm):
    class Meta:
        model = BackupPlan
        fields = ["folder", "keep"]

    def clean_folder(self) -> str:
        folder = self.cleaned_data["folder"]
        if not folder:
            return ""
        try:
            if not (Path(folder).is_absolute() and Path(folder).is_dir()):
                raise forms.ValidationError(
                    _("That computer has no such folder. Make it first, and give its whole path.")
                )
            TemporaryFile(dir=folder).close()
        except OSError as error:
            message = text._("Cannot write {file}: {cause}").format(file=folder, cause=error.strerror)
            raise forms.ValidationError(str(message)) from error
        return folder


@allow(Role.MANAGER)
def backups(request: UserRequest) -> HttpResponse:
    """Under another server than `serve`, an administrator makes the backups, and this page only reports."""
    plan, is_ours = BackupPlan.current(), _daily.is_running()
    is_sent = is_ours and request.method == "POST"
    form = _PlanForm(request.POST if is_sent else None, instance=BackupPlan.current())
    if form.is_valid():
        _store(form, request)
        try:
            messages.success(request, _("Backed up to {file}.").format(file=_daily.back_up_daily()))
        except text.InputError as error:
            messages.error(request, str(error))
        return redirect("backups")
    context = {"title": _("Backups"), "plan": plan, "form": form if is_ours else None}
    return render(request, "weighlab/housekeeping/backups.html", context)


@transaction.atomic
def _store(form: _PlanForm, request: UserRequest) -> None:
    BackupPlan.objects.update_or_create(pk=1, defaults=form.cleaned_data)
    for name in form.changed_data:
        audit.log(
            user=request.user,
            subject=Lab.current(),
            key=f"backups.{name}",
            what=form.fields[name].label,
            old=str(form.initial[name]),
            new=str(form.cleaned_data[name]),
        )
