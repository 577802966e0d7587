"""Whether the lab can do what an order asks for (ISO/IEC 17025, 7.1): four questions for each instrument."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from operator import itemgetter
from typing import Any

from django.db.models import FloatField
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast
from django.utils import timezone

from calibrations.authority.scope import lack_of_authority
from calibrations.authority.technicians import authorised_technicians, has_authorisations
from calibrations.certificates.reliance.verified_scales import passes
from calibrations.letterhead.printed import standard_for
from calibrations.metrology.weights import Pieces
from calibrations.models import Order, OrderItem, ProcedureSettings
from calibrations.procedures import PROCEDURES, Procedure
from calibrations.procedures.common.parts import WeightSet
from calibrations.procedures.common.static.before_work import too_coarse
from calibrations.procedures.common.static.loads import pieces_of
from calibrations.procedures.drafts.draft import lay_out, read_draft
from calibrations.procedures.weights_needed import WeightsNeeded
from calibrations.wizard.layout import Form
from instruments.models import Standard
from instruments.standard_kinds import STANDARD_KINDS
from instruments.standards import Description, describe_all
from weighlab.lab.audit import both_languages
from weighlab.text import Text, _
from weighlab.typed import format_mass

TOPICS = {
    "authority": _("The lab's authority"),
    "standards": _("Standards"),
    "weights": _("Enough weights"),
    "technician": _("Authorised technician"),
}
_MOST_NAMED = 5
# Without these the work cannot be done. A wagon only adds to the weights.
_ESSENTIAL = ("weights", "control", "device")


class Answer(StrEnum):
    YES = "yes"
    # It can be done, on a condition that only the site will show.
    PERHAPS = "perhaps"
    NO = "no"


@dataclass(frozen=True)
class Check:
    topic: str
    answer: Answer
    text: Text


def day_of(order: Order, promised_on: date | None = None) -> date:
    """The work may be done as late as the promised day, so all that it needs must last until then."""
    return max(filter(None, (timezone.localdate(), promised_on or order.promised_on)))


def review(items: Iterable[OrderItem], day: date) -> list[dict[str, Any]]:
    """As `Order.review` stores it: an entry for each item, with its checks in the order of `TOPICS`."""
    stock, entries = _valid_standards(day), []
    known: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for item in items:
        # Like instruments get like answers.
        if (key := (item.procedure_id, repr(item.instrument.characteristics))) not in known:
            known[key] = [
                {"topic": each.topic, "answer": each.answer.value, "text": both_languages(each.text)}
                for each in _checks(item, stock, day)
            ]
        names = {"instrument": str(item.instrument), "procedure": both_languages(item.procedure.name)}
        entries.append({"item": item.pk, "day": day.isoformat(), "checks": known[key], **names})
    return entries


def lacks(entries: Iterable[dict[str, Any]]) -> set[tuple[int, str]]:
    """Each item and topic that was answered with no."""
    return {
        (entry["item"], check["topic"])
        for entry in entries
        for check in entry["checks"]
        if check["answer"] == Answer.NO
    }


def _checks(item: OrderItem, stock: list[Description], day: date) -> list[Check]:
    if why_missing := PROCEDURES.why_missing(item.procedure_id):
        return [Check(topic, Answer.NO, why_missing) for topic in TOPICS]
    procedure = item.procedure
    given = {"corrections": ProcedureSettings.of(procedure.id).corrections}
    layout = lay_out(procedure, Form({}, item.instrument.characteristics, given=given))
    record = read_draft(procedure, layout).record
    sources = (place.cell.source for place in layout.places.values() if place.cell.source)
    kinds = {kind for table, *kinds in sources if table == "standard" for kind in kinds}
    needed = procedure.weights_needed(record) if "weights" in kinds else None
    essential = [kind for kind in _ESSENTIAL if kind in kinds and (needed or kind != "weights")]
    vehicle, may_be_its_own = procedure.heaviest_vehicle(record), "control.integrated" in layout.places
    return [
        _authority(item, day),
        _standards(essential, stock, day, vehicle, may_be_its_own_control=may_be_its_own),
        _weights(needed, stock),
        _technician(procedure, day),
    ]


def _valid_standards(day: date) -> list[Description]:
    described = describe_all(Standard.objects.filter(in_use=True).values_list("pk", flat=True), day)
    return [
        each
        for each in described.values()
        if each.listing.get("valid_from", date.max) <= day <= each.listing["valid_until"]
    ]


def _of_kind(kind: str, stock: list[Description]) -> list[Description]:
    return [each for each in stock if each.listing["kind"] == kind]


def _authority(item: OrderItem, day: date) -> Check:
    if lack := lack_of_authority(item.procedure, item.instrument, day):
        return Check("authority", Answer.NO, lack)
    if standard := standard_for(item.procedure_id, day):
        return Check("authority", Answer.YES, _("Measurement standard “{name}”").format(name=standard.name))
    return Check("authority", Answer.YES, _("A calibration, for which no measurement standard is entered"))


def _standards(
    kinds: list[str],
    stock: list[Description],
    day: date,
    vehicle: Decimal | None,
    *,
    may_be_its_own_control: bool,
) -> Check:
    missing = [kind for kind in kinds if not _of_kind(kind, stock)]
    capacity = max((each.values["max"] for each in _of_kind("control", stock)), default=0)
    if missing:
        lack = _("None is in use and certified for {day}: {kinds}").format(day=day, kinds=_names(missing))
    elif "control" in kinds and vehicle and vehicle > capacity:
        message = _("A vehicle of {load} kg is needed, but the lab's control instruments end at {max} kg")
        lack = message.format(load=format_mass(vehicle), max=format_mass(capacity))
    else:
        found = _("In date: {kinds}").format(kinds=_names(kinds)) if kinds else _("Not needed")
        return Check("standards", Answer.YES, found)
    if set(missing) <= {"control"}:
        if _has_verified_scale(day, vehicle or Decimal(0)):
            message = _("{lack}. A truck scale that the lab verified may serve.")
            return Check("standards", Answer.PERHAPS, message.format(lack=lack))
        if may_be_its_own_control:
            message = _("{lack}. The scale itself may serve.")
            return Check("standards", Answer.PERHAPS, message.format(lack=lack))
    return Check("standards", Answer.NO, lack)


def _has_verified_scale(day: date, load: Decimal) -> bool:
    """By the registry's Max, which spares reading every snapshot."""
    scales: Any = passes().alias(
        capacity=Cast(KeyTextTransform("max", "instrument__characteristics"), FloatField())
    )
    return scales.valid().not_overturned().filter(valid_until__gte=day, capacity__gte=load).exists()


