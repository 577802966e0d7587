"""Registry entries for tests. Numbers may be given as ints, strings or Decimals, with masses in kg.

Each standard takes `name`, `serial`, `in_use` and its certificate's fields, or `certificate=False`.
"""

from datetime import timedelta
from decimal import Decimal
from itertools import count

from django.utils import timezone

from instruments.models import Contact, Customer, Instrument, ReferenceVehicle, Standard
from instruments.standards import describe_all
from tests.people import make_user
from weighlab.typed import format_number

_numbers = count(1)


def make_customer(name=None, address="示例市样本路 8 号", **fields):
    name = name or f"示例矿业第 {next(_numbers)} 公司"
    return Customer.objects.create(name=name, address=address, **fields)


def make_contact(customer=None, name="联系人丁", *, login=None, **fields):
    """`login` is a login name for the portal, or True for any. Its password is tests.people.PASSWORD."""
    user = None
    if login:
        user = make_user(f"contact{next(_numbers)}" if login is True else login, "customer", name=name)
    return Contact.objects.create(customer=customer or make_customer(), name=name, user=user, **fields)


def make_instrument(kind, characteristics=None, *, customer=None, **fields):
    return Instrument.objects.create(
        kind=kind,
        characteristics=_stored(characteristics or {}),
        customer=customer or make_customer(),
        **{"name": "示例衡器", "serial": f"SN-{next(_numbers):05}"} | fields,
    )


def make_weights(grade="M1", pieces=((1000, 20), (500, 2), (200, 2), (100, 1), (20, 10)), **fields):
    """A piece is (nominal, count) or (nominal, count, mpe)."""
    listed = [
        {"nominal": _text(nominal), "count": number} | ({"mpe": _text(mpe[0])} if mpe else {})
        for nominal, number, *mpe in pieces
    ]
    return _standard("weights", {"pieces": listed}, {"class": grade}, **{"name": "砝码"} | fields)


def make_changeover(pieces=((2, 10),), **fields):
    listed = [{"nominal": _text(nominal), "count": number} for nominal, number in pieces]
    return _standard("changeover", {"pieces": listed}, {"class": "M1"}, **{"name": "附加砝码"} | fields)


def make_thermometer(**fields):
    own = {"temperature_min": "-20", "temperature_max": "60"}
    return _standard("thermometer", own, {"temperature_mpe": "0.5"}, **{"name": "温湿度计"} | fields)


def make_control(grade="III", max=60000, e=20, mpe=None, **fields):
    stated = {"class": grade} | ({"mpe": _text(mpe)} if mpe else {})
    return _standard("control", {"max": _text(max), "e": _text(e)}, stated, **{"name": "电子汽车衡"} | fields)


def make_wagon(mass=20000, relative_mpe="0.00015", **fields):
    stated = {"mpe_percent": _text(Decimal(str(relative_mpe)) * 100)}
    return _standard("wagon", {"mass": _text(mass)}, stated, **{"name": "检衡车"} | fields)


def make_device(d="0.01", points=((5000, "0.06"),), k=2, **fields):
    """A point is (load, U). `rotation_checked` and `stability_checked` are a month ago unless given."""
    recently = timezone.localdate() - timedelta(30)
    checks = {key: fields.pop(key, recently) for key in ("rotation_checked", "stability_checked")}
    own = {"d": _text(d)} | {key: str(day) for key, day in checks.items() if day}
    stated = {"k": _text(k), "points": [{"load": _text(load), "U": _text(U)} for load, U in points]}
    return _standard("device", own, stated, **{"name": "载荷测量仪"} | fields)


def make_certificate(standard, characteristics=None, **fields):
    """A further certificate, which states what the latest does unless told otherwise."""
    today = timezone.localdate()
    defaults = {
        "number": f"示证 {next(_numbers):05}",
        "issuer": "示例省计量科学研究院",
        "valid_from": today - timedelta(180),
        "valid_until": today + timedelta(184),
    }
    stated = characteristics or standard.certificates.first().characteristics
    return standard.certificates.create(characteristics=stated, **defaults | fields)


def make_vehicle(type="two-axle-rigid", groups=(1, 1), *, plate=None, **fields):
    plate = plate or f"示A{next(_numbers):05}"
    return ReferenceVehicle.objects.create(plate=plate, type=type, groups=list(groups), **fields)


def _standard(kind, own, stated, *, name, serial=None, in_use=True, certificate=True, **fields):
    standard = Standard.objects.create(
        kind=kind, name=name, serial=serial or f"STD-{next(_numbers):04}", in_use=in_use, characteristics=own
    )
    if certificate:
        make_certificate(standard, stated, **fields)
    return standard


def _text(number):
    return format_number(Decimal(str(number)))


def _stored(value):
    if isinstance(value, dict):
        return {key: _stored(item) for key, item in value.items()}
    return _text(value) if isinstance(value, Decimal | float) else value


def make_hopper(**fields):
    """An instrument of the kind that the registry's own tests register."""
    return make_instrument(
        "hopper", {"static": {"max": "5000", "d": "2"}, "feed": "belt", "heated": False}, **fields
    )


def describe(standard, day):
    return describe_all([standard.pk], day)[standard.pk]
