"""The walk through a record, which may be half typed."""

from calibrations.metrology.budget import spread
from calibrations.metrology.exact import fraction, mean
from calibrations.procedures import Evaluation
from calibrations.procedures.common.conditions import check_conditions, check_standards
from calibrations.procedures.common.model import u_mean
from calibrations.procedures.common.sheet import Sheet
from weighlab.text import _

from . import checks, model
from .record import BlockRecord
from .rows import Weighing


def evaluate(record: BlockRecord) -> Evaluation:
    sheet = Sheet(record)
    sheet.relies_on.add("device")
    check_conditions(sheet)
    nominal = sheet.require(record.instrument.nominal, "instrument.nominal", _("the nominal mass"))
    d = sheet.require(record.device.d, "device.d", _("the scale interval d"))
    readings = [reading for reading in record.readings if reading is not None]
    checks.weighed_three_times(sheet, len(readings))
    weighing = sheet.keep(Weighing("readings", readings))
    if nominal and d and len(readings) > 1:
        weighing.result = sheet.add_result(
            id="block",
            label=_("Ballast block"),
            regime="static",
            where=weighing.where,
            reference=fraction(nominal),
            error=model.deviation(readings, nominal),
            mean=mean(readings),
            limit=None,
            within=None,
            components=[u_mean(spread(readings)), model.u_resolution(d)],
        )
    check_standards(sheet)
    return sheet.close(weighing)
