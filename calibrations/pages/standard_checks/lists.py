"""All the lab's checks, which is also its plan of those to come."""

from datetime import date

import django_filters as filters
import django_tables2 as tables
from django.http import HttpResponseBase
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check, CheckQuerySet
from calibrations.standard_checks.rules import KINDS
from calibrations.standard_checks.wording import worded
from instruments.tables import KeyFilter
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.web.lists import list_page

_UNBROKEN = {"td": {"class": "text-nowrap"}}


class CheckTable(tables.Table):
    made_on = tables.Column(_("Day of the check"), linkify=True, attrs=_UNBROKEN)
    standard = tables.Column(_("Standard"), linkify=True, order_by="standard__serial_key")
    rule = tables.Column(_("Kind of check"), order_by="rule_id")
    item = tables.Column(_("Piece or point checked"))
    figure = tables.Column(_("Figure judged"), empty_values=(), orderable=False, attrs=_UNBROKEN)
    limit = tables.Column(_("Limit of the check"), empty_values=(), orderable=False, attrs=_UNBROKEN)
    outcome = tables.Column(_("Its outcome"))
    recorded_by = tables.Column(_("Recorded by"), accessor="recorded_by__name")
    confirmed_by = tables.Column(_("Second person"), accessor="confirmed_by__name")
    next_on = tables.Column(_("Next check"), attrs=_UNBROKEN)

    def render_made_on(self, value: date) -> str:
        return value.isoformat()

    def render_rule(self, record: Check) -> str:
        return str(record.rule.name)

    def render_figure(self, record: Check) -> str:
        return worded(record).figure

    def render_limit(self, record: Check) -> str:
        return worded(record).limit

    def render_outcome(self, record: Check) -> str:
        words = worded(record)
        return format_html('<span class="tag {}">{} {}</span>', words.tone, words.sign, words.outcome)

    def value_outcome(self, record: Check) -> str:
        return str(worded(record).outcome)


class _CheckFilter(filters.FilterSet):
    q = KeyFilter("standard__serial_key", "standard__name_key", label=_("Serial number or name"))
    kind = filters.ChoiceFilter(
        label=_("Kind of check"),
        choices=lambda: [(kind, str(name)) for kind, name in KINDS.items()],
        empty_label=_("All"),
    )
    show = filters.ChoiceFilter(
        label=_("Status"),
        choices=[
            ("planned", _("Next check planned")),
            ("unconfirmed", _("Awaits confirmation")),
            ("failed", _("Check failed")),
        ],
        empty_label=_("All"),
        method="showing",
    )

    def showing(self, rows: CheckQuerySet, name: str, which: str) -> CheckQuerySet:
        if which == "planned":
            return rows.filter(standard__in_use=True).exclude(next_on=None).latest_of_each_series()
        standing = rows.standing()
        return (
            standing.filter(outcome=Outcome.FAILED)
            if which == "failed"
            else standing.filter(confirmed_at=None)
        )


@allow(*STAFF)
def checks(request: UserRequest) -> HttpResponseBase:
    rows = Check.objects.select_related("standard", "recorded_by", "confirmed_by").order_by("-made_on")
    return list_page(
        request,
        rows,
        title=_("Checks of standards"),
        table=CheckTable,
        filters=_CheckFilter,
        template="calibrations/standard_checks/list.html",
    )
