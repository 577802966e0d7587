"""The only fonts a document may use: those installed with the application, and the lab's fallback."""

from pathlib import Path
from xml.sax.saxutils import escape

import font_source_serif_pro  # type: ignore[import-untyped]
import pylopdf_fonts_zh_cn


def configure(folder: Path, fallback: bytes | None = None) -> Path:
    """Write a Fontconfig file that hides the system's fonts, for FONTCONFIG_FILE to name."""
    if fallback:
        (folder / "fallback.otf").write_bytes(fallback)
    places = [font_source_serif_pro.font_directory, pylopdf_fonts_zh_cn.serif_path().parent, folder]
    listed = "".join(f"<dir>{escape(str(place))}</dir>" for place in places)
    file = folder / "fonts.conf"
    file.write_text(
        f"<fontconfig>{listed}<cachedir>{escape(str(folder / 'cache'))}</cachedir>"
        # Source Serif Pro comes as both TrueType and OpenType, and the choice must not be left to chance.
        "<selectfont><rejectfont><glob>*.ttf</glob></rejectfont></selectfont></fontconfig>",
        encoding="utf-8",
    )
    return file
