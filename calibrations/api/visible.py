"""Whose rows a token may read. A customer's are those of the portal, from the portal's own queries."""

from django.db.models import QuerySet

from calibrations.certificates.models import Certificate, CertificateQuerySet
from calibrations.models import Order
from calibrations.pages.portal import own
from instruments.models import Instrument
from weighlab.accounts.access import UserRequest


def instruments(request: UserRequest) -> QuerySet[Instrument]:
    if request.user.is_lab_staff:
        return Instrument.objects.all()
    return own.instruments_of(own.customer_of(request))


def orders(request: UserRequest) -> QuerySet[Order]:
    return Order.objects.all() if request.user.is_lab_staff else own.orders_of(own.customer_of(request))


def certificates(request: UserRequest) -> CertificateQuerySet:
    if request.user.is_lab_staff:
        return Certificate.objects.listed()
    return own.certificates_of(own.customer_of(request))
