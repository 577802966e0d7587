"""Handing out the stored PDFs."""

from tempfile import SpooledTemporaryFile
from typing import IO
from zipfile import ZipFile, ZipInfo

from calibrations.certificates.models import Certificate
from weighlab.downloads import safe_filename

_KEPT_IN_MEMORY = 5_000_000


def filename(certificate: Certificate) -> str:
    """The PDF itself cannot say that it no longer stands, so its name does."""
    mark = "" if certificate.status == Certificate.Status.VALID else f" ({certificate.status.label})"
    return safe_filename(f"{certificate.number}{mark}.pdf")


def zipped(certificates: list[Certificate]) -> IO[bytes]:
    """One PDF is in memory at a time. They are compressed already."""
    spool = SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115 (the response closes it)
    with ZipFile(spool, "w") as archive:
        for certificate in certificates:
            entry = ZipInfo(filename(certificate), certificate.issued_on.timetuple()[:6])
            archive.writestr(entry, certificate.pdf)
    spool.seek(0)
    return spool
