from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.certificates.after_restore.confirming import Since
from calibrations.certificates.after_restore.series import Series, series_since
from calibrations.pages.entries_field import EntriesField
from calibrations.tokens.models import Token
from calibrations.tokens.services import live_tokens
from weighlab.models import Restore, User
from weighlab.web.forms import TypedField


class LastNumberField(TypedField):
    """Blank at first, so that nobody confirms the backup's own number without looking it up."""

    def __init__(self, series: Series) -> None:
        self.series = series
        known = (
            _("Known so far: {number}").format(number=series.last)
            if series.last.counter
            else _("None known so far. Enter 0 if there was none.")
        )
        super().__init__(label=f"{series.kind.label} · {series.last.year}", help_text=known)

    def parse(self, text: str) -> int:
        return self.series.counter_of(text)


class SinceForm(forms.Form):
    disabled = EntriesField(User.objects.none(), required=False)
    new_passwords = EntriesField(User.objects.none(), required=False)
    revoked = EntriesField(Token.objects.all(), required=False)

    def __init__(self, data: Any, *, restore: Restore, manager: User) -> None:
        super().__init__(data)
        self.series = series_since(restore)
        self.fields |= {each.name: LastNumberField(each) for each in self.series}
        self.others = User.objects.exclude(pk=manager.pk)
        for name in ("disabled", "new_passwords"):
            self.fields[name].queryset = self.others  # type: ignore[attr-defined]

    def numbers(self) -> list[forms.BoundField]:
        return [self[each.name] for each in self.series]

    def logins(self) -> list[tuple[User, bool, bool]]:
        """Staff first, each with its two ticks."""
        active = self.others.filter(is_active=True).select_related("contact__customer")
        disabled, renewed = self._ticked("disabled"), self._ticked("new_passwords")
        return [
            (user, str(user.pk) in disabled, str(user.pk) in renewed)
            for user in active.order_by("is_customer", "contact__customer__name", "username")
        ]

    def tokens(self) -> list[tuple[Token, bool]]:
        live = live_tokens().filter(user__is_active=True).select_related("user")
        return [(token, str(token.pk) in self._ticked("revoked")) for token in live]

    def since(self) -> Since:
        given = self.cleaned_data
        counters = {each: given[each.name] for each in self.series}
        return Since(counters, given["disabled"], given["new_passwords"], given["revoked"])

    def _ticked(self, name: str) -> set[str]:
        return set(self[name].value() or ())
