"""The loading list: the pieces of each weight set that a visit's drafts take, and what else goes along."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from calibrations.jobs.saving import open_sheet
from calibrations.models import Job, Sheet
from calibrations.procedures.common.parts import Range
from calibrations.procedures.drafts.draft import Draft
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from calibrations.visits.preparing import set_up_for, weights_for
from calibrations.visits.weights import Counts, Need
from instruments.models import Standard
from weighlab.text import Text, _
from weighlab.typed import format_number


@dataclass(frozen=True)
class Line:
    standard: Standard
    nominal: Decimal
    count: int

    @property
    def mass(self) -> Decimal:
        return self.nominal * self.count


@dataclass(frozen=True)
class JobLoad:
    job: Job
    need: Need
    remarks: list[Text]

    @property
    def pieces(self) -> str:
        counts = sorted(self.need.pieces.items(), reverse=True)
        return " + ".join(f"{count} × {format_number(nominal)} kg" for nominal, count in counts)


@dataclass(frozen=True)
class LoadingList:
    lines: list[Line]
    jobs: list[JobLoad]
    # The other standards that the visit or its jobs name, such as a weight set that no planned load takes.
    others: list[Standard]

    @property
    def mass(self) -> Decimal:
        return Decimal(sum(line.mass for line in self.lines))

    @property
    def count(self) -> int:
        return sum(line.count for line in self.lines)


def loading_list(visit: Visit) -> LoadingList:
    """One job follows another, so a piece serves them all."""
    plan, jobs = Plan.of(visit), []
    taken: defaultdict[int, Counts] = defaultdict(Counter)
    named: set[int] = set()
    for job in visit.drafts():
        first = open_sheet(job.pk, Sheet.Phase.AS_FOUND)
        sheet = first.other or first
        draft, need, shares = weights_for(sheet, {} if first.other else set_up_for(sheet, plan))
        for pk, share in shares.items():
            taken[pk] |= share
        named |= draft.layout.form.entries["standard"].keys()
        jobs.append(JobLoad(job, need, list(_remarks(draft, need))))
    lines = [
        Line(standard, nominal, count)
        for standard in Standard.objects.filter(pk__in=list(taken)).order_by("serial")
        for nominal, count in sorted(taken[standard.pk].items(), reverse=True)
    ]
    # A control instrument mostly stands where it is used.
    further = Standard.objects.filter(pk__in=named).exclude(kind=Standard.Kind.CONTROL)
    others = [each for each in dict.fromkeys([*plan.standards, *further]) if each.pk not in taken]
    return LoadingList(lines, jobs, others)


def _remarks(draft: Draft, need: Need) -> Iterator[Text]:
    if need.heaviest_load and not getattr(draft.record, "weights", ()):
        yield _("It needs weights, and neither the job nor the visit names a weight set.")
    if need.takes_ballast:
        yield _("Its loads go beyond the weights: take them all, and arrange for ballast.")
    if need.not_made:
        loads = [format_number(load) for load in sorted(need.not_made)]
        yield _("Its weights cannot make exactly {loads} kg.").format(loads=loads)
    if need.heaviest_load and (steps := _tenths_of_d(draft)):
        yield _("Small weights for changeover points and discrimination, in steps of {steps} kg.").format(
            steps=steps
        )


def _tenths_of_d(draft: Draft) -> list[str]:
    instrument = getattr(draft.record, "instrument", None)
    scale = getattr(instrument, "static", instrument)
    ranges = scale.ranges.values() if isinstance(scale, Range) else ()
    return [format_number(each.d / 10) for each in ranges if each.d]
