"""The registry's own form fields."""

from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from instruments import characteristics
from instruments.credit_codes import parse_credit_code
from instruments.kinds import Characteristic
from instruments.models import Customer
from weighlab import typed
from weighlab.web.forms import TypedField


class CharacteristicField(TypedField):
    """Cleans to the value as it is stored."""

    def __init__(self, characteristic: Characteristic, **options: Any) -> None:
        self.characteristic = characteristic
        if characteristic.type in ("pieces", "points"):
            options["widget"] = forms.Textarea({"rows": 2})
        super().__init__(**options)

    def parse(self, text: str) -> Any:
        return characteristics.parse(self.characteristic, text)


class GroupsField(TypedField):
    def parse(self, text: str) -> list[int]:
        return typed.parse_groups(text)

    def format(self, value: list[int]) -> str:
        return typed.format_groups(value)


class CreditCodeField(TypedField):
    def parse(self, text: str) -> str:
        return parse_credit_code(text)

    def to_python(self, value: Any) -> str:
        return super().to_python(value) or ""


class DistrictInput(forms.TextInput):
    """Offers the districts that customers have, so that each keeps one spelling."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        known = Customer.objects.exclude(district="").order_by("district").values_list("district").distinct()
        box = super().render(name, value, {**(attrs or {}), "list": "districts"}, renderer)
        options = format_html_join("", '<option value="{}"></option>', known)
        return format_html('{}<datalist id="districts">{}</datalist>', box, options)


def choice_field(choices: dict[str, Any], **options: Any) -> forms.Field:
    listed = [("", "—"), *((value, str(label)) for value, label in choices.items())]
    return forms.TypedChoiceField(choices=listed, empty_value=None, **options)


def characteristic_field(characteristic: Characteristic, value: Any) -> forms.Field:
    options: dict[str, Any] = {
        "label": characteristics.heading(characteristic),
        "help_text": str(characteristic.help),
    }
    if characteristic.type == "flag":
        return forms.BooleanField(required=False, initial=bool(value), **options)
    options |= {
        "required": characteristic.required,
        "initial": characteristics.as_typed(characteristic, value),
    }
    if characteristic.type == "choice":
        return choice_field(dict(characteristic.choices), **options)
    return CharacteristicField(characteristic, **options)
