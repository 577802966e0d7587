from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.letterhead.models import Mark, MeasurementStandard, Statement
from calibrations.letterhead.ranges import stated_bounds
from calibrations.pages.certificates.forms import Upload
from calibrations.procedures import PROCEDURES
from weighlab.typed import format_mass
from weighlab.web.forms import DayField, MassField


class StandardForm(forms.ModelForm):
    least_load = MassField(label=_("Lower end of the range (kg)"), required=False)
    greatest_load = MassField(
        label=_("Upper end of the range (kg)"),
        required=False,
        help_text=_(
            "Work outside these two cannot be approved. "
            "Left blank, they are read from a measuring range such as (0.02～100) t."
        ),
    )
    valid_from = DayField(label=_("Valid from"))
    valid_until = DayField(label=_("Valid until"))

    class Meta:
        model = MeasurementStandard
        fields = [
            "name", "range", "least_load", "greatest_load", "accuracy", "certificate",
            "valid_from", "valid_until",
        ]  # fmt: skip

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if bounds := self.instance.bounds:
            self.initial["least_load"], self.initial["greatest_load"] = bounds

    def clean(self) -> dict[str, Any]:
        """A bound that contradicts the printed range is a slip, such as tonnes typed as kilograms."""
        super().clean()
        values = self.cleaned_data
        stated = stated_bounds(values.get("range", "")) or (None, None)
        for name, bound in zip(("least_load", "greatest_load"), stated, strict=True):
            if bound is None or name in self.errors:
                continue
            if values[name] is None:
                values[name] = bound
            elif values[name] != bound:
                message = _("The measuring range says %(mass)s kg. Correct one of the two.")
                self.add_error(name, message % {"mass": format_mass(bound)})
        if values.get("greatest_load") is None and not {"range", "greatest_load"} & set(self.errors):
            self.add_error("greatest_load", _("It cannot be read from the measuring range, so give it here."))
        return values


class _ProceduresForm(forms.ModelForm):
    procedures = forms.MultipleChoiceField(
        label=_("Printed under these procedures"), widget=forms.CheckboxSelectMultiple, required=False
    )
    with_none_ticked: object

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # A procedure whose package is missing for now stays ticked.
        offered = map(PROCEDURES.get_or_stand_in, dict.fromkeys([*PROCEDURES, *self.instance.procedures]))
        field: Any = self.fields["procedures"]
        field.choices = [(each.id, f"{each.designation} {each.title}") for each in offered]
        field.help_text = self.with_none_ticked


class MarkForm(_ProceduresForm):
    image = Upload(label=_("PNG or JPEG image"), megabytes=20, accept="image/png,image/jpeg")
    field_order = ["name", "number", "image"]
    with_none_ticked = _(
        "Tick only those that the accreditation covers. With none ticked, it is not printed."
    )

    class Meta:
        model = Mark
        fields = ["name", "number", "procedures"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["image"].required = False
            self.fields["image"].help_text = _("Choose a file only to replace the present image.")


class StatementForm(_ProceduresForm):
    with_none_ticked = _("With none ticked, it is printed under every procedure.")

    class Meta:
        model = Statement
        fields = ["text", "text_en", "procedures"]
        widgets = {"text": forms.Textarea({"rows": 3}), "text_en": forms.Textarea({"rows": 3})}
