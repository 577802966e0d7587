"""Lays a document out with WeasyPrint and signs it with pyHanko. Only the rendering process imports this."""

from functools import lru_cache
from io import BytesIO
from pathlib import Path

import weasyprint
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from weasyprint.text.fonts import FontConfiguration

from calibrations.certificates.pdf.order import Answer, Order


class Printer:
    """Keeps the fonts and the parsed stylesheets from one document to the next."""

    def __init__(self) -> None:
        self.fonts = FontConfiguration()
        # No file and no host: the application puts its images into the document itself.
        self.fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        self.stylesheets: dict[Path, weasyprint.CSS] = {}

    def print(self, order: Order) -> Answer:
        options = {
            "pdf_variant": "pdf/a-3b",
            "stylesheets": [self._stylesheet(path) for path in order.stylesheets],
            "attachments": [
                weasyprint.Attachment(
                    file_obj=BytesIO(content),
                    name=name,
                    description=description,
                    relationship="Data",
                    url_fetcher=self.fetcher,
                )
                for name, description, content in order.attachments
            ],
        }
        html = weasyprint.HTML(string=order.html, url_fetcher=self.fetcher)
        document = html.render(self.fonts, **options)
        pdf = document.write_pdf(**options)
        if missing := {code for font in document.fonts.values() for code in font.missing}:
            return Answer(missing="".join(map(chr, sorted(missing))))
        return Answer(_signed(pdf, order.signing_key) if order.signing_key else pdf)

    def _stylesheet(self, path: Path) -> weasyprint.CSS:
        if path not in self.stylesheets:
            self.stylesheets[path] = weasyprint.CSS(
                string=path.read_text(encoding="utf-8"), font_config=self.fonts, url_fetcher=self.fetcher
            )
        return self.stylesheets[path]


def _signed(pdf: bytes, archive: bytes) -> bytes:
    """A PAdES signature that certifies the document and allows no change to it."""
    signature = signers.PdfSignatureMetadata(
        field_name="Laboratory",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    signed = BytesIO()
    signers.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), signature, _signer(archive), output=signed)
    return signed.getvalue()


@lru_cache(maxsize=1)
def _signer(archive: bytes) -> signers.SimpleSigner:
    return signers.SimpleSigner.load_pkcs12_data(archive, other_certs=())
