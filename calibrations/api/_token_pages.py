"""The page on which users make and revoke their own tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from calibrations.api.tokens import _LONGEST_NAME, _live_tokens, make_token, revoke_token
from weighlab.access import EVERYONE, UserRequest, allow
from weighlab.accounts import confirm_password
from weighlab.text import InputError


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Token name"),
        max_length=_LONGEST_NAME,
        help_text=_("Name the system that will use it. The audit trail shows this name."),
    )
    read_only = forms.BooleanField(label=_("Read-only"), required=False, initial=True)
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, request: HttpRequest) -> None:
        super().__init__(*args)
        self.request = request

    def clean_password(self) -> None:
        """Or anyone at a tablet left logged in could take a key to it home."""
        if not confirm_password(self.request, self.cleaned_data["password"]):
            raise forms.ValidationError(_("The password is wrong."))


@allow(*EVERYONE)
@sensitive_post_parameters()
def tokens(request: UserRequest) -> HttpResponse:
    form, user, secret = TokenForm(request.POST or None, request=request), request.user, ""
    # A customer can change nothing anyway.
    form.fields["read_only"].disabled = user.is_customer
    if form.is_valid():
        given = form.cleaned_data
        try:
            secret = make_token(user=user, name=given["name"], read_only=given["read_only"], by=user)
        except InputError as error:
            form.add_error("name", str(error.text))
    # No redirect after the POST: the secret would have to wait in the session, which is in the database.
    page = {"title": _("API tokens"), "form": form, "secret": secret}
    return render(
        request, "calibrations/api/tokens.html", page | {"tokens": _live_tokens().filter(user=user)}
    )


@allow(*EVERYONE)
@require_POST
def revoke(request: UserRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.api_tokens, pk=pk)
    revoke_token(token=token, by=request.user)
    messages.success(request, _("The token {name} is revoked.").format(name=token))
    return redirect("tokens:list")
