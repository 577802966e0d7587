from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    REVIEWER = "reviewer", _("Reviewer")
    MANAGER = "manager", _("Manager")
    CUSTOMER = "customer", _("Customer")


class User(AbstractBaseUser):
    """A member of staff, who may hold several roles, or a customer's contact, who holds no other."""

    username = models.CharField(_("Login name"), max_length=150, unique=True)
    name = models.CharField(_("Full name"), max_length=100)
    title = models.CharField(_("Job title"), max_length=100, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    is_technician = models.BooleanField(_("Technician"), default=False)
    is_reviewer = models.BooleanField(_("Reviewer"), default=False)
    is_manager = models.BooleanField(_("Manager"), default=False)
    is_customer = models.BooleanField(_("Customer"), default=False)
    is_active = models.BooleanField(_("May log in"), default=True)
    # Part of every password link, so that a new link cancels those before it.
    link_made_at = models.DateTimeField(null=True, editable=False)

    # Not stored. It is set on the user of an API request, so that the audit trail names the token.
    token_name = ""

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    objects = BaseUserManager["User"]()

    class Meta:
        verbose_name = _("User")
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(
                name="customer_is_not_staff",
                condition=models.Q(is_customer=False)
                | models.Q(is_technician=False, is_reviewer=False, is_manager=False),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def roles(self) -> frozenset[Role]:
        return frozenset(role for role in Role if getattr(self, f"is_{role}"))

    @property
    def is_lab_staff(self) -> bool:
        return self.is_technician or self.is_reviewer or self.is_manager
