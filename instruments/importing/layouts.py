"""The columns of each kind of file. The template, the import and the export all follow them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Field, QuerySet

from instruments import characteristics
from instruments.facts import choices_of, label_of, shown
from instruments.importing import usual_words as usual
from instruments.kinds import KINDS, Characteristic, Kind
from instruments.models import (
    Contact,
    Customer,
    EarlierCertificate,
    Instrument,
    ReferenceVehicle,
    Standard,
    StandardCertificate,
)
from instruments.standard_kinds import CERTIFICATE_KINDS, STANDARD_KINDS
from weighlab import nesting
from weighlab.text import Text, _


@dataclass(frozen=True, eq=False)
class Part:
    """The columns of a row that make one entry."""

    model: Any
    # Each field, with the headings it is known by besides its label in either language.
    headings: Mapping[str, str]
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    parent: str = ""  # The field that points at the entry made by the part before
    # A file need not have these columns, nor a row fill them. Of two that fit, the earlier heading counts.
    optional: bool = False
    # No job needs these fields, so a cell that will not do is left out with a note, and its row is imported.
    dispensable: tuple[str, ...] = ()

    @cached_property
    def fields(self) -> list[Field]:
        return [self.model._meta.get_field(name) for name in self.headings]

    def characteristics_of(self, kind: str) -> Sequence[Characteristic]:
        return self.kinds[kind].characteristics if kind in self.kinds else ()

    def header(self) -> list[str]:
        """Kinds share a column where their characteristics have the same label."""
        further = (
            characteristics.heading(each) for kind in self.kinds.values() for each in kind.characteristics
        )
        return [str(label_of(field)) for field in self.fields] + list(dict.fromkeys(further))

    def cells(self, entry: Any) -> dict[str, object]:
        cells = {str(label_of(each)): shown(each, getattr(entry, each.name)) or None for each in self.fields}
        for each in entry.definition.characteristics if self.kinds else ():
            cells[characteristics.heading(each)] = _cell(each, nesting.get(entry.characteristics, each.key))
        return cells


@dataclass(frozen=True, eq=False)
class Layout:
    id: str
    title: Text
    parts: tuple[Part, ...]
    main: type  # The model that the list shows
    advice: Text
    children: str = ""  # Where the main entry's further rows come from
    exported: tuple[str, ...] = ()  # Fields that an export adds and an import ignores

    def header(self) -> list[str]:
        return [heading for part in self.parts for heading in part.header()]

    def export(self, rows: QuerySet[Any]) -> Iterator[Sequence[object]]:
        header = self.header()
        yield header + [str(rows.model._meta.get_field(name).verbose_name) for name in self.exported]
        if self.children:
            rows = rows.prefetch_related(self.children)
        if self.main is Instrument:
            rows = rows.prefetch_related("earlier_certificates")
        for entry in rows.iterator(chunk_size=500):
            for entries in self._rows_of(entry):
                cells: dict[str, object] = {}
                for part, each in zip(self.parts, entries, strict=False):
                    cells |= part.cells(each)
                yield [cells.get(heading) for heading in header] + [
                    shown(entry._meta.get_field(name), getattr(entry, name)) or None for name in self.exported
                ]

    def explanations(self) -> list[tuple[Text, Text]]:
        """The values that each column with choices takes, and the columns that each kind fills."""
        listed: dict[Text, list[object]] = {}
        for part in self.parts:
            listed |= {
                label_of(each): list(choices.values())
                for each in part.fields
                if (choices := choices_of(each))
            }
            for kind in part.kinds.values():
                listed.setdefault(kind.name, []).extend(map(_explained, kind.characteristics))
        return [(label, Text("{items}").format(items=items)) for label, items in listed.items()]

    def _rows_of(self, entry: Any) -> list[tuple[Any, ...]]:
        if self.children:
            return [(entry, child) for child in getattr(entry, self.children).all()] or [(entry,)]
        if isinstance(entry, Instrument):
            # One row an instrument, so with the last of its earlier certificates only.
            earlier = sorted(entry.earlier_certificates.all(), key=lambda each: each.place_in_history)
            return [(entry.customer, entry, *earlier[-1:])]
        return [(entry,)]


def _explained(characteristic: Characteristic) -> str:
    label = f"{characteristic.label}*" if characteristic.required else str(characteristic.label)
    if characteristic.type in ("pieces", "points"):
        return f"{label} ({characteristic.help})"
    return (
        f"{label} ({' / '.join(map(str, characteristic.choices.values()))})"
        if characteristic.choices
        else label
    )


def _cell(characteristic: Characteristic, value: Any) -> object:
    if value is None:
        return None
    if characteristic.type in ("mass", "number", "temperature", "count"):
        return Decimal(characteristics.as_typed(characteristic, value))
    return characteristics.shown(characteristic, value)


_CUSTOMER = "customer 客户 客户名称 委托方 委托单位 送检单位 使用单位 用户单位 企业名称 委托单位名称 单位名称"
_ADDRESS = "地址 客户地址 单位地址 委托方地址 委托单位地址 送检单位地址 使用单位地址"
_SERIAL = "serial serial_no s/n 编号 出厂编号 出厂号 器具编号 序列号"
_KIND = "kind 类别 类型 种类"
_CUSTOMER_DETAILS = {"district": usual.DISTRICT, "credit_code": usual.CREDIT_CODE}

_CUSTOMERS = Layout(
    "customers",
    _("Customers"),
    (
        Part(
            Customer,
            {"name": f"name 名称 {_CUSTOMER}", "address": _ADDRESS, **_CUSTOMER_DETAILS},
            dispensable=tuple(_CUSTOMER_DETAILS),
        ),
        Part(
            Contact,
            {
                "name": "contact_name",
                "phone": "phone tel 电话 联系电话 手机",
                "email": "邮箱 电子邮箱 电子邮件",
            },
            parent="customer",
        ),
    ),
    Customer,
    _("Give each customer's name and address. For a further contact, repeat the name in another row."),
    children="contacts",
)
_INSTRUMENTS = Layout(
    "instruments",
    _("Instruments"),
    (
        Part(
            Customer,
            {"name": _CUSTOMER, "address": _ADDRESS, **_CUSTOMER_DETAILS},
            dispensable=tuple(_CUSTOMER_DETAILS),
        ),
        Part(
            Instrument,
            {
                "kind": _KIND,
                "name": "name 名称 器具名称 计量器具名称 仪器名称 设备名称 衡器名称",
                "model": "型号 型号规格 规格型号 型号/规格 规格/型号",
                "serial": _SERIAL,
                "manufacturer": "制造厂 制造商 制造单位 制造厂家 生产厂家 生产厂商",
                "location": "location 使用地点 安装地点",
                "interval_months": f"interval interval_months 周期 复校间隔 {usual.INTERVAL}",
                "in_use": usual.STATE,
                "compulsory": usual.COMPULSORY,
                "purpose": usual.PURPOSE,
            },
            KINDS,
            parent="customer",
            dispensable=("compulsory", "purpose"),
        ),
        Part(
            EarlierCertificate,
            {
                "number": "certificate_number certificate_no certificate 证书编号 证书号 上次证书编号 "
                f"原证书编号 {usual.NUMBER}",
                "worked_on": "certificate_date last_calibrated 上次检定日期 上次校准日期 检定日期 校准日期 "
                f"{usual.WORKED_ON} 证书日期 发证日期",
                "valid_until": f"valid_until 有效期至 证书有效期至 {usual.VALID_UNTIL} due_date",
                "verdict": f"verdict {usual.VERDICT} 结论",
                "history": "溯源方式 检定/校准 检校类型 检校方式 证书类型 证书类别",
                "issuer": f"issued_by issuer 发证机构 {usual.ISSUER}",
            },
            parent="instrument",
            optional=True,
        ),
    ),
    Instrument,
    _(
        "Fill the columns of the instrument's kind. A row with an address may add its customer too. "
        "The last certificate's date and validity give the due date. For an older one, repeat the row."
    ),
    exported=("due_on", "verification_due_on", "calibration_due_on", "alarm"),
)
_STANDARDS = Layout(
    "standards",
    _("Standards"),
    (
        Part(
            Standard,
            {"kind": _KIND, "name": "name 名称", "serial": _SERIAL, "in_use": usual.STATE},
            STANDARD_KINDS,
        ),
        Part(
            StandardCertificate,
            {
                "number": "certificate 证书号",
                "issuer": "issuer 发证机构 溯源机构",
                "valid_from": "校准日期 检定日期",
                "valid_until": "有效期至",
            },
            CERTIFICATE_KINDS,
            parent="standard",
        ),
    ),
    Standard,
    _("Each row holds a standard and one of its certificates. For another, repeat the kind and serial."),
    children="certificates",
)
_VEHICLES = Layout(
    "vehicles",
    _("Reference vehicles"),
    (
        Part(
            ReferenceVehicle,
            {
                "plate": "plate 车牌 车牌号 车号",
                "type": "type 车型 类型",
                "groups": "groups 轴组 轴型",
                "description": "说明 描述",
                "in_use": usual.STATE,
            },
        ),
    ),
    ReferenceVehicle,
    _("Write the axles in each group front to back, as in 1+2+3."),
)
LAYOUTS = {layout.id: layout for layout in (_CUSTOMERS, _INSTRUMENTS, _STANDARDS, _VEHICLES)}
