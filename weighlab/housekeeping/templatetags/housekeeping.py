from django import template

from weighlab.housekeeping.models import BackupPlan

register = template.Library()


@register.inclusion_tag("weighlab/housekeeping/standing.html")
def backup_standing() -> dict[str, BackupPlan]:
    return {"plan": BackupPlan.current()}
