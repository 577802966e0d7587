from datetime import date, timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.models import Job, Order, OrderItem
from instruments.models import ReferenceVehicle, Standard

MOST_DAYS = 60


class _Visits(models.QuerySet["Visit"]):
    def during(self, first_day: date, last_day: date) -> "_Visits":
        """The first day is bounded on both sides, so that the years before cost nothing."""
        return self.filter(
            first_day__range=(first_day - timedelta(MOST_DAYS), last_day), last_day__gte=first_day
        )

    def ending_from(self, day: date) -> "_Visits":
        return self.during(day, date.max)

    def in_full(self) -> "_Visits":
        orders = models.Prefetch("orders", Order.objects.select_related("customer").order_by("id"))
        return self.prefetch_related("crew", "vehicles", "standards", orders)


class Visit(models.Model):
    """One trip of a crew, in whole days. It may serve several customers, and an order may take several."""

    # Its id is its number, which should stay short after a restore.
    IDS_A_SECOND = 10
    LISTS = ("crew", "vehicles", "standards", "orders")

    first_day = models.DateField(_("First day"), db_index=True)
    last_day = models.DateField(_("Last day"))
    district = models.CharField(_("District"), max_length=100, blank=True)
    note = models.TextField(_("Notes for the crew"), max_length=1000, blank=True)
    crew = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="visits", verbose_name=_("Crew"))
    vehicles = models.ManyToManyField(
        ReferenceVehicle, related_name="visits", verbose_name=_("Test vehicles")
    )
    standards = models.ManyToManyField(
        Standard, related_name="visits", verbose_name=_("Weight sets and other standards")
    )
    orders = models.ManyToManyField(Order, related_name="visits", verbose_name=_("Orders"))
    cancelled = models.BooleanField(default=False, editable=False)
    # Rises with every change. By it a calendar knows the newer of two downloads.
    version = models.PositiveIntegerField(default=1, editable=False)
    changed_at = models.DateTimeField(default=timezone.now, editable=False)

    objects = _Visits.as_manager()

    class Meta:
        verbose_name = _("Visit")
        ordering = ["first_day", "id"]

    def __str__(self) -> str:
        return f"#{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("visits:detail", args=[self.pk])

    @property
    def days(self) -> str:
        return (
            str(self.first_day) if self.first_day == self.last_day else f"{self.first_day} – {self.last_day}"
        )

    @property
    def live_orders(self) -> list[Order]:
        """Nobody should drive to a customer whose order was declined or cancelled."""
        return [order for order in self.orders.all() if order.state in Order.LIVE]

    @property
    def destinations(self) -> list[str]:
        """Its customers, or its district while it has no order."""
        customers = dict.fromkeys(order.customer.name for order in self.live_orders)
        return list(filter(None, customers or [self.district]))

    def jobs(self) -> models.QuerySet[Job]:
        """Without amendments, which are made at the desk."""
        jobs = Job.objects.filter(order__visits=self, amends=None).exclude(state=Job.State.CANCELLED)
        return jobs.select_related("instrument__customer", "order").order_by("order", "id")

    def drafts(self) -> models.QuerySet[Job]:
        return self.jobs().filter(state=Job.State.DRAFT)

    def items_without_a_job(self) -> models.QuerySet[OrderItem]:
        items = OrderItem.objects.unstarted().filter(order__visits=self)
        return items.select_related("instrument", "order__customer")


class Outing(models.Model):
    """A standard's time away from the lab."""

    standard = models.ForeignKey(Standard, models.CASCADE, related_name="outings")
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="outings")
    out_on = models.DateField()
    out_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    out_note = models.CharField(max_length=200, blank=True)
    back_on = models.DateField(null=True)
    back_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True)
    back_note = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-out_on", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["standard"], condition=models.Q(back_on=None), name="a_standard_is_out_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.standard_id} on #{self.visit_id}"
