from typing import Any

from django import template

from calibrations.models import Job
from calibrations.openings import waiting_for
from weighlab.models import User

register = template.Library()


@register.inclusion_tag("calibrations/review/queue.html")
def review_queue(job: Job, user: User) -> dict[str, Any]:
    """Leads on to the next waiting job that this reviewer has not opened, those of the same order first."""
    rows: Any = waiting_for(user)
    waiting = list(rows.values_list("pk", "order", "opened")) if user.is_reviewer else []
    unopened = [(pk, order) for pk, order, opened in waiting if not opened and pk != job.pk]
    unopened.sort(key=lambda each: each[1] != job.order_id)
    return {
        "waiting": len(waiting),
        "opened": sum(bool(opened) for _pk, _order, opened in waiting),
        "next_id": unopened[0][0] if unopened else None,
        "is_only_this": [pk for pk, *_rest in waiting] == [job.pk],
    }
