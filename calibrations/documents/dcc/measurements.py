"""The method, the standards and the conditions of each measurement."""

from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal

from calibrations.documents.dcc.elements import (
    ONE,
    PERCENT,
    Element,
    Wording,
    dcc,
    given,
    identification,
    listed,
    name,
    quantity,
    real,
    si,
    software,
    text,
)
from calibrations.documents.dcc.results import results
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.letterhead.printed import PrintedStandard
from calibrations.procedures import Record
from calibrations.procedures.record import Standard

_ZERO_CELSIUS = Decimal("273.15")
_ONLY = Wording("校准结果", "Results of calibration")
_NOT_GIVEN = Wording("未填写", "Not given")
# By the schema's word for each.
_PHASES = {
    "beforeAdjustment": Wording("调整前", "Before adjustment"),
    "afterAdjustment": Wording("调整后", "After adjustment"),
}


def measurement_results(snapshot: Snapshot) -> Element:
    return dcc.measurementResults(*(_measurement(each, snapshot) for each in snapshot.measurements))


def _measurement(measurement: Measurement, snapshot: Snapshot) -> Element:
    record, procedure = measurement.record, snapshot.procedure
    phase = ""
    if record.before_adjustment or measurement is not snapshot.final:
        phase = "beforeAdjustment"
    elif len(snapshot.measurements) > 1:
        phase = "afterAdjustment"
    method = dcc.usedMethod(
        text("name", procedure.title), given("norm", record.basis or procedure.designation)
    )
    return dcc.measurementResult(
        text("name", _PHASES.get(phase, _ONLY)),
        text("description", record.remarks) if record.remarks else None,
        dcc.usedMethods(method),
        dcc.usedSoftware(software()),
        listed(
            "measuringEquipments",
            *map(_measurement_standard, snapshot.letterhead.standards),
            *map(_standard, record.standards),
        ),
        dcc.influenceConditions(*_conditions(record, phase)),
        results(measurement.evaluation, procedure.coverage),
    )


def _measurement_standard(printed: PrintedStandard) -> Element:
    """The assessed 计量标准, of which the standards are parts."""
    return _standard(Standard.model_construct(**asdict(printed)), "weighlab_measurementStandard")


def _standard(standard: Standard, ref_type: str = "weighlab_standard") -> Element:
    """Its certificate is an identification, since `dcc:certificate` needs a hash that we do not have."""
    facts = {
        Wording("测量范围", "Range"): standard.range,
        Wording("不确定度或准确度等级或最大允许误差", "Uncertainty, class or MPE"): standard.accuracy,
        Wording("溯源机构", "Traceable through"): standard.issuer,
        Wording("有效期至", "Valid until"): standard.valid_until and standard.valid_until.isoformat(),
    }
    return dcc.measuringEquipment(
        text("name", standard.name),
        listed(
            "identifications",
            identification("calibrationLaboratory", standard.serial, Wording("编号", "Serial number")),
            identification("other", standard.certificate, Wording("证书编号", "Certificate number")),
        ),
        listed(
            "measuringEquipmentQuantities",
            *(
                dcc.measuringEquipmentQuantity(text("name", label), text("noQuantity", value))
                for label, value in facts.items()
                if value
            ),
        ),
        refType=ref_type,
    )


def _conditions(record: Record, phase: str) -> Iterator[Element]:
    air = record.environment
    if phase:
        yield dcc.influenceCondition(
            name("阶段", "Stage"),
            dcc.status(phase),
            dcc.data(text("text", _PHASES[phase]), text("text", str(record.date)) if record.date else None),
            refType="weighlab_adjustment",
        )
    # PTB's Schematron requires a condition, even of a draft that has none yet.
    place = dcc.data(text("text", record.place or _NOT_GIVEN))
    yield dcc.influenceCondition(name("地点", "Place"), place, refType="weighlab_place")
    temperatures = listed(
        "data",
        _temperature(air.temperature_start, Wording("开始时", "At the start"), "weighlab_temperatureStart"),
        _temperature(air.temperature_end, Wording("结束时", "At the end"), "weighlab_temperatureEnd"),
    )
    if temperatures is not None:
        yield dcc.influenceCondition(
            name("环境温度", "Temperature"), temperatures, refType="weighlab_temperature"
        )
    if air.humidity is not None:
        label = Wording("相对湿度", "Relative humidity")
        humidity = si.hybrid(real(air.humidity.scaleb(-2), ONE), real(air.humidity, PERCENT))
        yield dcc.influenceCondition(
            text("name", label), dcc.data(quantity(label, humidity, "weighlab_humidity"))
        )


def _temperature(celsius: Decimal | None, label: Wording, ref_type: str) -> Element | None:
    if celsius is None:
        return None
    value = si.hybrid(real(celsius + _ZERO_CELSIUS, r"\kelvin"), real(celsius, r"\degreecelsius"))
    return quantity(label, value, ref_type)
