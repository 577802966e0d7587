from django.db import models
from django.utils.translation import gettext_lazy as _

from weighlab.prepared import Prepared


class Lab(models.Model):
    """The lab's profile. There is one row, from the first visit on."""

    class Rounding(models.TextChoices):
        EVEN = "even", _("Half to even (GB/T 8170)")
        UP = "up", _("Always up")

    name = models.CharField(_("Lab name"), max_length=200)
    name_en = models.CharField(_("Lab name in English"), max_length=200, blank=True)
    address = models.CharField(_("Address"), max_length=200)
    postcode = models.CharField(_("Postcode"), max_length=20, blank=True)
    phone = models.CharField(_("Telephone"), max_length=50, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    accreditation_number = models.CharField(_("Accreditation number"), max_length=100, blank=True)
    authorisation_number = models.CharField(_("Authorisation number"), max_length=100, blank=True)
    public_url = models.URLField(
        _("Public address"),
        blank=True,
        help_text=_("Where customers reach this site. It is frozen into the QR code of each certificate."),
    )
    two_reviewers = models.BooleanField(_("Checking and approving need two people"), default=False)
    digits = models.PositiveSmallIntegerField(
        _("Significant digits of U"), choices=[(1, "1"), (2, "2")], default=2
    )
    rounding = models.CharField(_("Rounding of U"), max_length=10, choices=Rounding, default=Rounding.EVEN)
    # Whether programs may use `serve`'s plain port though it has HTTPS. An upgraded lab starts with it open.
    plain_api = models.BooleanField(_("The API over plain HTTP"), default=False, db_default=False)

    class Meta:
        verbose_name = _("Lab profile")
        constraints = [models.CheckConstraint(name="one_lab", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Lab":
        if not (found := _lab(1)):
            raise cls.DoesNotExist
        return found[0]

    @classmethod
    def locked(cls) -> "Lab":
        """Whatever must not happen twice at once in a lab holds this row until its transaction ends."""
        return cls.objects.select_for_update().get(pk=1)


@Prepared
def _lab(pk: int) -> models.QuerySet[Lab]:
    return Lab.objects.filter(pk=pk)


class Asset(models.Model):
    """A key, an image or a font. They live in the database, so every process and every backup has them."""

    name = models.CharField(max_length=100, primary_key=True)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.name
