import pytest
from django.urls import reverse

from tests.calibrations.certificates.factories import text_of
from tests.calibrations.jobs.factories import new_job
from tests.calibrations.taking.factories import like_job
from tests.people import logged_in
from tests.readers import assert_same_in_all_readers


@pytest.mark.process
def test_an_orders_field_forms_come_as_one_pdf_that_every_reader_shows(technician):
    first = new_job("test-load", technician)
    second = like_job(first, technician)
    asked = {"download": "field-forms", "id": [first.pk, second.pk]}

    pdf = logged_in(technician).get(reverse("orders:order", args=[first.order_id]), asked).getvalue()

    text = text_of(pdf)
    assert text.index(first.instrument.serial) < text.index(second.instrument.serial)
    assert_same_in_all_readers(pdf)
