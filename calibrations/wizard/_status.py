"""What an indicator says of a line besides its mass: stable or not, gross or net."""

import re
from collections.abc import Collection

from weighlab import typed
from weighlab.spreadsheets._table import Line, Table
from weighlab.text import Text, _

UNSTABLE = _("not a stable reading")
NOT_GROSS = _("a net or tare weight")
OVER_RANGE = _("beyond the indicator's range")
VOID = _("marked as void")

# 超载 is not among them: road scales say it of a vehicle over its legal limit, which they weigh all the same.
_WORDS = {
    UNSTABLE: ("us", "unstable", "motion", "不稳定", "不稳", "未稳定", "未稳", "非稳定"),
    NOT_GROSS: ("nt", "tr", "pt", "net", "tare", "净重", "皮重", "净", "皮", "去皮"),
    OVER_RANGE: ("ol", "overrange", "overflow", "溢出", "超量程"),
    VOID: ("void", "voided", "invalid", "deleted", "cancelled", "作废", "已作废", "无效", "已删除"),
}
_REASONS = {word: reason for reason, words in _WORDS.items() for word in words}
_STATUS = "|".join(sorted([*_REASONS, "st", "gs", "stable", "gross", "稳定", "毛重"], key=len, reverse=True))
_WITH_STATUS = re.compile(
    rf"(?P<before>(?:(?:{_STATUS}|[gn](?=[ :+-]))[ ,;:/]*)*)"
    r"(?P<mass>[+-]? *[0-9][0-9.,]*(?: ?(?:kg|t|g|千克|公斤|吨))?)"
    rf"(?P<after>(?:[ ,;/(]*(?:{_STATUS}|(?<=[gt] )[gn])\)?)*)",
    re.IGNORECASE,
)
# Chinese has no spaces, so these count inside a remark too.
_IN_A_REMARK = re.compile("不稳|未稳|(?<![未不])作废")
_YES = ("1", "y", "yes", "true", "是", "√", "✓")
_NO = ("0", "n", "no", "false", "否", "×")
# Headings under which a short answer has a meaning of its own.
_ANSWERS = (
    (re.compile("(?:是否)?稳定(?:状态|标志|性)?|stable|stability"), _NO, UNSTABLE),
    (re.compile("(?:是否)?有效|valid"), _NO, VOID),
    (re.compile("(?:是否)?(?:作废|删除)(?:标志)?|void(?:ed)?"), _YES, VOID),
    (re.compile("(?:重量|称重)?(?:类型|模式)|毛/?净重?|mode|type|g/n|gross/net"), ("n", "t"), NOT_GROSS),
    (re.compile(""), ("n",), NOT_GROSS),
)


def without_status(text: str) -> str:
    """The mass alone, from a line such as ST GS +001010kg that no separator has split."""
    match = _WITH_STATUS.fullmatch(typed.plain(text)) if len(text) < 60 else None
    return match["mass"] if match and (match["before"] or match["after"]) else text


def status_reason(table: Table, line: Line, masses: Collection[int], used: Collection[int]) -> Text | None:
    """Why the line's own marks keep it from being a reading, if they do."""
    headings = dict(enumerate(table.header.headings))
    for column, cell in enumerate(line.cells):
        if not cell.text or len(cell.text) >= 60 or (column in used and column not in masses):
            continue
        text = typed.plain(cell.text).lower()
        if column in masses and (match := _WITH_STATUS.fullmatch(text)):
            text = re.sub(r"\bn\b", "net", f"{match['before']} {match['after']}")
        words = [*re.split("[ ,;:/()]+", text), *_IN_A_REMARK.findall(text)]
        if reason := next(filter(None, map(_REASONS.get, words)), None):
            return reason
        key = headings[column].key if column in headings else ""
        for heading, answers, reason in _ANSWERS:
            if text in answers and heading.fullmatch(key):
                return reason
    return None
