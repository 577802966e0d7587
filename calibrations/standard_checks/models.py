from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.standard_checks.judging import Judgement, Outcome, judge
from calibrations.standard_checks.rules import RULES, Rule
from instruments.models import Standard
from instruments.models.entry import SearchKeyField


class CheckQuerySet(models.QuerySet["Check"]):
    def standing(self) -> Self:
        return self.filter(voided_at=None)

    def in_series_of(self, check: "Check") -> Self:
        """A series is the checks of one kind on one piece or point of a standard."""
        return self.filter(standard=check.standard_id, kind=check.kind, item_key=check.item_key)

    def after(self, check: "Check") -> Self:
        return self.filter(
            models.Q(made_on__gt=check.made_on) | models.Q(made_on=check.made_on, pk__gt=check.pk)
        )

    def before(self, check: "Check") -> Self:
        return self.filter(
            models.Q(made_on__lt=check.made_on) | models.Q(made_on=check.made_on, pk__lt=check.pk)
        )

    def good(self) -> Self:
        return self.standing().filter(outcome=Outcome.PASSED).exclude(confirmed_at=None)

    def latest_of_each_series(self) -> Self:
        same = {name: models.OuterRef(name) for name in ("standard", "kind", "item_key")}
        latest = Check.objects.standing().filter(**same).order_by("-made_on", "-id").values("pk")[:1]
        return self.filter(pk=models.Subquery(latest))


class Check(models.Model):
    """Its readings and outcome never change. A mistyped one is voided, and stays on record."""

    standard = models.ForeignKey(Standard, models.PROTECT, related_name="checks")
    kind = models.CharField(max_length=20)
    rule_id = models.CharField(max_length=20)
    item = models.CharField(max_length=100)
    item_key = SearchKeyField(source="item")
    made_on = models.DateField()
    unit = models.CharField(max_length=10)
    # Numbers are exact strings in `unit`. `given` and `earlier` are as `judge` takes them.
    readings = models.JSONField()
    given = models.JSONField()
    earlier = models.JSONField(default=list)
    basis = models.CharField(max_length=10, blank=True)
    notes = models.TextField(blank=True)
    outcome = models.CharField(max_length=10)
    next_on = models.DateField(null=True)
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)
    confirmed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True)
    confirmed_at = models.DateTimeField(null=True)
    voided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True)
    voided_at = models.DateTimeField(null=True)
    void_reason = models.TextField(blank=True)

    objects = CheckQuerySet.as_manager()

    class Meta:
        verbose_name = _("Check of a standard")
        ordering = ["made_on", "id"]

    def __str__(self) -> str:
        return f"{self.item} {self.made_on}"

    def get_absolute_url(self) -> str:
        return reverse("checks:detail", args=[self.pk])

    @property
    def rule(self) -> Rule:
        return RULES[self.rule_id]

    @property
    def exact_readings(self) -> list[Decimal]:
        return [Decimal(each) for each in self.readings]

    @cached_property
    def judgement(self) -> Judgement:
        given = {name: Decimal(value) for name, value in self.given.items()}
        return judge(self.rule, self.exact_readings, given, [Fraction(each) for each in self.earlier])

    @property
    def is_failure(self) -> bool:
        return self.outcome == Outcome.FAILED and not self.voided_at


class Correction(models.Model):
    """What the manager put in place of one of `rules.VALUES`."""

    key = models.CharField(max_length=40, primary_key=True)
    value = models.CharField(max_length=60)

    def __str__(self) -> str:
        return f"{self.key} = {self.value}"
