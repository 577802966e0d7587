"""The words that most ledgers use. What a lab has said of its own words comes before these."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from instruments.history import History
from instruments.kinds import Kind
from weighlab.text import Text, _
from weighlab.typed import search_key

# A heading's brackets do not count, so 检定校准 is 检定（校准） too.
_WORKS = "检定 校准 检定/校准 校准/检定 检定校准 校准检定 检定或校准 检定、校准 检校 校验 检验 检测"


def _all_of(*choices: str) -> str:
    """Every heading made of one word from each. A full stop stands for no word."""
    return " ".join("".join(words).replace(".", "") for words in product(*map(str.split, choices)))


INTERVAL = _all_of(_WORKS, "周期 间隔")
NUMBER = _all_of(_WORKS, "证书编号 证书号")
WORKED_ON = _all_of("上次 . 最近 本次 最近一次 末次", _WORKS, "日期 时间")
VALID_UNTIL = " ".join(
    (
        _all_of(f". 证书 {_WORKS}", "有效期至 有效日期 有效期截止日期 有效截止日期"),
        _all_of("下次", _WORKS, "日期 时间"),
        _all_of(f". 证书 {_WORKS}", "到期日 到期日期 到期时间 有效期"),
    )
)
VERDICT = _all_of(_WORKS, "结论 结果")
ISSUER = _all_of(_WORKS, "机构 单位")
STATE = "是否在用 使用状态 设备状态 器具状态 仪器状态 管理状态 使用情况 状态 status"
DISTRICT = " ".join(
    (
        _all_of("所属 所在 .", "区县 县区 区/县 县/区 县(市、区) 区(县、市) 县市区"),
        _all_of("所属 所在 .", "行政区划 行政区域 行政区 辖区"),
        "所属区域 所属地区 所在地区 属地 地区 county",
    )
)
CREDIT_CODE = " ".join(
    (
        _all_of(". 单位 企业", "统一社会 社会统一 社会 统一 .", "信用代码 信用代码号"),
        "credit_code uscc 纳税人识别号 税号",
    )
)
COMPULSORY = " ".join(
    (
        _all_of("是否 是否为 是否属于 .", "强检 强制检定", ". 器具 计量器具"),
        "强检/非强检 强检标识 强检标志 强检属性 检定性质 compulsory",
    )
)
PURPOSE = "强检用途 强制检定用途 器具用途 计量器具用途 使用用途 purpose"


class Shared(NamedTuple):
    """A column that serves the first characteristic of each kind whose key ends in its own."""

    label: Text
    headings: str  # The likeliest first


RANGE = "range"
SHARED = {
    "class": Shared(_("Accuracy class"), "准确度等级 accuracy_class 准确度级别 精度等级 准确度"),
    "max": Shared(
        _("Maximum capacity Max"), "最大秤量max maximum_capacity_max 最大秤量 max 最大量程 额定秤量"
    ),
    "min": Shared(_("Minimum capacity Min"), "最小秤量min minimum_capacity_min 最小秤量 min"),
    "d": Shared(
        _("Scale interval d"),
        "分度值d scale_interval_d 分度值 分度值e=d 实际分度值 实际分度值d 检定分度值e 检定分度值 分度值e d e",
    ),
    RANGE: Shared(_("Range, from Min to Max"), "测量范围 秤量范围 称重范围 量程 量程范围 measuring_range"),
}

_STATES = dict.fromkeys(
    ["在用", "使用中", "使用", "正常", "正常使用", "启用", "运行", "在役", "合格", "准用", "inuse", "active"],
    "yes",
)
_STATES |= dict.fromkeys(
    ["停用", "报废", "封存", "禁用", "闲置", "拆除", "注销", "停止使用", "retired", "scrapped", "outofuse"],
    "no",
)
_VERDICTS = {"符合": "pass", "通过": "pass", "不符合": "fail", "未通过": "fail", "不通过": "fail"}
_HISTORIES = {
    "检定": "verification",
    "检定证书": "verification",
    "校准": "calibration",
    "校准证书": "calibration",
}
_PURPOSES = {
    f"{start}{word}": purpose
    for purpose, words in {
        "trade": "贸易结算 贸易 结算 贸易交接 贸易计量 商品称重 计重收费",
        "safety": "安全防护 安全",
        "health": "医疗卫生 医疗",
        "environment": "环境监测 环保监测 环保",
        "enforcement": "行政执法 执法 执法监督 治超 治超执法 超限检测",
    }.items()
    for word in words.split()
    for start in ("", "用于")
}
# A column of compulsory uses says by each of them that the instrument is compulsory.
_MARKS = dict.fromkeys(["强检", "强制检定", "强制", "强检器具", "compulsory", *_PURPOSES], "yes")
_MARKS |= dict.fromkeys(["非强检", "非强制检定", "非强制", "非强检器具", "非", "不是", "自愿检定"], "no")
_FIELD_VALUES: dict[str, dict[str, str]] = {
    "in_use": _STATES,
    "verdict": _VERDICTS,
    "history": _HISTORIES,
    "compulsory": _MARKS,
    "purpose": _PURPOSES,
}
_CLASSES = {
    **dict.fromkeys(("三", "3", "中", "中准确度", "中等准确度"), ("3", "III")),
    **dict.fromkeys(("四", "4", "普通", "普通准确度"), ("4", "IIII")),
    **{"一": ("1",), "二": ("2",), "五": ("5",), "十": ("10",)},
}
_NUMBERING = re.compile(r"^#?[0-9一二三四五六七八九十]+[#号]|^#[0-9]+|#?[0-9]+[#号]?$")
_BRACKETS = re.compile(r"[(\[【].*?[)\]】]")
# Words that make another kind of it: 动态轨道衡 is no 轨道衡.
_WAYS_OF_WEIGHING = ("动态", "自动", "不停车", "静态")


def spellings(key: str, text: str) -> Iterator[str]:
    """What a value of the field or characteristic `key` may stand for, itself first."""
    yield text
    word = search_key(text)
    if meaning := _FIELD_VALUES.get(key, {}).get(word.removeprefix("已")):
        yield meaning
    if key.endswith("class"):
        # 中准确度级（Ⅲ） says it twice, and 2（B） gives two classes.
        parts = [part for part in re.split(r"[()\[\]【】]|等?级", word.removeprefix("oiml")) if part]
        readings = [{search_key(each): each for each in _CLASSES.get(part, (part,))} for part in parts]
        readings = [{"iiii": "IIII"} if "iv" in each else each for each in readings]
        if readings:
            first = readings[0]
            yield from (first[each] for each in first if all(each in other for other in readings))


def without_numbering(name: str) -> str:
    """The search key of 地磅 from 1#地磅 or 地磅2号."""
    key = search_key(name)
    return _NUMBERING.sub("", key) or key


def kind_called(kinds: Mapping[str, Kind], name: str) -> tuple[str | None, bool]:
    """The kind's id, and whether `name` only ends in one of its names, as 东门地磅 does."""
    names = {search_key(each): kind for kind in kinds.values() for each in (kind.name.zh, *kind.other_names)}
    whole = without_numbering(name)
    if whole in names:
        return names[whole].id, False
    bare = without_numbering(_BRACKETS.sub("", whole))
    if not (ending := max((each for each in names if bare.endswith(each)), key=len, default="")):
        return None, False
    kind = names[ending]
    own = "".join(each for each in names if names[each] is kind)
    return (
        (None, False)
        if any(way in whole and way not in own for way in _WAYS_OF_WEIGHING)
        else (kind.id, True)
    )


def history_named_by(headings: str) -> str:
    """Empty where the headings name both, or neither."""
    words = {History.VERIFICATION: "检定|检校|verif", History.CALIBRATION: "校准|检校|calibrat"}
    named = [
        history.value for history, pattern in words.items() if re.search(pattern, headings, re.IGNORECASE)
    ]
    return named[0] if len(named) == 1 else ""
