from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calibrations.models.job import Job
from calibrations.procedures import PROCEDURES, Procedure
from instruments.models import Contact, Customer, Instrument
from instruments.models.entry import SearchKeyField
from weighlab.outbox.models import Delivery


class _Orders(models.QuerySet["Order"]):
    def unfinished(self, *more_ids: models.QuerySet[Any, Any]) -> "_Orders":
        """Found from the work that is left, so that the finished ones cost nothing."""
        begun = Job.objects.filter(state__in=Job.OPEN).values("order")
        return self.filter(state=Order.State.ACCEPTED, pk__in=_with_unstarted_items().union(begun, *more_ids))

    def with_jobs_to_start(self) -> "_Orders":
        return self.filter(state=Order.State.ACCEPTED, pk__in=_with_unstarted_items())


def _with_unstarted_items() -> models.QuerySet["OrderItem", Any]:
    """Not through `waiting`, whose join would have PostgreSQL read every order."""
    return OrderItem.objects.filter(job=None).order_by().values("order")


class Order(models.Model):
    """One customer's request for work on some instruments. Its number and day are its jobs' receipt."""

    class State(models.TextChoices):
        REQUESTED = "requested", pgettext_lazy("order", "Requested")
        ACCEPTED = "accepted", pgettext_lazy("order", "Accepted")
        DECLINED = "declined", pgettext_lazy("order", "Declined")
        CANCELLED = "cancelled", _("Cancelled")

    class Source(models.TextChoices):
        JOB = "job", _("Made with its first job")
        STAFF = "staff", _("Entered by the lab")
        PORTAL = "portal", _("Asked for in the portal")
        API = "api", _("Sent through the API")

    LIVE = (State.REQUESTED, State.ACCEPTED)
    # Its id is part of a made-up number, which should stay short after a restore.
    IDS_A_SECOND = 10

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="orders", verbose_name=_("Customer"), db_index=False
    )
    number = models.CharField(_("Receipt number"), max_length=50, blank=True)
    number_key = SearchKeyField(source="number", db_index=True)
    received_on = models.DateField(_("Date of receipt"), default=timezone.localdate)
    state = models.CharField(
        _("State"), max_length=10, choices=State, default=State.REQUESTED, editable=False
    )
    source = models.CharField(max_length=10, choices=Source, default=Source.JOB, editable=False)
    # Who is told of the decision. The name and telephone stay as they were given, whatever the registry does.
    contact = models.ForeignKey(Contact, models.SET_NULL, null=True, related_name="+", editable=False)
    contact_name = models.CharField(_("Contact"), max_length=100, blank=True)
    contact_phone = models.CharField(_("Telephone"), max_length=50, blank=True)
    site = models.CharField(_("Site of the work"), max_length=200, blank=True)
    note = models.TextField(_("The customer's wishes"), max_length=1000, blank=True)
    promised_on = models.DateField(_("Promised for"), null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True, editable=False
    )
    decided_at = models.DateTimeField(null=True, editable=False)
    # Why it was declined or cancelled, which the customer reads. Or why it was accepted despite a lack.
    reason = models.TextField(blank=True, editable=False)
    # What the contract review found when the order was accepted. See orders/contract_review.py.
    review = models.JSONField(default=list, editable=False)
    # Rises with every change to the order or its items, so that nobody accepts what they have not seen.
    version = models.PositiveIntegerField(default=1, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    changed_at = models.DateTimeField(default=timezone.now, editable=False)

    objects = _Orders.as_manager()

    class Meta:
        verbose_name = pgettext_lazy("order", "Order")
        indexes = [
            models.Index(fields=["customer", "number_key", "received_on"], name="order_by_receipt"),
            models.Index(fields=["state", "-id"], name="order_by_state"),
            models.Index(fields=["changed_at"], name="order_by_change"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("orders:order", args=[self.pk])

    @property
    def reason_given(self) -> str:
        """The reason that is the customer's to read."""
        return "" if self.state in self.LIVE else self.reason


class _Items(models.QuerySet["OrderItem"]):
    def waiting(self) -> "_Items":
        return self.filter(job=None, order__state=Order.State.ACCEPTED)

    def unstarted(self) -> "_Items":
        """Those of requests too."""
        return self.filter(job=None, order__state__in=Order.LIVE)

    def in_hand(self) -> "_Items":
        """Started, with a job or an amendment that is still open."""
        same = {name: models.OuterRef(name) for name in ("order", "instrument", "procedure_id")}
        return self.exclude(job=None).filter(models.Exists(Job.objects.filter(state__in=Job.OPEN, **same)))

    def outstanding(self) -> "_Items":
        """Asked for, and not issued yet. Nobody asked for a job that made its own order."""
        begun = models.Q(job__state__in=Job.OPEN) & ~models.Q(order__source=Order.Source.JOB)
        return self.filter(models.Q(job=None) | begun, order__state__in=Order.LIVE)


class OrderItem(models.Model):
    """The work that an order asks for on one instrument."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="items", editable=False)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="order_items", verbose_name=_("Instrument")
    )
    procedure_id = models.CharField(_("Procedure"), max_length=40)
    interval_months = models.PositiveSmallIntegerField(
        _("Interval the customer chose (months)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
    )
    # The statement of conformity that the customer asks for, as the wizard's cells.
    conformity = models.JSONField(default=dict, blank=True)
    # The job that does it. That job's amendments belong to the order, and need no item.
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="order_item", editable=False)

    objects = _Items.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.instrument)

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES.get_or_stand_in(self.procedure_id)

    def twins(self) -> _Items:
        """The other outstanding items that ask for the same work."""
        same = OrderItem.objects.filter(instrument=self.instrument_id, procedure_id=self.procedure_id)
        return same.outstanding().exclude(pk=self.pk)


class OrderMail(Delivery):
    """A contact is to hear that their order was accepted, declined or cancelled."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="+")
    contact = models.ForeignKey(Contact, models.CASCADE, related_name="+")
    state = models.CharField(max_length=10, choices=Order.State)

    class Meta:
        indexes = [
            models.Index(fields=["contact"], condition=models.Q(sent_at=None), name="unsent_order_mail")
        ]

    def __str__(self) -> str:
        return f"to contact {self.contact_id}"
