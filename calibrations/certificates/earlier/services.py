"""Every change to earlier certificates, their files and the lab's counts, with its audit entry."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import Max

from calibrations.attachments.models import Content
from calibrations.attachments.names import name_for
from calibrations.attachments.reading import read_upload
from calibrations.attachments.services import keep_content
from calibrations.certificates.earlier.matching import certificates_named_by
from calibrations.certificates.models import Certificate
from calibrations.certificates.numbering import Number, lock_series, patterns
from calibrations.documents.kinds import Kind
from calibrations.past.models import CountSoFar, EarlierFile, PortalChoice
from instruments import entries
from instruments.models import EarlierCertificate
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, _


@transaction.atomic
def save_earlier(*, certificate: EarlierCertificate, user: User) -> None:
    entries.save_entry(entry=certificate, user=user)


@transaction.atomic
def delete_earlier(*, certificate: EarlierCertificate, user: User) -> None:
    remove_file(certificate=certificate, user=user)
    entries.delete_entry(entry=certificate, user=user)


def match_file(*, name: str, file: bytes, user: User | None) -> tuple[list[EarlierCertificate], bool]:
    """Give the file to the certificate whose number is in its name. Also says whether that was new.

    `user` is None for the command line. A different file that is already there is never replaced.
    """
    if user:
        require(user, *STAFF)
    certificates = certificates_named_by(name)
    return certificates, _add_file(certificates, name, read_upload(file), user)


def _add_file(
    certificates: Sequence[EarlierCertificate], name: str, content: Content, user: User | None
) -> bool:
    name = name_for(name, content.format)
    with transaction.atomic():
        ids = [each.pk for each in certificates]
        locked = list(EarlierCertificate.objects.select_for_update().filter(pk__in=ids).order_by("pk"))
        if len(locked) < len(ids):
            raise InputError(_("Someone has just deleted this entry."))
        present = {each.certificate_id: each for each in EarlierFile.objects.filter(certificate__in=ids)}
        if other := next((each for each in present.values() if each.content_id != content.pk), None):
            message = _("{number} already has another file, “{name}”. Replace it on the instrument's page.")
            raise InputError(message.format(number=other.certificate, name=other.name))
        keep_content(content)
        for certificate in locked:
            if certificate.pk not in present:
                added = EarlierFile.objects.create(certificate=certificate, content=content, name=name)
                _log_file(certificate, user, new=added)
    return len(present) < len(ids)


@transaction.atomic
def replace_file(*, certificate: EarlierCertificate, user: User, name: str, content: Content) -> None:
    """`content` comes from `read_upload`, which is too slow for a transaction."""
    remove_file(certificate=certificate, user=user)
    _add_file([certificate], name, content, user)


@transaction.atomic
def remove_file(*, certificate: EarlierCertificate, user: User) -> None:
    require(user, *STAFF)
    if present := EarlierFile.objects.filter(certificate=certificate).first():
        _log_file(certificate, user, old=present)
        present.delete()


@transaction.atomic
def set_counts(*, user: User, year: int, counts: Mapping[str, int]) -> None:
    """`counts` has the last counter that each kind of document used this year, 0 for none."""
    require(user, Role.MANAGER)
    lock_series()
    before = counts_of(year)
    for kind, counter in counts.items():
        if counter == before[kind]:
            continue
        issued = Certificate.objects.filter(kind=kind, year=year).aggregate(last=Max("counter"))["last"] or 0
        if counter < issued:
            message = _("{kind}: Weighlab has already issued number {issued}. The count cannot go below it.")
            raise InputError(message.format(kind=Kind(kind).label, issued=issued))
        CountSoFar.objects.update_or_create(kind=kind, year=year, defaults={"counter": counter})
        what = _("Last number given without Weighlab")
        old, new = (Number(patterns()[kind], year, each) if each else "" for each in (before[kind], counter))
        audit.log(user=user, subject=Lab.current(), key=f"count.{kind}", what=what, old=old, new=new)


def counts_of(year: int) -> dict[str, int]:
    stated = CountSoFar.objects.filter(year=year).values_list("kind", "counter")
    return dict.fromkeys(Kind.values, 0) | dict(stated)


@transaction.atomic
def show_in_portal(*, user: User, shown: bool) -> None:
    require(user, Role.MANAGER)
    lab = Lab.locked()
    if shown != PortalChoice.is_shown():
        PortalChoice.objects.update_or_create(pk=1, defaults={"shows_earlier": shown})
        what = _("Customers see their earlier certificates in the portal")
        audit.log(user=user, subject=lab, key="earlier_in_portal", what=what, old=not shown, new=shown)


def _log_file(certificate: EarlierCertificate, user: User | None, **change: EarlierFile) -> None:
    what = _("{entry}: {field}").format(entry=str(certificate), field=_("File"))
    audit.log(user=user, subject=certificate.instrument, key="earlier_file", what=what, **change)
