import json
from decimal import Decimal
from hashlib import sha256

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.procedures import PROCEDURES, Procedure
from calibrations.procedures.tables import Facts
from weighlab.prepared import Prepared


class ProcedureSettings(models.Model):
    """What the lab has decided for one procedure. The JSON fields go into each record as they are."""

    procedure_id = models.CharField(max_length=40, primary_key=True)
    basis = models.CharField(_("Designation printed as the basis"), max_length=100, blank=True)
    components = models.JSONField(default=list, editable=False)
    cmc = models.JSONField(default=list, editable=False)
    corrections = models.JSONField(default=dict, editable=False)
    # With none named, every reviewer may approve.
    signatories = models.ManyToManyField(
        settings.AUTH_USER_MODEL, blank=True, related_name="+", verbose_name=_("Who may approve")
    )
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", editable=False
    )
    confirmed_at = models.DateTimeField(null=True, editable=False)
    confirmed_digest = models.CharField(max_length=64, editable=False)

    class Meta:
        verbose_name = _("Procedure settings")

    def __str__(self) -> str:
        return self.procedure.designation or self.procedure_id

    @classmethod
    def of(cls, procedure_id: str) -> "ProcedureSettings":
        return (_stored(procedure_id) or [cls(procedure_id=procedure_id)])[0].as_it_stands()

    def as_it_stands(self) -> "ProcedureSettings":
        """Without a confirmation that was of other values, since an update has changed the tables."""
        if self.confirmed_digest and self.confirmed_digest != self.tables_digest:
            self.confirmed_by, self.confirmed_at, self.confirmed_digest = None, None, ""
        return self

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES.get_or_stand_in(self.procedure_id)

    @property
    def facts(self) -> Facts:
        """The values of the procedure's tables, as corrected."""
        return self.procedure.facts | {key: Decimal(str(value)) for key, value in self.corrections.items()}

    @property
    def tables_digest(self) -> str:
        return sha256(json.dumps(self.facts, sort_keys=True, default=str).encode()).hexdigest()


@Prepared
def _stored(procedure_id: str) -> models.QuerySet[ProcedureSettings]:
    return ProcedureSettings.objects.filter(pk=procedure_id)
