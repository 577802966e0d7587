"""Judging an upload by its content, and drawing the upright JPEGs that every browser can show of it."""

import re
import threading
from hashlib import sha256
from io import BytesIO

import pillow_heif
import pypdfium2
from PIL import Image, ImageFile, ImageOps

from calibrations.attachments.models import Content
from weighlab.text import InputError, _

MOST_MEGABYTES = 20
MOST_BYTES = MOST_MEGABYTES * 2**20
MOST_MEGAPIXELS = 70
TOO_LARGE = _(
    "The file is larger than {limit} MB. Photograph or scan it at a lower resolution, or in parts."
).format(limit=MOST_MEGABYTES)

Format = Content.Format

# The longer side, in pixels. The preview keeps handwriting on an A4 form legible.
_PREVIEW_SIDE = 2400
_THUMBNAIL_SIDE = 400
_SIGNATURES = {
    Format.JPEG: re.compile(rb"\xff\xd8\xff"),
    Format.PNG: re.compile(rb"\x89PNG\r\n\x1a\n"),
    # The brand may be the file's main one, or among those that it is compatible with.
    Format.HEIC: re.compile(rb".{4}ftyp(?:.{4}){0,12}?he(?:ic|ix|im|is|vc|vx)", re.DOTALL),
    # Readers accept a PDF that has some other bytes in front.
    Format.PDF: re.compile(rb".{0,1024}?%PDF-\d", re.DOTALL),
}
_PILLOW_NAMES = {Format.JPEG: "JPEG", Format.PNG: "PNG", Format.HEIC: "HEIF"}
# PDFium is not thread-safe, and a decoded photograph takes hundreds of megabytes.
_one_at_a_time = threading.Lock()

pillow_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


def read_upload(original: bytes) -> Content:
    """An unsaved `Content`, or an InputError that says what is wrong with the file."""
    file_format = _format_of(original)
    try:
        with _one_at_a_time:
            if file_format == Format.PDF:
                picture, pages = _first_page(original)
            else:
                picture, pages = _upright(original, file_format), 1
    except InputError:
        raise
    except Exception:  # The decoders raise whatever their parsers meet in a damaged file.
        cause = _("This {format} file is damaged or incomplete. Copy, scan or photograph it again.")
        raise InputError(cause.format(format=file_format.label)) from None
    return Content(
        sha256=sha256(original).hexdigest(),
        format=file_format,
        size=len(original),
        pages=pages,
        thumbnail=_jpeg(picture, _THUMBNAIL_SIDE),
        preview=_jpeg(picture, _PREVIEW_SIDE),
        original=original,
    )


def _format_of(original: bytes) -> Format:
    if not original:
        raise InputError(_("The file is empty."))
    if len(original) > MOST_BYTES:
        raise InputError(TOO_LARGE)
    for file_format, signature in _SIGNATURES.items():
        if signature.match(original):
            return file_format
    raise InputError(
        _("By its content, this is no JPEG, PNG, HEIC or PDF file. Save it as one of these, and try again.")
    )


def _first_page(original: bytes) -> tuple[Image.Image, int]:
    """With the number of pages."""
    # PDFium would open what is left of a file that was cut short, without its last pages or changes.
    if b"%%EOF" not in original.rstrip(b"\0 \r\n")[-1024:]:
        raise EOFError
    try:
        document = pypdfium2.PdfDocument(original)
    except pypdfium2.PdfiumError as error:
        if error.err_code != pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise
        raise InputError(_("This PDF opens only with a password. Attach a copy that needs none.")) from None
    with document:
        page = document[0]
        drawn = page.render(scale=_PREVIEW_SIDE / max(page.get_size()))
        return drawn.to_pil().copy(), len(document)


def _upright(original: bytes, file_format: Format) -> Image.Image:
    # Importing WeasyPrint switches this on for the whole process, and half a picture would then pass.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    if file_format == Format.JPEG:
        # A copy that broke off may be filled up with zeros, which would decode as a stripe of noise.
        original = original.rstrip(b"\0")
    # Decoding a PNG neither compares its checksums nor misses its end.
    _opened(original, file_format).verify()
    picture = _opened(original, file_format)
    picture.draft(None, (_PREVIEW_SIDE, _PREVIEW_SIDE))
    picture.load()
    if picture.mode == "RGB":  # Early, to spare memory. Other modes would lose their thin lines here.
        picture.thumbnail((_PREVIEW_SIDE, _PREVIEW_SIDE))
    return _on_white(ImageOps.exif_transpose(picture))


def _opened(original: bytes, file_format: Format) -> Image.Image:
    try:
        picture = Image.open(BytesIO(original), formats=[_PILLOW_NAMES[file_format]])
        if picture.width * picture.height > MOST_MEGAPIXELS * 10**6:
            raise Image.DecompressionBombError
    except Image.DecompressionBombError:
        cause = _("The picture has more than {count} million pixels. Take it at a lower resolution.")
        raise InputError(cause.format(count=MOST_MEGAPIXELS)) from None
    return picture


def _on_white(picture: Image.Image) -> Image.Image:
    """As 8-bit RGB. A new image leaves the metadata behind, with the place where it was taken."""
    profile = picture.info.get("icc_profile") if picture.mode in ("RGB", "RGBA") else None
    if picture.mode.startswith("I"):  # A scanner's 16-bit grey, which converting would clip to white.
        picture = picture.point(lambda level: level / 256)
    picture = picture.convert("RGBA")
    sheet = Image.new("RGB", picture.size, "white")
    sheet.paste(picture, mask=picture)
    sheet.info["icc_profile"] = profile
    return sheet


def _jpeg(picture: Image.Image, longer_side: int) -> bytes:
    smaller, file = picture.copy(), BytesIO()
    smaller.thumbnail((longer_side, longer_side))
    smaller.save(file, "JPEG", quality=82, icc_profile=picture.info.get("icc_profile"))
    return file.getvalue()
