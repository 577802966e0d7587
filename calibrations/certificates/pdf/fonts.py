"""The only fonts a document may use: those installed with the application, and the lab's fallback."""

from pathlib import Path
from xml.sax.saxutils import escape

import font_source_serif_pro  # type: ignore[import-untyped]
import pylopdf_fonts_zh_cn

_OUR_FAMILIES = ("Source Serif Pro", "Noto Serif SC", "Noto Sans SC")
_REJECTED = (
    # Source Serif Pro comes as both TrueType and OpenType, and the choice must not be left to chance.
    "<glob>*.ttf</glob>"
    # Only outlines are embedded. Without these fonts, their characters are named as missing, not left blank.
    '<pattern><patelt name="color"><bool>true</bool></patelt></pattern>'
    '<pattern><patelt name="outline"><bool>false</bool></patelt></pattern>'
)
# WeasyPrint tells fonts apart by name, and would take one font's glyph numbers for its namesake's.
_RENAMING = (
    '<match target="scan"><test name="file" compare="contains"><string>fallback.otf</string></test>'
    '<test name="family"><string>{family}</string></test>'
    '<edit name="family" mode="assign_replace"><string>Fallback {family}</string></edit></match>'
)


def configure(folder: Path, fallback: bytes | None = None) -> Path:
    """Write a Fontconfig file that hides the system's fonts, for FONTCONFIG_FILE to name."""
    if fallback:
        (folder / "fallback.otf").write_bytes(fallback)
    places = [font_source_serif_pro.font_directory, pylopdf_fonts_zh_cn.serif_path().parent, folder]
    listed = "".join(f"<dir>{escape(str(place))}</dir>" for place in places)
    renamings = "".join(_RENAMING.format(family=family) for family in _OUR_FAMILIES)
    file = folder / "fonts.conf"
    file.write_text(
        f"<fontconfig>{listed}<cachedir>{escape(str(folder / 'cache'))}</cachedir>"
        f"{renamings}<selectfont><rejectfont>{_REJECTED}</rejectfont></selectfont></fontconfig>",
        encoding="utf-8",
    )
    return file
