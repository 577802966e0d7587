"""The record form of Appendix A, section by section, with its terms."""

from collections.abc import Sequence

from ..common.static.raw_record import StaticSections
from ..raw_record.blocks import pairs_of
from ..raw_record.budgets import stated_U
from ..raw_record.parts import Box, Line, PaperForm, Part, Section, typeset
from ..raw_record.source import Paper, signed
from ..raw_record.tables import labelled
from .dynamic_raw_record import dynamic_section

_CHARACTERISTICS = {
    "dynamic.class": "动态准确度等级",
    "dynamic.max": "动态最大秤量",
    "dynamic.d": "动态分度值",
    "static.class": "静态准确度等级",
    "static.max": "静态最大秤量",
    "static.d": "静态分度值",
}
_TRACKING = {"none": "没有", "off": "不运行", "out-of-range": "超出工作范围", "on": "运行"}


def paper_form(paper: Paper) -> PaperForm:
    checks = [*paper.blocks["checks.registry"].fields, *paper.blocks["checks"].fields]
    sections = [
        paper.section(
            "标志及功能检查",
            "Markings and functions",
            labelled(pairs_of(paper, checks), across=2 if paper.blank else 3),
            "checks",
        ),
        Section("静态称量校准", "Static calibration", _static(paper)),
        dynamic_section(paper),
    ]
    return PaperForm(sections, instrument="被校轻轨衡", characteristics=_CHARACTERISTICS)


def _static(paper: Paper) -> Sequence[Part]:
    if "static.zero" not in paper.blocks:
        return [Line("该轻轨衡不用于静态称量。")]
    static = StaticSections(paper, "静态技术指标", side_by_side=True)
    return [
        *(Line(*pair) for pair in paper.given([("已预加载至最大秤量：", paper.answer("static.preloaded"))])),
        *static.method_lines(),
        static.zero("zero", above=_tracking(paper, "zero")),
        static.tare(above=_tracking(paper, "tare")),
        static.eccentricity("eccentricity", above=_tracking(paper, "eccentricity")),
        static.weighing("weighing", above=_tracking(paper, "weighing"), title="称量校准"),
        static.repeatability("repeatability", above=_tracking(paper, "repeatability")),
        *static.substitution("substitution"),
        Line("静态称量校准结果：", _static_result(paper)),
    ]


def _tracking(paper: Paper, test: str) -> list[Line]:
    key = f"static.zero_tracking.{test}"
    if key not in paper.cells or not (paper.blank or paper.form.text(key)):
        return []
    return [Line("自动置零和零点跟踪装置是：", paper.options(key, _TRACKING, afresh=True))]


def _static_result(paper: Paper) -> Box:
    results = [result for result in paper.evaluation.results.values() if result.regime == "static"]
    if not results:
        return Box("" if paper.blank else "无")
    worst = max(results, key=lambda result: (abs(result.error), result.reference))
    shown = worst.shown
    limit = f"，静态技术指标 ±{shown['limit']} kg" if shown["limit"] else ""
    error = f"最大称量误差 {signed(shown['error'])} kg（$m$ = {shown['reference']} kg{limit}）"
    return Box(typeset(f"{error}，{stated_U(worst)}。"))
