"""A certificate copies what it prints of these, so they can be changed or removed at any time."""

from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.letterhead.ranges import stated_bounds
from calibrations.procedures import PROCEDURES
from weighlab.typed import format_mass


def _printable(text: str) -> None:
    if not "".join(text.split()).isprintable():
        raise ValidationError(_("The text holds a character that cannot be printed."))


class MeasurementStandard(models.Model):
    """计量标准: the lab's assessed set-up for a procedure, for one period of its 考核证书.

    The registry's standards (计量标准器) are the weights and instruments that it uses.
    """

    procedure_id = models.CharField(max_length=40, editable=False)
    name = models.CharField(_("Name of the measurement standard"), max_length=100, validators=[_printable])
    range = models.CharField(_("Measuring range"), max_length=100, validators=[_printable])
    # The range in kg, which approvals are held to. Only the text above is printed.
    least_load = models.DecimalField(
        _("Lower end of the range (kg)"), max_digits=15, decimal_places=6, null=True, blank=True
    )
    greatest_load = models.DecimalField(
        _("Upper end of the range (kg)"), max_digits=15, decimal_places=6, null=True, blank=True
    )
    accuracy = models.CharField(_("Uncertainty, class or MPE"), max_length=100, validators=[_printable])
    certificate = models.CharField(
        _("Number of its assessment certificate"), max_length=100, validators=[_printable]
    )
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"))

    class Meta:
        ordering = ["-valid_from", "-id"]

    def __str__(self) -> str:
        period = f"{self.valid_from}～{self.valid_until}"
        return " · ".join([self.name, self.range, self.accuracy, self.certificate, period])

    def clean(self) -> None:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("The certificate cannot expire before it starts.")})
        if self.least_load is not None and self.least_load < 0:
            raise ValidationError({"least_load": _("This cannot be below zero.")})
        if self.greatest_load is not None and self.greatest_load <= (self.least_load or 0):
            raise ValidationError({"greatest_load": _("The upper end must lie above the lower one.")})

    @property
    def bounds(self) -> tuple[Decimal | None, Decimal] | None:
        """Until the manager has given them, they are those that the text states, if it is plain."""
        if self.greatest_load is None:
            return stated_bounds(self.range)
        return self.least_load, self.greatest_load

    @property
    def given_bounds(self) -> str:
        """Empty until the manager has given them."""
        if self.greatest_load is None:
            return ""
        return f"{format_mass(self.least_load or 0)} kg～{format_mass(self.greatest_load)} kg"

    def days_out_of_force(self, day: date) -> int:
        return max((self.valid_from - day).days, (day - self.valid_until).days, 0)


class _ForProcedures(models.Model):
    procedures = models.JSONField(default=list, blank=True)

    class Meta:
        abstract = True
        ordering = ["id"]

    @property
    def procedure_names(self) -> list[object]:
        return [PROCEDURES.get_or_stand_in(each).name for each in self.procedures]


class Mark(_ForProcedures):
    """An accreditation mark, printed under the chosen `procedures` only. Its image is an asset."""

    name = models.CharField(_("Name of the mark"), max_length=30, validators=[_printable])
    number = models.CharField(
        _("Registration number"),
        max_length=40,
        blank=True,
        validators=[_printable],
        help_text=_("It is printed under the mark. Leave it blank if the image has it."),
    )

    def __str__(self) -> str:
        return f"{self.name} {self.number}".strip()

    @property
    def image_name(self) -> str:
        return f"mark-{self.pk}"


class Statement(_ForProcedures):
    """One of the lab's own, printed after the required ones. With no `procedures`, it is for them all."""

    text = models.TextField(_("Statement in Chinese"), max_length=300, validators=[_printable])
    text_en = models.TextField(_("Statement in English"), max_length=600, blank=True, validators=[_printable])

    def __str__(self) -> str:
        return f"{self.text} {self.text_en}".strip()
