"""Whose rows a token may read. A customer's are those of the portal, from the portal's own queries."""

from django.db.models import QuerySet

from calibrations.certificates.models import Certificate, CertificateQuerySet
from calibrations.certificates.views import portal
from instruments.models import Instrument
from weighlab.access import UserRequest


def instruments(request: UserRequest) -> QuerySet[Instrument]:
    if request.user.is_lab_staff:
        return Instrument.objects.all()
    return portal._instruments(portal._customer(request))


def certificates(request: UserRequest) -> CertificateQuerySet:
    if request.user.is_lab_staff:
        return Certificate.objects.listed()
    return portal._certificates(portal._customer(request))
