"""What a capability table is asked for with."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.certificates.reliance.verified_scales import describe_scales, passes
from calibrations.pages.entries_field import EntriesField
from calibrations.procedures.capability import Assumption, Plan
from instruments.models import Standard
from instruments.standards import Description, describe_all
from instruments.validity import Validity
from weighlab import typed
from weighlab.web.forms import CountField, MassField, NumberField, TypedField

MOST_LOADS = 50
MOST_READINGS = 30


class MassesField(TypedField):
    """Commas and spaces also group digits, so they cannot part the masses."""

    widget = forms.Textarea(attrs={"rows": 2})

    def __init__(self, *, positive: bool, **options: Any) -> None:
        self.positive = positive
        super().__init__(**options)

    def parse(self, text: str) -> list[Decimal]:
        parts = [part for part in re.split(r"[;；、\t\r\n]", text) if typed.plain(part)]
        if len(parts) > MOST_LOADS:
            raise forms.ValidationError(_("The list has more than {count} entries.").format(count=MOST_LOADS))
        masses = [typed.parse_mass(part) for part in parts]
        if any(mass < 0 or (self.positive and not mass) for mass in masses):
            raise forms.ValidationError(
                _("This must be above zero.") if self.positive else _("This cannot be negative.")
            )
        return masses


class CapabilityForm(forms.Form):
    def __init__(self, data: Any, plan: Plan) -> None:
        super().__init__(data)
        self.plan, self.kinds = plan, plan.standards + plan.optional_standards
        for kind in self.kinds:
            self.fields[kind] = _standards_field(kind, required=kind in plan.standards)
        for assumption in plan.assumptions:
            self.fields[assumption.key] = _assumption_field(assumption)
        self.fields["loads"] = MassesField(
            label=_("Loads (kg)"), positive=True, help_text=_("With semicolons between: 500; 2000; 20 t")
        )
        self.fields["repeatability"] = MassesField(
            label=_("Assumed repeatability (kg)"),
            positive=False,
            help_text=_("One value, or one for each load."),
        )
        self.fields["given_as"] = forms.ChoiceField(
            label=_("The repeatability is given as"),
            choices=[("s", _("s of one reading")), ("u", _("u, as it enters the budget"))],
        )
        self.fields["n"] = CountField(
            label=_("Readings in a series"),
            initial=plan.n,
            validators=[MinValueValidator(2), MaxValueValidator(MOST_READINGS)],
        )

    def clean(self) -> None:
        loads, values = self.cleaned_data.get("loads"), self.cleaned_data.get("repeatability")
        if loads and values and len(values) not in (1, len(loads)):
            message = _("There are {loads} loads and {values} values. Give one value, or one for each load.")
            self.add_error("repeatability", message.format(loads=len(loads), values=len(values)))

    def standards(self) -> list[Description]:
        chosen = [self.cleaned_data[kind] for kind in self.kinds if self.cleaned_data[kind]]
        ids = [each.pk for one in chosen for each in ([one] if isinstance(one, Standard) else one)]
        return [*describe_all(ids, None).values(), *describe_scales(ids, timezone.localdate()).values()]

    def choices(self) -> dict[str, Any]:
        """The keyword arguments of `capability_table`, but for the standards."""
        data = self.cleaned_data
        loads, values = data["loads"], data["repeatability"]
        return {
            "points": list(zip(loads, values * len(loads) if len(values) == 1 else values, strict=True)),
            "n": data["n"],
            "assumed": {each.key: data[each.key] for each in self.plan.assumptions},
            "as_component": data["given_as"] == "u",
        }

    def in_words(self) -> list[tuple[object, object]]:
        """What was assumed, for a copy that leaves the page."""
        return [
            (field.label, dict(getattr(field.field, "choices", ())).get(field.data, field.data))
            for field in self
            if field.name not in self.kinds
        ]


def _standards_field(kind: str, *, required: bool) -> forms.Field:
    """The registry's standards come first, then the truck scales that the lab has verified."""
    verified = passes().with_validity(Validity.VALID).of_instruments_in_use()
    # Where both entries of a merged scale had been offered, a choice of either stands.
    scales = Q(instrument__in=verified.values("instrument"))
    scales |= Q(instrument__in=verified.current_instruments())
    standards = (
        Standard.with_verified_scales.filter(Q(instrument=None) | scales, kind=kind, in_use=True)
        .alias(is_scale=Q(instrument__isnull=False))
        .order_by("is_scale", "name", "id")
    )
    options: dict[str, Any] = {"label": Standard.Kind(kind).label, "required": required}
    if not standards.exists():
        options["help_text"] = _("The registry has none in use. Add one under Registry, Standards.")
    if kind == Standard.Kind.WEIGHTS:
        return EntriesField(standards, widget=forms.CheckboxSelectMultiple, **options)
    return forms.ModelChoiceField(standards, **options)


def _assumption_field(assumption: Assumption) -> forms.Field:
    unit = assumption.unit
    label = f"{assumption.label} ({unit})" if unit else str(assumption.label)
    options: dict[str, Any] = {"label": label, "initial": assumption.default}
    if assumption.choices:
        return forms.ChoiceField(choices=list(assumption.choices.items()), **options)
    options["validators"] = [MinValueValidator(0 if unit else 1), MaxValueValidator(assumption.most)]
    if not unit:
        return CountField(**options)
    return MassField(positive=True, **options) if unit == "kg" else NumberField(unit=unit, **options)
