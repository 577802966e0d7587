"""The rows that are a customer's own. The portal and the API show no others."""

from django.db.models import Exists, F, OuterRef, QuerySet

from calibrations.certificates.models import Certificate, CertificateQuerySet
from calibrations.models import Order, OrderItem
from instruments.models import Customer, Instrument
from weighlab.accounts.access import UserRequest


def customer_of(request: UserRequest) -> Customer | None:
    """None for a login whose contact has been removed. It then sees nothing."""
    return Customer.objects.filter(contacts__user=request.user).first()


def certificates_of(customer: Customer | None) -> CertificateQuerySet:
    return Certificate.objects.listed().of_customer(customer)


def orders_of(customer: Customer | None) -> QuerySet[Order]:
    """Without those that are empty, since their instruments turned out to be another customer's."""
    return Order.objects.filter(
        Exists(OrderItem.objects.filter(order=OuterRef("pk"))), customer=customer
    ).order_by("-id")


def instruments_of(customer: Customer | None) -> QuerySet[Instrument]:
    return Instrument.objects.filter(customer=customer).order_by(F("due_on").asc(nulls_last=True), "pk")
