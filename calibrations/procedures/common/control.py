"""The control instrument, which weighs the reference vehicles."""

from decimal import Decimal

from calibrations.metrology.budget import Component
from calibrations.metrology.exact import Exact
from weighlab.text import Text, _

from . import checks, model
from .parts import Control, Range
from .sheet import Sheet, kg
from .static.checks import added_within_d
from .static.readings import static_bands
from .truck.checks import faults_of_ranges
from .truck.record import TruckScale

# JJF 1247, 5.2.3: those of class III, the finer of the two classes.
_MOST_INTERVALS = 10_000


class ControlScale:
    """`table` holds the limits of classes III and IIII. An integrated one defaults to the tested scale."""

    def __init__(self, sheet: Sheet, control: Control, table: str, own: Range, own_class: str | None) -> None:
        self.sheet, self.control = sheet, control
        self._own = own
        self._own_bands = static_bands(sheet.facts, own, own_class) if control.integrated else None
        self.e, self._max, accuracy_class = control.e, control.max, control.accuracy_class
        if control.integrated:
            self.e, self._max = self.e or own.d, self._max or own.max
            if not accuracy_class:
                table, accuracy_class = "static_limits", own_class
        self._class = accuracy_class
        scale = TruckScale.model_construct(
            max=self._max, d=self.e, range1=control.range1, range2=control.range2
        )
        for key, fault in faults_of_ranges(scale).items():
            sheet.error("partial-range", f"control.{key}", fault)
        self.e_at = scale.d_at
        # Never doubled: a control instrument is not the one that is inspected in service.
        self._bands = static_bands(sheet.facts, scale, accuracy_class, table=table)

    def mpe(self, load: Exact) -> Decimal | None:
        if not self.control.integrated:
            self.sheet.relies_on.add("control")
        if self.control.mpe:
            return self.control.mpe
        return self._bands.at(load) if self._bands else None

    def required_mpe(self, load: Exact) -> Decimal | None:
        """As `mpe`, with an error for whatever the record lacks to give it."""
        if (mpe := self.mpe(load)) is None:
            self.sheet.require(self._class, "control.class", _("the class of the control instrument"))
            self._need_e()
        return mpe

    def component(self, name: str, load: Exact) -> Component | None:
        mpe = self.required_mpe(load)
        return None if mpe is None else model.u_control(mpe, name)

    def resolution(self, load: Exact | None = None) -> Component | None:
        """Without a load, that of the heaviest range."""
        what = _("the method of reading the control instrument")
        e, method = self._need_e(load), self.sheet.require(self.control.reading, "control.reading", what)
        if not (e and method):
            return None
        return model.u_control_resolution(model.reading_step(e, method))

    def before_rounding(
        self, shown: Decimal | None, added: Decimal | None, where: str, subject: Text
    ) -> Decimal | None:
        """P of an indication with the weights `added` at `where`. With none added, it is P already."""
        if added is None:
            return shown
        shown, e = self.sheet.require(shown, where, _("the indication I"), subject), self._need_e(shown)
        if shown is None or e is None:
            return None
        added_within_d(self.sheet, added, e, where, subject, "e")
        return model.before_rounding(shown, e, added)

    def check(
        self,
        load: Exact,
        served_limit: Decimal | None,
        where: str,
        subject: Text,
        at_once: Exact | None = None,
    ) -> None:
        """Warn where it is not good enough for a load that it weighed, of which it bore `at_once`, or all."""
        checks.control_fine_enough(self.sheet, self.mpe(load), served_limit, where, subject)
        checks.control_bears_the_load(self.sheet, at_once or load, self._max, where, subject)
        if self.control.mpe and (e := self.e_at(load)):
            checks.stated_limit_can_be_read(self.sheet, self.control.mpe, e)
        if self.control.integrated:
            self._check_claims_about_itself(load)
        self._note_too_many_intervals()

    def _check_claims_about_itself(self, load: Exact) -> None:
        """Weighlab's own: its static test vouches for the scale's own d, Max and class, and for no better."""
        if self._max and self._own.max and self._max > self._own.max:
            self._overstated("control.max", "Max", self._max, self._own.max)
        e, d, own_bands = self.e_at(load), self._own.d_at(load), self._own_bands
        if e and d and e < d:
            self._overstated("control.e", "e", e, d)
        # A limit that is stated outright replaces the class's, and is checked against the static errors.
        elif self._bands and own_bands and not self.control.mpe and self._bands.at(load) < own_bands.at(load):
            where = "control.class" if self.control.accuracy_class else "control.e"
            self._overstated(where, "MPE", self._bands.at(load), own_bands.at(load))

    def _overstated(self, where: str, symbol: str, stated: Decimal, own: Decimal) -> None:
        message = _(
            "As its own control instrument, the scale is given {symbol} = {stated} kg, but its static test "
            "stands for {own} kg."
        ).format(symbol=symbol, stated=kg(stated), own=kg(own))
        self.sheet.warning("control-overstated", where, message)

    def _note_too_many_intervals(self) -> None:
        """An e that is too small, as one typed in tonnes is, takes the limit and U down with it."""
        if self.e and self._max and not self.control.integrated and self._max > _MOST_INTERVALS * self.e:
            message = _(
                "The control instrument has Max = {max} kg and e = {e} kg, which is more intervals than a "
                "scale of its class has. Check both."
            )
            self.sheet.note(
                "too-many-intervals", "control.e", message.format(max=kg(self._max), e=kg(self.e))
            )

    def _need_e(self, load: Exact | None = None) -> Decimal | None:
        e = self.sheet.require(self.e, "control.e", _("the scale interval of the control instrument"))
        return e if e is None or load is None else self.e_at(load)


def check_own_control(sheet: Sheet, *, used: bool) -> None:
    """JJF 1247, 5.2.1: a scale that fails its static test gives no reference masses.

    They are `used` once there are runs.
    """
    adjusted = sheet.record.before_adjustment
    if sheet.fit_as_control or (adjusted and not used):
        return
    if adjusted:
        # The vehicles can be weighed on it afterwards, which only the technician can vouch for.
        message = _(
            "The scale failed its static test before the adjustment, so the reference masses hold only if "
            "they were determined after it."
        )
        sheet.warning("control-adjusted", "control", message)
    else:
        message = _(
            "The scale fails its static test, so it cannot serve as its own control instrument. "
            "Weigh the vehicles on a separate one."
        )
        (sheet.error if used else sheet.gap)("control-fails", "control", message)


def ask_for_control(sheet: Sheet, control: Control) -> None:
    """Call this last. It asks from the start for what the reference masses will rest on."""
    named = any(standard.kind == "control" for standard in sheet.record.standards)
    if not (named or control.integrated or control.e or control.mpe or "control" in sheet.relies_on):
        sheet.need(None, "control", _("the control instrument"))
