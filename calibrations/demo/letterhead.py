"""What the sample lab prints about itself. Its logo and its mark are invented, and the mark says so."""

from datetime import date, timedelta
from io import BytesIO

import pylopdf_fonts_zh_cn
from PIL import Image, ImageDraw, ImageFont

from calibrations.lab_settings.artwork import set_logo
from calibrations.letterhead import services
from calibrations.letterhead.models import Mark, MeasurementStandard, Statement
from calibrations.letterhead.ranges import stated_bounds
from weighlab.models import User

_BLUE = (13, 74, 102)
_STANDARDS = {
    "jjg907-2006": ("动态汽车衡检定装置", "(0.02～100) t", "M1 等级"),
    "jjg781-2002": ("轨道衡检定装置", "(2～100) t", "M12 等级"),
    "jjg539-2016": ("非自动衡器检定装置", "(0.02～100) t", "M1 等级"),
    "jjf1247-2010": ("轻轨衡校准装置", "(20～6000) kg", "M1 等级"),
}
# The first and last day of each assessment certificate, in days from today.
_PERIODS = [(-2325, -501), (-500, 1325)]


def draw_up(manager: User, today: date) -> None:
    set_logo(user=manager, image=_logo())
    mark = Mark(name="示例认可", number="校准 L0000（虚构）", procedures=["jjf1247-2010", "jjf1212-2023"])
    services.save_mark(mark=mark, user=manager, image=_mark())
    statement = Statement(
        text="如对结果有异议，请于收到之日起十五日内向本所提出。",
        text_en="Please raise any objection to the results within fifteen days of receipt.",
    )
    services.save_statement(statement=statement, user=manager)
    for number, (procedure_id, (name, span, accuracy)) in enumerate(_STANDARDS.items(), 1):
        least, greatest = stated_bounds(span) or (None, None)
        for first, last in _PERIODS:
            start = today + timedelta(first)
            standard = MeasurementStandard(
                procedure_id=procedure_id,
                name=name,
                range=span,
                least_load=least,
                greatest_load=greatest,
                accuracy=accuracy,
                certificate=f"[{start.year}]示量标证字第 {number:03} 号",
                valid_from=start,
                valid_until=today + timedelta(last),
            )
            services.save_measurement_standard(standard=standard, user=manager)


def _logo() -> bytes:
    """A weight in a disc."""
    logo = Image.new("RGB", (400, 400), "white")
    draw = ImageDraw.Draw(logo)
    draw.ellipse((0, 0, 399, 399), _BLUE)
    draw.ellipse((165, 65, 235, 135), outline="white", width=16)
    draw.polygon([(130, 135), (270, 135), (305, 305), (95, 305)], "white")
    draw.text((200, 225), "示", _BLUE, _font(115), "mm")
    return _png(logo)


def _mark() -> bytes:
    mark = Image.new("RGB", (560, 400), "white")
    draw = ImageDraw.Draw(mark)
    draw.rounded_rectangle((0, 0, 559, 399), 50, outline=_BLUE, width=14)
    draw.text((280, 150), "示例认可", _BLUE, _font(115), "mm")
    draw.text((280, 290), "SAMPLE", _BLUE, _font(85), "mm")
    return _png(mark)


def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(pylopdf_fonts_zh_cn.sans_path()), size)


def _png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
