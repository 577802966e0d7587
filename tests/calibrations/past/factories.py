"""Earlier certificates and ledgers for tests."""

from calibrations.past import services
from instruments.importing.layouts import LAYOUTS
from instruments.importing.plan import plan_import
from instruments.models import EarlierCertificate
from tests.calibrations.attachments.factories import scan

INSTRUMENT = "委托单位,地址,类别,器具名称,出厂编号,周期"


def earlier(instrument, user, number="JZ2025-0123", **fields):
    certificate = EarlierCertificate(instrument=instrument, number=number, **fields)
    services.save_earlier(certificate=certificate, user=user)
    return certificate


def earlier_in_the_portal(instrument, manager):
    certificate = earlier(instrument, manager)
    services.match_file(name=f"{certificate.number}.pdf", file=scan(), user=manager)
    services.show_in_portal(user=manager, shown=True)
    return certificate


def ledger(columns, *rows):
    """The plan of a ledger of test loads. Each row starts with the serial number and the interval."""
    lines = [f"{INSTRUMENT},{columns}", *(f"样本煤矿,样本路 2 号,test-loads,试验载荷,{row}" for row in rows)]
    return plan_import(LAYOUTS["instruments"], "\n".join(lines).encode(), "台账.csv")
