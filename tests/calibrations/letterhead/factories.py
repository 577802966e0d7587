from datetime import timedelta

from django.utils import timezone

from calibrations.letterhead import services
from calibrations.letterhead.models import Mark, MeasurementStandard, Statement
from tests.calibrations.certificates.factories import picture


def day(from_today):
    return timezone.localdate() + timedelta(from_today)


def make_standard(manager, procedure_id="test-load", first=-100, last=100, **changes):
    """`first` and `last` are in days from today."""
    values = {
        "name": "示例检定装置",
        "range": "(1～100) t",
        "greatest_load": 100_000,
        "accuracy": "M12 等级",
        "certificate": "示量标证字第 1 号",
    }
    standard = MeasurementStandard(
        procedure_id=procedure_id, valid_from=day(first), valid_until=day(last), **values | changes
    )
    services.save_measurement_standard(standard=standard, user=manager)
    return standard


def make_mark(manager, procedures=("test-load",), number="L0001", colour="blue"):
    mark = Mark(name="示例认可", number=number, procedures=list(procedures))
    services.save_mark(mark=mark, user=manager, image=picture(colour))
    return mark


def make_statement(manager, text="异议请于十五日内提出。", procedures=(), text_en=""):
    statement = Statement(text=text, text_en=text_en, procedures=list(procedures))
    services.save_statement(statement=statement, user=manager)
    return statement
