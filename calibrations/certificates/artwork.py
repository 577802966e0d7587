"""What a lab uploads to be printed: its seal, logo and marks, signatures, and a font for rare characters."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import partial
from hashlib import sha256
from io import BytesIO

import numpy
from django.db import models, transaction
from PIL import Image, ImageChops, ImageOps

from calibrations.certificates import pdf
from weighlab import assets, audit
from weighlab.access import STAFF, require
from weighlab.models import Asset, Lab, Role, User
from weighlab.text import InputError, Text, _

SEAL = "seal"
LOGO = "logo"
FALLBACK_FONT = "fallback-font"
MOST_PIXELS = 30_000_000
# About 300 dpi at the size each is printed. The seal, the largest image in a certificate, has 230.
_SEAL_SIZE = (360, 360)
_SIGNATURE_SIZE = (320, 120)
_LOGO_SIZE = (530, 190)
_MARK_SIZE = (330, 190)


def signature_name(user_id: int) -> str:
    return f"signature-{user_id}"


def fingerprints(names: list[str]) -> dict[str, str]:
    """The SHA-256 of those that exist."""
    return dict(Asset.objects.filter(name__in=names).values_list("name", "sha256"))


def image_address(name: str) -> str:
    """The image as a data: address, or "" where there is none."""
    jpeg = assets.read(name)
    return f"data:image/jpeg;base64,{b64encode(jpeg).decode()}" if jpeg else ""


def fallback_font(known: Mapping[str, str]) -> pdf.Font | None:
    """The lab's font, if it is among these fingerprints."""
    fingerprint = known.get(FALLBACK_FONT)
    return pdf.Font(fingerprint, partial(assets.read, FALLBACK_FONT)) if fingerprint else None


def set_seal(*, user: User, image: bytes | None) -> None:
    require(user, Role.MANAGER)
    _store(user, Lab.current(), SEAL, _("Seal image"), None if image is None else _ink(image, _SEAL_SIZE))


def set_logo(*, user: User, image: bytes | None) -> None:
    require(user, Role.MANAGER)
    content = None if image is None else _emblem(image, _LOGO_SIZE)
    _store(user, Lab.current(), LOGO, _("The lab's logo"), content)


def set_mark_image(*, user: User, name: str, image: bytes | None) -> None:
    """`name` is the mark's `image_name`."""
    require(user, Role.MANAGER)
    content = None if image is None else _emblem(image, _MARK_SIZE)
    _store(user, Lab.current(), name, _("Accreditation mark"), content)


def set_signature(*, user: User, image: bytes | None) -> None:
    """Only its owner can set a signature."""
    require(user, *STAFF)
    content = None if image is None else _ink(image, _SIGNATURE_SIZE)
    _store(user, user, signature_name(user.pk), _("Signature image"), content)


def set_fallback_font(*, user: User, font: bytes | None) -> None:
    require(user, Role.MANAGER)
    if font is not None:
        # Slow to import, and needed only here.
        from calibrations.certificates.pdf._font_check import check_font

        check_font(font)
    _store(user, Lab.current(), FALLBACK_FONT, _("Fallback font"), font)


@transaction.atomic
def _store(user: User, subject: models.Model, name: str, what: Text, content: bytes | None) -> None:
    old = fingerprints([name]).get(name, "")
    new = "" if content is None else sha256(content).hexdigest()
    if new == old:
        return
    if content is None:
        Asset.objects.filter(name=name).delete()
    else:
        assets.write(name, content)
    audit.log(user=user, subject=subject, key=name, what=what, old=old, new=new)


def _ink(upload: bytes, size: tuple[int, int]) -> bytes:
    """From a scan, whose paper is never quite white."""
    return _redrawn(upload, size, lambda level: min(255, max(0, 225 - level) * 3))


def _emblem(upload: bytes, size: tuple[int, int]) -> bytes:
    """Its colours are prescribed, so even the pale ones stay."""
    return _redrawn(upload, size, lambda level: 255 if level < 250 else 0)


def _redrawn(upload: bytes, size: tuple[int, int], opacity: Callable[[int], int]) -> bytes:
    """Drawn afresh on white and cut to its edges. A JPEG goes into a PDF as it is.

    `opacity` says how much of a pixel to keep, given the level of its darkest colour.
    """
    try:
        image: Image.Image = Image.open(BytesIO(upload), formats=["PNG", "JPEG"])
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        image = _eight_bit(ImageOps.exif_transpose(image)).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError(
            _("The image has more than {count} million pixels.").format(count=MOST_PIXELS // 10**6)
        ) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(_("This is no PNG or JPEG image that can be read.")) from None
    red, green, blue, alpha = image.split()
    darkest = ImageChops.darker(ImageChops.darker(red, green), blue)
    alpha = ImageChops.multiply(alpha, darkest.point(opacity))
    if (ink := alpha.getbbox()) is None:
        raise InputError(_("The image is blank."))
    # A new image leaves the upload's metadata and colour profile behind.
    drawn = Image.new("RGB", image.size, "white")
    drawn.paste(image, mask=alpha)
    drawn = drawn.crop(ink)
    drawn.thumbnail(size)
    jpeg = BytesIO()
    drawn.save(jpeg, "JPEG", quality=70, optimize=True)
    return jpeg.getvalue()


def _eight_bit(image: Image.Image) -> Image.Image:
    """Pillow converts 16-bit grey by clipping it at 255, which turns all but the deepest black white."""
    if not image.mode.startswith("I"):
        return image
    levels = numpy.array(image)
    if "transparency" in image.info:
        levels[levels == image.info["transparency"]] = 0xFFFF
    return Image.fromarray((levels >> 8).astype(numpy.uint8))
