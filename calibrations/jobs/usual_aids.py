"""The changeover weights and the thermometer that a new job starts with, so that nobody need choose them."""

from collections.abc import Mapping

from calibrations.models import Job, Sheet
from calibrations.procedures.forms.site import AIDS, aid_key
from calibrations.wizard.layout import entry_id
from instruments.models import Standard
from weighlab.models import User

_SHEETS_LOOKED_AT = 20


def with_usual_aids(set_up: Mapping[str, str], technician: User) -> dict[str, str]:
    """Where the set-up is silent: those that the technician last took along, or else the lab's only ones."""
    cells = dict(set_up)
    listed = {text for key, text in set_up.items() if key.endswith("._standard")}
    for kind in AIDS:
        if aid_key(kind) not in set_up and (usual := _usual(kind, technician)) and str(usual) not in listed:
            cells[aid_key(kind)] = str(usual)
    return cells


def _usual(kind: str, technician: User) -> int | None:
    in_use = list(Standard.objects.filter(kind=kind, in_use=True).values_list("pk", flat=True))
    if len(in_use) < 2:
        return next(iter(in_use), None)
    sheets = Sheet.objects.filter(job__technician=technician).exclude(job__state=Job.State.CANCELLED)
    latest = sheets.order_by("-job_id", "-id").values_list("cells", flat=True)[:_SHEETS_LOOKED_AT]
    taken = (entry_id(cells.get(aid_key(kind), "").strip()) for cells in latest)
    return next((pk for pk in taken if pk in in_use), None)
