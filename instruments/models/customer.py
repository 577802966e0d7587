from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Customer(models.Model):
    name = models.CharField(_("Customer name"), max_length=200, unique=True)
    address = models.CharField(_("Address"), max_length=200)

    class Meta:
        verbose_name = _("Customer")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Contact(models.Model):
    customer = models.ForeignKey(Customer, models.CASCADE, related_name="contacts", editable=False)
    name = models.CharField(_("Contact"), max_length=100)
    phone = models.CharField(_("Telephone"), max_length=50, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False)

    def __str__(self) -> str:
        return self.name
