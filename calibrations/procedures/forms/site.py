"""The first step of every procedure: day, place, environment and standards."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.layout import Block, Form
from weighlab import nesting
from weighlab.text import _

TITLE = _("Site and standards")
INSTRUCTION = _("Note the day, the place and the weather, and choose every standard that you brought.")

VERIFICATIONS = {
    "initial": _("Initial verification"),
    "subsequent": _("Subsequent verification"),
    "after-repair": _("Verification after repair"),
    "in-service": _("In-service inspection"),
}
# The standards that go to every site, whatever is tested there. Each has a cell of its own.
AIDS = {"changeover": _("Changeover weights"), "thermometer": _("Thermometer")}
_IN_PIECES = ("weights", "changeover")


def site_blocks(
    form: Form,
    *kinds: str,
    timed: bool = False,
    timed_if_changed: bool = False,
    verification: bool = False,
    control: Block | None = None,
) -> Iterator[Block]:
    """`kinds` are those of the standards to offer. A `timed` procedure limits the temperature's rate.

    One that is `timed_if_changed` needs the duration only after a large change.
    `control` is the block that asks for the control instrument, where the procedure has one.
    """
    fields = [
        Cell("date", _("Date of the work"), type="date", carry="same job"),
        Cell("place", _("Place of the work"), type="text", carry="next job"),
    ]
    if verification:
        label = _("Kind of verification")
        fields.append(Cell("verification", label, type="choice", choices=VERIFICATIONS, carry="same job"))
    yield Block("site", fields=fields, on_paper=False)
    weather = _environment(form, timed, timed_if_changed)
    yield Block("environment", _("Environment"), fields=weather, on_paper=False)
    # Only a scale has changeover points. A second set of weights for them goes into the list.
    in_the_list = (*kinds, "changeover") if {"weights", "control"} & {*kinds} else kinds
    _take_standards(form, (*in_the_list, "thermometer"))
    yield Block(
        "standards",
        _("Standards used"),
        columns=[
            Cell(
                "standards.{}._standard",
                _("Standard"),
                type="entry",
                source=("standard", *in_the_list),
                carry="next job",
            ),
            Figure("standards.{}.accuracy", _("Class, MPE or uncertainty")),
            Figure("standards.{}.certificate", _("Certificate number")),
            Figure("standards.{}.valid_until", _("Valid until")),
        ],
        rows=1,
        open_ended=True,
        covers=(*kinds, "instrument") if "control" not in kinds else ("weights", "instrument"),
        on_paper=False,
    )
    if control:
        yield control
    aids = [_aid_cell(kind) for kind in AIDS if kind in (*in_the_list, "thermometer")]
    yield Block("aids", _("Auxiliary standards"), fields=aids, on_paper=False)


def aid_key(kind: str) -> str:
    return f"{kind}._standard"


def _aid_cell(kind: str) -> Cell:
    """A new job has it filled in, so Enter passes over it."""
    return Cell(aid_key(kind), AIDS[kind], type="entry", source=("standard", kind), carry="next job", lap=0)


def lists_a_control(form: Form) -> bool:
    """Whether the list of standards names the control instrument, as that of an imported record does."""
    listed = (form.entry("standard", f"standards.{row}._standard") for row in form.rows("standards"))
    return any(standard and standard.listing["kind"] == "control" for standard in listed)


def take_instrument(form: Form) -> None:
    """Value by value, so that one which the record refuses does not take the others with it."""
    form.given |= nesting.leaves(dict(form.instrument), "instrument")


def _environment(form: Form, timed: bool, timed_if_changed: bool) -> list[Cell]:
    def cell(name: str, label: Any, unit: str) -> Cell:
        return Cell(f"environment.{name}", label, unit, type="number")

    cells = [
        cell("temperature_start", _("Temperature at the start"), "°C"),
        cell("temperature_end", _("Temperature at the end"), "°C"),
        cell("humidity", _("Relative humidity"), "%RH"),
    ]
    hours = cell("hours", _("Duration of the work"), "h")
    if timed_if_changed:
        help = _("Needed only if the temperature changed by more than is allowed in an hour.")
        cells.append(replace(hours, lap=0, help=help))
    elif timed or form.filled(hours.key):
        cells.append(hours)
    weather = _("Rain, snow, wind or vibration may have affected the readings")
    return [*cells, Cell("environment.bad_weather", weather, type="tick", lap=0)]


def _take_standards(form: Form, kinds: tuple[str, ...]) -> None:
    listings: list[dict[str, Any]] = []
    for path in (*(f"standards.{row}" for row in form.rows("standards")), "control", *AIDS):
        key = f"{path}._standard"
        if not form.text(key):
            continue
        standard = form.entry("standard", key)
        if standard is None or standard.listing["kind"] not in ((path,) if path in AIDS else kinds):
            form.refused[key] = _("The registry has no such standard for this procedure.")
            continue
        listing, kind = standard.listing, standard.listing["kind"]
        if listing in listings and path in AIDS:
            continue  # It was filled in for the technician, who has put it into the list as well.
        if listing in listings:
            form.refused[key] = _("This standard is already chosen above.")
        elif kind not in _IN_PIECES and any(other["kind"] == kind for other in listings):
            form.refused[key] = _("A job can rely on only one standard of this kind.")
        elif kind == "control" and form.filled("control.integrated"):
            form.refused[key] = _("The scale serves as its own control instrument, so this one is not used.")
        else:
            listings.append(listing)
            form.figures |= {f"{path}.{name}": str(value) for name, value in listing.items()}
            if kind in _IN_PIECES:
                form.given.setdefault(kind, []).extend(standard.values)
            else:
                form.given |= {f"{kind}.{name}": value for name, value in standard.values.items()}
    form.given["standards"] = listings
