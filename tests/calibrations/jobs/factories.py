"""Jobs for tests, made from records through the real code."""

from datetime import timedelta

from django.utils import timezone

from calibrations.jobs import replaced, workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.importing import import_record
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.jobs.starting import start_job
from calibrations.models import Job, ProcedureSettings
from calibrations.procedures import PROCEDURES, read_record
from calibrations.procedures.drafts.draft import reason_key
from instruments.models import Standard
from tests.instruments import factories as registry


def example(name="jjf1247-2010"):
    """A procedure's id gives its first complete record, and "id/file" any other. The work is dated today."""
    procedure, _, file = name.partition("/")
    records = PROCEDURES[procedure].examples()
    complete = sorted((key for key in records if key.startswith("complete")), key=len)
    return records[file or complete[0]] | {"date": timezone.localdate().isoformat()}


def register_standards(data):
    """Put the record's standards into the registry, valid today, unless they are there."""
    today = timezone.localdate()
    for listed in data.get("standards", []):
        kind = listed["kind"]
        if Standard.objects.filter(kind=kind, serial=listed["serial"]).exists():
            continue
        values = data.get(kind)
        named = {"name": listed["name"], "serial": listed["serial"], "number": listed["certificate"]}
        named |= {"valid_from": today - timedelta(3650), "valid_until": today + timedelta(184)}
        if kind == "weights":
            pieces = [(each["nominal"], each["count"], *filter(None, [each.get("mpe")])) for each in values]
            registry.make_weights(values[0]["class"], pieces, **named)
        elif kind == "changeover":
            registry.make_changeover([(each["nominal"], each["count"]) for each in values], **named)
        elif kind == "thermometer":
            registry.make_thermometer(**named)
        elif kind == "control":
            registry.make_control(
                values["class"], values.get("max", 60000), values["e"], values.get("mpe"), **named
            )
        elif kind == "wagon":
            registry.make_wagon(values["mass"], values["relative_mpe"], **named)
        else:
            points = [(point["load"], point["U"]) for point in values.get("points", [])]
            registry.make_device(values["d"], points or [(5000, values["U"])], **named)


def draft_job(record, technician, instrument=None):
    """`record` is a record's data, or a name for `example`."""
    data = example(record) if isinstance(record, str) else record
    register_standards(data)
    if basis := data.get("basis"):
        ProcedureSettings.objects.update_or_create(procedure_id=data["procedure"], defaults={"basis": basis})
    data = {
        "customer": {"name": "示例矿业有限公司", "address": "示例路 2 号"},
        "item": {"serial": "S1"},
    } | data
    if instrument:
        data |= {"customer": {"name": instrument.customer.name}, "item": {"serial": instrument.serial}}
    return import_record(record=read_record(data), user=technician)


def type_cells(job, user, cells, *, phase="as-found", reason=""):
    """Type over what is there, and leave each cell. Returns the job as it then stands."""
    sheet = open_sheet(job.pk, phase)
    changes = [Change(key=key, value=text, base=sheet.cells.get(key, "")) for key, text in cells.items()]
    save_cells(sheet=sheet, user=user, changes=changes, reason=reason)
    return Job.objects.get(pk=job.pk)


def submit(job, technician):
    """Explain every warning and every replaced reading, and submit."""
    for each in evaluate_job(Job.objects.get(pk=job.pk)):
        reasons = {reason_key(warning): "现场条件所限" for warning in each.draft.unexplained}
        reasons |= {question["key"]: "重新称量" for question in replaced.questions(each.sheet)}
        if reasons:
            type_cells(job, technician, reasons, phase=each.sheet.phase, reason="补充说明")
    job.refresh_from_db()
    try:
        return workflow.submit_job(job=job, user=technician, version=job.version)
    except workflow.NotReady as refusal:
        raise AssertionError([str(obstacle) for obstacle in refusal.obstacles]) from None


def submitted_job(record, technician, instrument=None):
    return submit(draft_job(record, technician, instrument), technician)


def new_job(name, technician):
    """A fresh job for the example's instrument, with only today's date. Its standards are in the registry."""
    data = example(name)
    register_standards(data)
    kind = PROCEDURES[data["procedure"]].kind.id
    instrument = registry.make_instrument(kind, data.get("instrument"))
    job = start_job(instrument=instrument, procedure_id=data["procedure"], user=technician)
    job.sheets.update(cells=job.sheets.get().cells | {"date": data["date"]})
    return job


def cells_of(job, phase="as-found"):
    return open_sheet(job.pk, phase).cells


def whole_answer(earlier, answer):
    """As static/calibrations/wizard/answers.js puts it together."""
    if "changes" not in answer:
        return answer
    state = earlier | answer
    for name, changes in state.pop("changes").items():
        state[name] = {key: text for key, text in (earlier[name] | changes).items() if text is not None}
    return state
