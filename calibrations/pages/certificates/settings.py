"""The manager's certificate settings, and each person's own signature."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.certificates import numbering
from calibrations.controlled_forms.models import ControlledForm
from calibrations.documents.kinds import Kind
from calibrations.documents.statements import required_statements
from calibrations.lab_settings import artwork, keys
from calibrations.letterhead.models import Mark, Statement
from calibrations.pages.certificates.forms import FontForm, ImageForm, KeyForm, PatternsForm
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.models import Role
from weighlab.text import InputError

# A page has several small forms. The button pressed names one, with the service that takes its values.
Actions = dict[str, tuple[type[forms.Form], Callable[..., None]]]


class _LogoForm(ImageForm):
    # The seal's form is on the same page, and its field has the same name.
    prefix = "logo"


_LAB_ACTIONS: Actions = {
    "patterns": (PatternsForm, lambda user, seen, **chosen: numbering.set_patterns(user=user, chosen=chosen)),
    "key": (KeyForm, keys.upload_key),
    "generate_key": (forms.Form, keys.generate_key),
    "seal": (ImageForm, artwork.set_seal),
    "remove_seal": (forms.Form, lambda user: artwork.set_seal(user=user, image=None)),
    "logo": (_LogoForm, artwork.set_logo),
    "remove_logo": (forms.Form, lambda user: artwork.set_logo(user=user, image=None)),
    "font": (FontForm, artwork.set_fallback_font),
    "remove_font": (forms.Form, lambda user: artwork.set_fallback_font(user=user, font=None)),
}
_OWN_ACTIONS: Actions = {
    "signature": (ImageForm, artwork.set_signature),
    "remove_signature": (forms.Form, lambda user: artwork.set_signature(user=user, image=None)),
}


@allow(Role.MANAGER)
def lab_settings(request: UserRequest) -> HttpResponseBase:
    year = timezone.localdate().year
    return _page(
        request,
        _LAB_ACTIONS,
        "settings.html",
        title=_("Certificate settings"),
        next_numbers=[str(numbering.next_number(kind, year)) for kind in Kind],
        key=keys.signing_key(),
        seal=artwork.image_address(artwork.SEAL),
        logo=artwork.image_address(artwork.LOGO),
        marks=[(mark, artwork.image_address(mark.image_name)) for mark in Mark.objects.all()],
        required_statements=required_statements(Kind.CALIBRATION),
        own_statements=Statement.objects.all(),
        controlled_forms=ControlledForm.objects.all(),
        has_font=bool(artwork.fingerprints([artwork.FALLBACK_FONT])),
    )


@allow(*STAFF)
def signature(request: UserRequest) -> HttpResponseBase:
    image = artwork.image_address(artwork.signature_name(request.user.pk))
    return _page(request, _OWN_ACTIONS, "signature.html", title=_("My signature"), image=image)


def _page(request: UserRequest, actions: Actions, template: str, **context: Any) -> HttpResponseBase:
    shown = {name: form() for name, (form, _service) in actions.items()}
    if request.method == "POST":
        if (action := request.POST.get("action")) not in actions:
            raise BadRequest("No such action.")
        form_class, service = actions[action]
        form = shown[action] = form_class(request.POST, request.FILES)
        if form.is_valid():
            try:
                service(user=request.user, **form.cleaned_data)
            except InputError as error:
                form.add_error(None, str(error.text))
            else:
                messages.success(request, _("Saved. It applies to certificates issued from now on."))
                return redirect(request.path)
    return render(request, f"calibrations/certificates/{template}", context | {"forms": shown})
