"""The home page's lists: what waits for a person, by their roles, and what falls due."""

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from calibrations.jobs.waiting import entered_by, listed_jobs, to_review
from calibrations.models import Job, Remark
from calibrations.pages.shortlists import Shortlist, shortlist
from instruments.models import Instrument, Standard
from instruments.models.standard import end_of_validity
from instruments.tables import SOON
from weighlab.models import Lab, User

_MOST_JOBS = 25


def jobs_of(user: User, lab: Lab) -> dict[str, Shortlist]:
    lists: dict[str, QuerySet[Job]] = {}
    if user.is_technician:
        mine = listed_jobs().filter(Q(technician=user) | entered_by(user)).order_by("-id")
        drafts = mine.filter(state=Job.State.DRAFT)
        remark = Remark.objects.filter(job=OuterRef("pk"))[:1]
        lists["returned"] = drafts.exclude(returned_at=None).annotate(
            comment=Subquery(remark.values("text")), commenter=Subquery(remark.values("author__name"))
        )
        lists["drafts"] = drafts.filter(returned_at=None)
        lists["submitted"] = mine.filter(state__in=Job.IN_REVIEW)
    if user.is_reviewer:
        lists["to_review"] = to_review(user, lab)
    return {name: shortlist(jobs, _MOST_JOBS) for name, jobs in lists.items()}


def deadlines() -> dict[str, Shortlist]:
    """Nearest to today first, so that instruments which never came back do not bury this month's."""
    today = timezone.localdate()
    open_job = (
        Job.objects.filter(instrument=OuterRef("pk"), state__in=Job.OPEN).order_by("-id").values("pk")[:1]
    )
    instruments = Instrument.objects.select_related("customer").annotate(open_job=Subquery(open_job))
    standards = Standard.objects.filter(in_use=True).annotate(valid_until=end_of_validity(today))
    return {
        "due": shortlist(instruments.filter(due_on__range=(today, today + SOON)).order_by("due_on", "id")),
        "overdue": shortlist(instruments.filter(due_on__lt=today).order_by("-due_on", "-id")),
        "expiring": shortlist(standards.filter(valid_until__lte=today + SOON).order_by("valid_until", "id")),
    }
