"""A certificate copies the numbers that it prints, so they can be changed or removed at any time."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.procedures import PROCEDURES


class Form(models.TextChoices):
    """The first four have the names of the kinds of certificate."""

    CALIBRATION = "calibration", _("Calibration certificate")
    VERIFICATION = "verification", _("Verification certificate")
    NOTICE = "notice", _("Notice of verification results")
    INSPECTION = "inspection", _("In-service inspection report")
    RAW_RECORD = "raw-record", _("Raw record")
    FIELD_FORM = "field-form", _("Field form")
    ORDER = "order", _("Order form")
    VISIT = "visit", _("Loading list")
    STANDARD_HISTORY = "standard-history", _("History of a standard")


_OF_NO_PROCEDURE = (Form.ORDER, Form.VISIT, Form.STANDARD_HISTORY)
_OF_A_VERIFICATION = (Form.VERIFICATION, Form.NOTICE, Form.INSPECTION)


class ControlledForm(models.Model):
    """One with no `procedure_id` serves every procedure that has none of its own."""

    form = models.CharField(_("Which form"), max_length=20, choices=Form)
    procedure_id = models.CharField(_("Procedure"), max_length=40, blank=True)
    number = models.CharField(_("Controlled number"), max_length=30)
    revision = models.CharField(_("Revision of the form"), max_length=12, blank=True)

    class Meta:
        ordering = ["form", "procedure_id"]
        constraints = [
            models.UniqueConstraint(
                fields=["form", "procedure_id"],
                name="one_number_a_form",
                violation_error_message=_("This form already has a number. Change that entry instead."),
            )
        ]

    def __str__(self) -> str:
        """As a page's footer has it."""
        return f"{self.number}　版本 {self.revision}" if self.revision else self.number

    def clean(self) -> None:
        for field in ("number", "revision"):
            if not getattr(self, field).replace("\u3000", " ").isprintable():
                raise ValidationError({field: _("The text holds a character that cannot be printed.")})
        if self.procedure_id and not self._suits_its_procedure():
            raise ValidationError({"procedure_id": _("This procedure has no such form of its own.")})

    def _suits_its_procedure(self) -> bool:
        if self.form in _OF_NO_PROCEDURE or self.procedure_id not in PROCEDURES:
            return False
        verifies = PROCEDURES[self.procedure_id].verification
        return self.form != Form.CALIBRATION if verifies else self.form not in _OF_A_VERIFICATION

    @property
    def procedure_name(self) -> object:
        return PROCEDURES.get_or_stand_in(self.procedure_id).name if self.procedure_id else ""
