"""JJF 1212. The figures are those of `common.static` and `common.road`."""

from calibrations.metrology.exact import quotient
from weighlab.text import _

from ..common.conditions import check_conditions, check_standards
from ..common.loads import Loads
from ..common.road import RoadTest, check_instrument
from ..common.road_record import RIGID, RoadRecord
from ..common.sheet import Sheet, kg
from ..common.static import StaticBench
from ..evaluation import Evaluation


class AxleWeigherBench(StaticBench):
    needs_series = False


def evaluate_2008(record: RoadRecord) -> Evaluation:
    sheet = Sheet(record)
    check_conditions(sheet)
    check_instrument(sheet, record)
    _static_test(sheet, record)
    RoadTest(sheet, record).evaluate()
    types = {vehicle.type for vehicle in record.vehicles}
    if types and RIGID not in types:
        sheet.warning("no-rigid-vehicle", "vehicles", _("No two-axle rigid reference vehicle was used."))
    if types and "other" not in types:
        sheet.warning(
            "no-other-vehicle", "vehicles", _("No reference vehicle but a two-axle rigid one was used.")
        )
    check_standards(sheet)
    return sheet.close()


def evaluate_2023(record: RoadRecord) -> Evaluation:
    sheet = Sheet(record)
    check_conditions(sheet)
    check_instrument(sheet, record, classes=False)
    if record.static.begun:
        sheet.note(
            "not-evaluated", "static", _("The 2023 edition has no static test, so it is not evaluated.")
        )
    if record.control.integrated:
        message = _(
            "The 2023 edition has no static test, so the weigher cannot be its own control instrument."
        )
        sheet.error("control-fails", "control", message)
    RoadTest(sheet, record, classes=False).evaluate()
    check_standards(sheet)
    return sheet.close()


def _static_test(sheet: Sheet, record: RoadRecord) -> None:
    instrument = record.instrument
    sheet.step = "weighing"
    loads = Loads(sheet, record.weights)
    bench = AxleWeigherBench(sheet, record.static, instrument, instrument.accuracy_class, loads)
    bench.read_zero()
    bench.read_weighing()
    bench.read_series()
    bench.add_results()
    top = sheet.need(bench.heaviest, "static.weighing", _("the static weighing test"))
    if top is not None and instrument.max and 2 * top < instrument.max:
        message = _("The static test stops at {load} kg, short of Max/2 = {half} kg.")
        values = {"load": kg(top), "half": kg(quotient(instrument.max, 2))}
        sheet.warning("short-of-max", "static.weighing", message.format(**values))
