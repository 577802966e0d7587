"""Files as cameras and scanners write them."""

from io import BytesIO

import pillow_heif
from PIL import ExifTags, Image

from calibrations.attachments.services import attach

pillow_heif.register_heif_opener()

# How a camera stores an upright scene under each EXIF orientation.
AS_STORED = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def scene(colour="red"):
    """Upright, it is taller than wide, and only its top left quarter is coloured."""
    image = Image.new("RGB", (120, 160), "white")
    image.paste(colour, (0, 0, 60, 80))
    return image


def saved(image, kind, **options):
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def photograph(kind="JPEG", orientation=1, colour="red"):
    image, exif = scene(colour), Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    exif[ExifTags.Base.Make] = "Sample camera"
    stored = image.transpose(AS_STORED[orientation]) if orientation in AS_STORED else image
    return saved(stored, kind, exif=exif.tobytes())


def scan(pages=2):
    return saved(scene(), "PDF", save_all=True, append_images=[scene("blue")] * (pages - 1))


def is_upright(jpeg):
    image = Image.open(BytesIO(jpeg), formats=["JPEG"])
    centres = [(image.width * x // 4, image.height * y // 4) for y in (1, 3) for x in (1, 3)]
    is_red = [image.getpixel(centre)[1] < 100 for centre in centres]
    return image.height > image.width and is_red == [True, False, False, False]


def attached(owner, user, name="铭牌.jpg", colour="red", reason=""):
    return attach(owner=owner, user=user, name=name, file=photograph(colour=colour), reason=reason)[0]
