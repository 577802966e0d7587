"""The page on which a manager enters, changes or removes one entry of the lab's settings."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from weighlab.accounts.access import UserRequest
from weighlab.models import Lab
from weighlab.text import InputError
from weighlab.web.forms import guard_against_stale


def open_setting(request: UserRequest, entries: Any, pk: int | None) -> Any:
    """The entry that the address names, if it names one. A change first waits for any other to end."""
    if request.method == "POST":
        Lab.locked()
    return None if pk is None else get_object_or_404(entries, pk=pk)


def edit_setting(
    request: UserRequest,
    form: forms.ModelForm,
    save: Callable[[dict[str, Any]], object],
    remove: Callable[..., object],
    **context: Any,
) -> HttpResponse:
    """`remove` is the service that takes `entry` and `user`. The context has at least `title` and `back`."""
    is_stored = form.instance.pk is not None
    if is_stored and "remove" in request.POST:
        remove(entry=form.instance, user=request.user)
        messages.success(request, _("Removed. Issued certificates stay as they were."))
        return redirect(context["back"])
    if is_stored:
        guard_against_stale(form)
    if form.is_valid():
        try:
            save(form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error.text))
        else:
            messages.success(request, _("Saved. It applies to certificates issued from now on."))
            return redirect(context["back"])
    return render(
        request, "calibrations/letterhead/form.html", {"form": form, "is_stored": is_stored, **context}
    )
