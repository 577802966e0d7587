"""Keys, images and fonts, kept in the database by name."""

from hashlib import sha256

from weighlab.models import Asset


def read(name: str) -> bytes | None:
    content = Asset.objects.filter(name=name).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def write(name: str, content: bytes) -> None:
    Asset.objects.update_or_create(
        name=name, defaults={"content": content, "sha256": sha256(content).hexdigest()}
    )
