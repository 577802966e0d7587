from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.models.entry import Mergeable, SearchKeyField


class Customer(Mergeable):
    name = models.CharField(_("Customer name"), max_length=200, db_index=True)
    name_key = SearchKeyField(source="name", db_index=True)
    address = models.CharField(_("Address"), max_length=200)
    district = models.CharField(_("District"), max_length=100, blank=True, default="")
    # Not unique: a lab may keep each mine of one company as a customer of its own.
    credit_code = models.CharField(_("Unified social credit code"), max_length=18, blank=True, default="")

    class Meta:
        verbose_name = _("Customer")
        ordering = ["name"]
        indexes = [
            models.Index(
                fields=["merged_into"], condition=models.Q(merged_into__isnull=False), name="merged_customer"
            ),
            models.Index(fields=["district", "id"], name="customer_by_district"),
            models.Index(fields=["credit_code"], name="customer_by_credit_code"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["name_key"], condition=models.Q(merged_into=None), name="one_entry_a_customer"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("registry:customer", args=[self.pk])


class Contact(models.Model):
    customer = models.ForeignKey(Customer, models.CASCADE, related_name="contacts", editable=False)
    name = models.CharField(_("Contact"), max_length=100)
    phone = models.CharField(_("Telephone"), max_length=50, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False)

    class Meta:
        verbose_name = _("Contact")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("registry:customer", args=[self.customer_id])