def _names(kinds: Iterable[str]) -> list[Text]:
    return [STANDARD_KINDS[kind].name for kind in kinds]


def _weights(needed: WeightsNeeded | None, stock: list[Description]) -> Check:
    if not needed:
        return Check("weights", Answer.YES, _("Not needed"))
    sets = [WeightSet.model_validate(piece) for each in _of_kind("weights", stock) for piece in each.values]
    pieces = pieces_of(sets)
    if pieces and needed.with_wagon and (wagons := [each.values for each in _of_kind("wagon", stock)]):
        wagon = max(wagons, key=itemgetter("mass"))
        pieces.append(Pieces(wagon["mass"], 1, wagon["mass"] * wagon["relative_mpe"]))
    total = Decimal(sum(each.nominal * each.count for each in pieces))
    least = needed.load if needed.with_ballast is None else needed.with_ballast
    if total >= needed.load:
        answer, message = Answer.YES, _("{total} kg on hand, for loads up to {load} kg")
    elif total and total >= least:
        answer, message = Answer.YES, _("{total} kg on hand, with ballast up to {load} kg")
    elif needed.at_best and total >= needed.at_best:
        answer = Answer.PERHAPS
        message = _("{total} kg on hand. Less than {least} kg does only if the scale repeats well enough.")
    else:
        answer = Answer.NO
        message = _("{total} kg on hand, but {least} kg is needed") if least else _("No weights on hand")
    if answer != Answer.NO and (fault := too_coarse(needed, pieces, least)):
        if not needed.at_best or too_coarse(needed, pieces, needed.at_best):
            return Check("weights", Answer.NO, fault)
        answer = Answer.PERHAPS
        message = _("Less than {least} kg is fine enough, which does only if the scale repeats well enough.")
    masses = {"total": total, "load": needed.load, "least": least}
    return Check("weights", answer, message.format(**{name: format_mass(kg) for name, kg in masses.items()}))


def _technician(procedure: Procedure, day: date) -> Check:
    if not (people := authorised_technicians(procedure.id, day)):
        return Check("technician", Answer.NO, _("Nobody may do this work on {day}").format(day=day))
    if not has_authorisations(procedure.id):
        return Check("technician", Answer.YES, _("Any technician, as no authorisation is entered"))
    names = [each.name for each in people[:_MOST_NAMED]] + ["…"] * (len(people) > _MOST_NAMED)
    return Check("technician", Answer.YES, Text("{names}", {"names": names}))
