from django import template
from django.utils import timezone

from calibrations.visits.clashes import clashes_of
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from weighlab.models import User

register = template.Library()

_MOST = 3


@register.inclusion_tag("calibrations/visits/coming.html")
def coming_visits(user: User) -> dict[str, object]:
    coming = Visit.objects.ending_from(timezone.localdate()).filter(crew=user, cancelled=False)
    visits = list(coming.in_full()[:_MOST])
    return {"visits": list(zip(visits, clashes_of([Plan.of(each) for each in visits]), strict=True))}
