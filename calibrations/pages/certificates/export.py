"""The certificates as staff export them: the columns of the list, and then those that reports ask for."""

from collections.abc import Iterable, Sequence
from typing import Any

import django_tables2 as tables
from django.db.models import QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from calibrations.pages.certificates.tables import CertificateTable


class CertificateExport(CertificateTable):
    procedure = tables.Column(_("Procedure"), accessor="procedure__name")
    verdict = tables.Column(_("Verdict"))
    valid_until = tables.Column(_("Valid until"))
    issued_model = tables.Column(_("Model"))
    technician = tables.Column(_("Technician"))
    district = tables.Column(_("District"))
    credit_code = tables.Column(_("Unified social credit code"))


def exported(
    rows: QuerySet[Any], table: type[CertificateExport] = CertificateExport
) -> Iterable[Sequence[object]]:
    """The model and the technician are as issued. The district and the code are the registry's of today."""
    of_customer = {
        name: Coalesce(f"customer__merged_into__{name}", f"customer__{name}")
        for name in ("district", "credit_code")
    }
    rows = rows.annotate(
        issued_model=KT("snapshot__measurements__0__record__item__model"),
        technician=KT("snapshot__technician__name"),
        **of_customer,
    )
    return table(rows).as_values()
