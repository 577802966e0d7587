from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.procedures import PROCEDURES, Procedure
from instruments.models import Instrument
from instruments.models.entry import SearchKeyField


class Job(models.Model):
    """One calibration or verification of one instrument."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        CHECKED = "checked", _("Checked")
        ISSUED = "issued", _("Issued")
        CANCELLED = "cancelled", _("Cancelled")

    IN_REVIEW = (State.SUBMITTED, State.CHECKED)
    OPEN = (State.DRAFT, *IN_REVIEW)
    # Its id is its number, which should stay short after a restore: see backups/restore_ids.py.
    IDS_A_SECOND = 10

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="jobs", verbose_name=_("Instrument")
    )
    procedure_id = models.CharField(_("Procedure"), max_length=40)
    order = models.ForeignKey("Order", models.PROTECT, related_name="jobs", editable=False)
    # Its order's number and day, as its documents print them. See jobs/receipts.py.
    receipt_number = models.CharField(_("Receipt number"), max_length=50, blank=True)
    receipt_key = SearchKeyField(source="receipt_number", db_index=True)
    received_on = models.DateField(_("Date of receipt"), default=timezone.localdate)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.DRAFT, editable=False)
    # Rises with every change to the job or its sheets, so that nobody acts on what they have not seen.
    version = models.PositiveIntegerField(default=1, editable=False)
    technician = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("Technician")
    )
    # Everyone who entered a reading. None of them may check or approve.
    authors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", editable=False)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True, editable=False
    )
    # What the checker was shown. A check lapses if anything printed changes before approval.
    checked_digest = models.CharField(max_length=64, blank=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    changed_at = models.DateTimeField(_("Last change"), default=timezone.now, editable=False)
    submitted_at = models.DateTimeField(null=True, editable=False)
    returned_at = models.DateTimeField(null=True, editable=False)
    # An amendment names the issued job whose certificate it will replace, and says why.
    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments", editable=False)
    amendment_reason = models.TextField(_("Reason for the amendment"), blank=True)
    # Where its readings came from. Null for a job begun before that was kept. See jobs/origin.py.
    origin = models.JSONField(null=True, default=list, editable=False)
    # Its readings that were outside a limit and were replaced. See jobs/replaced.py.
    replaced = models.JSONField(default=list, db_default=[], editable=False)

    class Meta:
        verbose_name = _("Job")
        indexes = [
            models.Index(fields=["state", "-id"], name="job_by_state"),
            models.Index(fields=["procedure_id", "-id"], name="job_by_procedure"),
            models.Index(fields=["changed_at"], name="job_by_change"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["amends"], condition=~models.Q(state="cancelled"), name="one_amendment_of_a_job"
            )
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES.get_or_stand_in(self.procedure_id)

    @property
    def is_returned(self) -> bool:
        return self.state == self.State.DRAFT and self.returned_at is not None

    @property
    def changes_need_reason(self) -> bool:
        return self.submitted_at is not None or self.amends_id is not None

    @property
    def is_in_review(self) -> bool:
        return self.state in self.IN_REVIEW


class Sheet(models.Model):
    """The text of one record as it was typed, valid or not. A job has a second one after an adjustment."""

    class Phase(models.TextChoices):
        AS_FOUND = "as-found", _("Before adjustment")
        AS_LEFT = "as-left", _("After adjustment")

    job = models.ForeignKey(Job, models.CASCADE, related_name="sheets")
    phase = models.CharField(max_length=10, choices=Phase, default=Phase.AS_FOUND)
    cells = models.JSONField(default=dict)
    # Who last wrote each cell, as "user/tab/sequence", which tells a repeated request from a conflict.
    stamps = models.JSONField(default=dict)
    # Cells still being typed in: their last audited text, who is typing, and their reason.
    unsettled = models.JSONField(default=dict)
    # Second values for cells, until one of the two is chosen. See jobs/conflicts.py.
    offers = models.JSONField(default=dict, db_default={})
    # What an imported record said of its standards. It serves until they are chosen from the registry.
    imported = models.JSONField(default=dict)
    # The reference masses that another job weighed, by the vehicle's path. See jobs/carried_references.py.
    carried = models.JSONField(default=dict, db_default={})

    class Meta:
        ordering = ["phase"]
        constraints = [models.UniqueConstraint(fields=["job", "phase"], name="one_sheet_a_phase")]

    def __str__(self) -> str:
        return f"#{self.job_id} {self.phase}"

    @property
    def settled_cells(self) -> dict[str, str]:
        """With each cell that is being typed in as it was last left."""
        return self.cells | {key: typing["old"] for key, typing in self.unsettled.items()}

    def was_typed_in_by(self, user_id: int) -> bool:
        return any(stamp.startswith(f"{user_id}/") for stamp in self.stamps.values())

    @cached_property
    def other(self) -> "Sheet | None":
        return self.job.sheets.exclude(pk=self.pk).first()

    @property
    def before_adjustment(self) -> bool:
        return self.other is not None and self.phase < self.other.phase


class Remark(models.Model):
    """Why a job was returned, taken back or cancelled."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="remarks")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text
