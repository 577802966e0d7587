"""Lays a document out with WeasyPrint. Only the rendering process imports this."""

import re
import zlib
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

import pydyf  # type: ignore[import-untyped]
import weasyprint
from weasyprint.text.fonts import FontConfiguration

from calibrations.pdf import embedding, shortcuts
from calibrations.pdf.default_styles import LeanHTML
from calibrations.pdf.order import Answer, Order
from calibrations.pdf.signing import sign

# The templates' indentation shows nowhere around these tags, but each run of it is parsed and given a box.
_SPACE_AROUND_BLOCKS = re.compile(r"[ \n]*(</?(?:t(?:able|head|body|[rdh])|div|p|h[1-4])(?: [^>]*)?>)[ \n]*")


class Printer:
    """Keeps the fonts and the parsed stylesheets from one document to the next."""

    def __init__(self) -> None:
        embedding.install()
        shortcuts.install()
        self.fonts = FontConfiguration()
        # No file and no host: the application puts its images into the document itself.
        self.fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        self.stylesheets: dict[Path, weasyprint.CSS] = {}

    def print(self, order: Order) -> Answer:
        # WeasyPrint marks an attachment's dates as UTC, whatever zone they are in.
        now = datetime.now(UTC)
        options = {
            "pdf_variant": "pdf/a-3b",
            "stylesheets": [self._stylesheet(path) for path in order.stylesheets],
            "attachments": [
                weasyprint.Attachment(
                    file_obj=BytesIO(content),
                    name=name,
                    description=description,
                    relationship="Data",
                    created=now,
                    modified=now,
                    url_fetcher=self.fetcher,
                )
                for name, description, content in order.attachments
            ],
        }
        html = LeanHTML(string=_SPACE_AROUND_BLOCKS.sub(r"\1", order.html), url_fetcher=self.fetcher)
        document = html.render(self.fonts, **options)
        pdf = document.write_pdf(finisher=_finish, **options)
        if missing := {code for font in document.fonts.values() for code in font.missing}:
            return Answer(missing="".join(map(chr, sorted(missing))))
        return Answer(sign(pdf, order.signing_key) if order.signing_key else pdf)

    def _stylesheet(self, path: Path) -> weasyprint.CSS:
        if path not in self.stylesheets:
            self.stylesheets[path] = weasyprint.CSS(
                string=path.read_text(encoding="utf-8"), font_config=self.fonts, url_fetcher=self.fetcher
            )
        return self.stylesheets[path]


def _finish(document: weasyprint.Document, pdf: pydyf.PDF) -> None:
    embedding.label_programs(document.fonts.values(), pdf.objects)
    if "AF" in pdf.catalog:
        # WeasyPrint lists each attachment twice.
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
    for stream in pdf.objects:
        # pydyf would compress at level 9, which takes longer to save less than one per cent.
        if isinstance(stream, pydyf.Stream) and stream.compress and set(map(type, stream.stream)) == {bytes}:
            stream.stream = [zlib.compress(b"\n".join(stream.stream), 6)]
            stream.extra["Filter"], stream.compress = "/FlateDecode", False
