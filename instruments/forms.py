"""The forms that add and edit registry entries."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.urls import reverse_lazy
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from instruments import rules
from instruments.entries import save_entry
from instruments.fields import CreditCodeField, DistrictInput, GroupsField, characteristic_field, choice_field
from instruments.kinds import KINDS, Characteristic, Kind
from instruments.models import Contact, Customer, Instrument, ReferenceVehicle, Standard, StandardCertificate
from instruments.standard_kinds import STANDARD_KINDS
from weighlab import nesting
from weighlab.models import User
from weighlab.text import Text
from weighlab.typed import place_name, search_key
from weighlab.web.forms import CountField, DayField


class EntryForm(forms.ModelForm):
    """Adds the characteristics of the entry's kind, the registry's rules and the check for duplicates."""

    notice: Text | None = None

    def __init__(self, *args: Any, **options: Any) -> None:
        # In the dialog, the form shares its page with a job's fields.
        options["auto_id"] = "entry-%s"
        super().__init__(*args, **options)
        self.characteristics: dict[str, Characteristic] = {}
        if self.instance.pk is None:
            self.fields.pop("in_use", None)

    def choose_kind(self, kinds: Mapping[str, Kind], *, fixed: bool) -> None:
        names = {kind.id: kind.name for kind in kinds.values()}
        self.fields["kind"] = choice_field(names, label=self.fields["kind"].label, disabled=fixed)
        if fixed:
            self.initial["kind"] = self.instance.kind
        if kind := kinds.get(self["kind"].value()):
            self.add_characteristics(
                kind, self.instance.characteristics if kind.id == self.instance.kind else {}
            )

    def add_characteristics(self, kind: Kind, values: dict[str, Any]) -> None:
        for each in kind.characteristics:
            name = f"{kind.id}-{each.key}"
            self.characteristics[name] = each
            self.fields[name] = characteristic_field(each, nesting.get(values, each.key))

    def ask_for_reason(self, help_text: Any) -> None:
        self.fields["reason"] = forms.CharField(
            label=_("Reason"), max_length=500, required=False, help_text=help_text
        )

    def common_fields(self) -> list[forms.BoundField]:
        apart = {*self.characteristics, "customer", "customer_address", "kind", "reason"}
        return [field for field in self.visible_fields() if field.name not in apart]

    def characteristic_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.characteristics]

    def validate_unique(self) -> None:
        """Django calls this last, when the instance holds what was typed."""
        if self.errors:
            return
        if self.characteristics:
            typed = {each.key: self.cleaned_data[name] for name, each in self.characteristics.items()}
            self.instance.characteristics = nesting.nest(typed)
        names = {each.key: name for name, each in self.characteristics.items()}
        for key, problem in rules.problems(self.instance).items():
            self.add_error(names.get(key, key if key in self.fields else None), str(problem))
        if other := rules.duplicate_of(self.instance):
            link = format_html('<a href="{}" target="_blank">{}</a>', other.get_absolute_url(), other)  # type: ignore[attr-defined]
            message = format_html(str(_("This is already in the registry: {entry}")), entry=link)
            self.add_error(rules.IDENTITY[type(other)][-1], message)

    def store(self, user: User) -> Any:
        save_entry(entry=self.instance, user=user, reason=self.cleaned_data.get("reason", ""))
        return self.instance


class CustomerForm(EntryForm):
    credit_code = CreditCodeField(label=_("Unified social credit code"), required=False)

    class Meta:
        model = Customer
        fields = ["name", "address", "district", "credit_code"]
        widgets = {"district": DistrictInput}

    def clean_district(self) -> str:
        return place_name(self.cleaned_data["district"])


class ContactForm(EntryForm):
    class Meta:
        model = Contact
        fields = ["name", "phone", "email"]
        help_texts = {
            "name": _(
                "Another name with another telephone or e-mail is a new person: portal access then ends."
            )
        }


class OwnerForm(forms.Form):
    """A customer by name, or a new one with its address."""

    customer = forms.CharField(
        label=_("Customer"),
        max_length=200,
        widget=forms.TextInput(
            {
                "autocomplete": "off",
                "hx-get": reverse_lazy("registry:customer_matches"),
                "hx-trigger": "input changed delay:200ms",
                "hx-target": "#customer-matches",
                "hx-sync": "this:replace",
            }
        ),
    )
    customer_address = forms.CharField(
        label=_("Address, if the customer is new"), max_length=200, required=False
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "customer" not in data or "customer_address" not in data:
            return data
        name, address = data["customer"], data["customer_address"]
        known = Customer.objects.filter(name_key=search_key(name)).first()
        if not known and not address:
            self.add_error(
                "customer", _("No customer has this name. Choose one, or give an address to add it.")
            )
        elif known and address and search_key(address) != search_key(known.address):
            message = _("This customer is already in the registry, at {address}. Leave the address empty.")
            self.add_error("customer_address", message.format(address=known.address))
        else:
            data["owner"] = known or Customer(name=name, address=address)
        return data


class InstrumentForm(OwnerForm, EntryForm):
    interval_months = CountField(label=_("Interval the customer chose (months)"), required=False)

    class Meta:
        model = Instrument
        fields = [
            "kind", "name", "model", "serial", "manufacturer", "location",
            "interval_months", "compulsory", "purpose", "in_use",
        ]  # fmt: skip
        widgets = {"compulsory": forms.Select(choices=[("", "—"), (True, _("Yes")), (False, _("No"))])}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        instrument = self.instance
        self.fields["purpose"].widget.choices = [("", "—"), *Instrument.Purpose.choices]
        has_jobs = bool(instrument.pk) and rules.is_referred_to(instrument)
        # Its kind may have gone with the package of its procedure. It then keeps its characteristics.
        own_kind = {instrument.kind: instrument.definition} if instrument.pk else {}
        self.choose_kind(KINDS | own_kind, fixed=has_jobs)
        if has_jobs:
            self.fields["kind"].help_text = _("An instrument that has jobs cannot change its kind.")
        if instrument.customer_id:
            self.initial["customer"] = instrument.customer.name
        if instrument.has_a_fixed_owner:
            self.fields["customer"].disabled = self.fields["customer_address"].disabled = True
            self.fields["customer"].help_text = _(
                "Its certificates belong to this customer. Use “Change of owner” on its page."
            )

    def clean(self) -> dict[str, Any]:
        data = OwnerForm.clean(self)
        if "owner" in data:
            self.instance.customer = data["owner"]
        EntryForm.clean(self)
        return data


class StandardCertificateForm(EntryForm):
    valid_from = DayField(label=_("Valid from"))
    valid_until = DayField(label=_("Valid until"))

    class Meta:
        model = StandardCertificate
        fields = ["number", "issuer", "valid_from", "valid_until"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.standard.kind:
            self.add_characteristics(self.instance.definition, self.instance.characteristics)

    def validate_unique(self) -> None:
        if self.instance.standard.kind:
            super().validate_unique()


class StandardForm(EntryForm):
    """A new standard comes with its first certificate."""

    class Meta:
        model = Standard
        fields = ["kind", "name", "serial", "in_use"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.choose_kind(STANDARD_KINDS, fixed=bool(self.instance.pk))
        self.certificate = None
        if not self.instance.pk:
            self.instance.kind = self["kind"].value() if self.characteristics else ""
            first = StandardCertificate(standard=self.instance)
            self.certificate = StandardCertificateForm(
                self.data if self.is_bound else None, instance=first, prefix="certificate"
            )

    def is_valid(self) -> bool:
        if not super().is_valid():
            # Its certificate is then checked alone, so that no problem is reported twice.
            self.instance.characteristics = {}
            return False
        return self.certificate is None or self.certificate.is_valid()

    def store(self, user: User) -> Any:
        standard = super().store(user)
        if self.certificate:
            self.certificate.store(user)
        return standard


class VehicleForm(EntryForm):
    """A mine car has so many axles, and a road vehicle has groups. The page shows the field that fits."""

    groups = GroupsField(
        label=_("Axles in each group"), help_text=_("Front to back, as in 1+2+3."), required=False
    )
    axles = forms.IntegerField(label=_("Number of axles"), min_value=1, max_value=15, required=False)
    field_order = ["plate", "type", "axles"]

    class Meta:
        model = ReferenceVehicle
        fields = ["plate", "type", "groups", "description", "in_use"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.setdefault("axles", self.instance.axles or 2)

    def clean(self) -> dict[str, Any]:
        data, is_mine_car = self.cleaned_data, self.cleaned_data.get("type") == ReferenceVehicle.Type.MINE_CAR
        if is_mine_car and data.get("axles") and data["axles"] != sum(data.get("groups") or ()):
            data["groups"] = [1] * data["axles"]
        asked = "axles" if is_mine_car else "groups"
        if not (data.get("groups") or self.has_error(asked)):
            self.add_error(asked, self.fields[asked].error_messages["required"])
        return super().clean() or data


class InvitationForm(forms.Form):
    username = forms.CharField(label=_("Login name"), max_length=150)

    def clean_username(self) -> str:
        name = User.normalize_username(self.cleaned_data["username"])
        if len(name) > 150 or not name.isprintable() or " " in name:
            raise forms.ValidationError(_("A login name has up to 150 characters and no spaces."))
        if User.objects.filter(username__iexact=name).exists():
            raise forms.ValidationError(_("This login name is taken."))
        return name


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File (xlsx, xls or CSV)"),
        max_length=255,
        widget=forms.FileInput({"accept": ".xlsx,.xls,.csv,.tsv,.txt"}),
    )
