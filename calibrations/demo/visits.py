"""The sample lab's visits: one that is over, one under way, and two to come that each have a clash."""

from calibrations.demo.workshop import Site, Workshop
from calibrations.jobs.evaluation import standards_of
from calibrations.models import Job
from calibrations.visits.models import Visit
from calibrations.visits.outings import note_back, note_out
from calibrations.visits.plan import Plan
from calibrations.visits.planning import save_visit
from instruments.models import Customer, ReferenceVehicle, Standard


def plan_visits(lab: Workshop, *, over: Site, under_way: Site, next_up: Site) -> None:
    """Each site's last job gives its visit the order and the standards. Call it on the day before today."""
    user, day = lab.technician, lab.clock.day

    visit = _visit_to(over, lab, days_ago=(6, 6), vehicles=list(ReferenceVehicle.objects.all()[:2]))
    standards = list(visit.standards.all())
    note_out(visit=visit, standards=standards, day=day(6), user=user, note="外观完好")
    note_back(visit=visit, standards=standards, day=day(5), user=user, note="已清洁，外观完好")

    visit = _visit_to(under_way, lab, days_ago=(1, -1), vehicles=[])
    note_out(visit=visit, standards=list(visit.standards.all()), day=day(1), user=user, note="外观完好")

    # The technician is booked twice tomorrow.
    _visit_to(next_up, lab, days_ago=(-1, -2), vehicles=[])

    # By then these weights' certificate will have run out.
    weights, district = (
        Standard.objects.get(serial="W020"),
        Customer.objects.get(name=next_up.customer).district,
    )
    plan = Plan(
        day(-19), day(-20), [user], standards=[weights], district=district, note="下井前须参加安全培训。"
    )
    save_visit(plan=plan, user=lab.staff.manager)


def _visit_to(
    site: Site, lab: Workshop, *, days_ago: tuple[int, int], vehicles: list[ReferenceVehicle]
) -> Visit:
    job = Job.objects.filter(instrument__serial=site.serial).latest("id")
    named = Standard.objects.filter(pk__in=list(standards_of(job.sheets.all()[0])))
    first_day, last_day = map(lab.clock.day, days_ago)
    standards = list(named.exclude(kind=Standard.Kind.CONTROL))
    plan = Plan(first_day, last_day, [lab.technician], vehicles, standards, [job.order])
    return save_visit(plan=plan, user=lab.technician)
