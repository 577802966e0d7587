"""What a DCC says in words: its standing, how to read it, and each deviation from the specification."""

from collections.abc import Iterator

from calibrations.documents.dcc.conformity import agreement, scope
from calibrations.documents.dcc.elements import Element, Wording, dcc, statement, text
from calibrations.documents.issue import Issue, check_address
from calibrations.documents.snapshot import Snapshot
from calibrations.documents.statements import statements_of

_STATEMENT = Wording("声明", "Statement")
_DRAFT = Wording(
    "本文件为草稿，未经核验和批准，不是校准证书。“—”和日期 0001-01-01 表示该项尚未填写。",
    "This draft has not been checked or approved, and is no certificate. "
    "“—” and the date 0001-01-01 stand for what has not been given.",
)
_BESIDE_THE_PDF = Wording(
    "本文件随同编号的 PDF 校准证书一并签发，并作为其附件受其数字签名保护。"
    "未给出不确定度的试验项目仅列于 PDF 证书。",
    "This file is issued with the PDF certificate of the same number, whose digital signature covers it "
    "as an attachment. Tests that have no uncertainty are only in the PDF.",
)
_PROBABILITY = Wording(
    "包含概率为近似值，依据 t 分布和有效自由度。",
    "Coverage probabilities are approximate. They rest on Student's t and the effective degrees of freedom.",
)
_NO_CONFORMITY = Wording(
    "技术指标仅供参考，不作符合性判定。",
    "The limits are for reference only. No statement of conformity is made.",
)


def statements(snapshot: Snapshot, issue: Issue | None) -> Element:
    return dcc.statements(
        *(_of_issue(snapshot, issue) if issue else _of_draft(snapshot)),
        *_of_lab(snapshot),
        statement(_STATEMENT, _PROBABILITY, "weighlab_coverageProbability"),
        *_of_conformity(snapshot),
        *_deviations(snapshot),
    )


def _of_conformity(snapshot: Snapshot) -> Iterator[Element]:
    """Both sheets of a job have the same agreement."""
    if stating := [each for each in snapshot.measurements if each.evaluation.decided]:
        yield from agreement(stating[-1].record.conformity)
        yield scope(label for each in stating for label in each.evaluation.uncovered)
    elif snapshot.has_limits:
        yield statement(_STATEMENT, _NO_CONFORMITY, "weighlab_noConformity")


def _of_draft(snapshot: Snapshot) -> Iterator[Element]:
    yield statement(Wording("草稿", "Draft"), _DRAFT, "weighlab_draft")
    for finding in snapshot.final.evaluation.findings:
        if finding.level == "error":
            yield statement(Wording("测量无效", "Not valid"), finding.message, "weighlab_error")


def _of_issue(snapshot: Snapshot, issue: Issue) -> Iterator[Element]:
    yield statement(_STATEMENT, _BESIDE_THE_PDF, "weighlab_pdf")
    yield dcc.statement(
        text("name", Wording("查验本证书的现行状态", "Check whether this certificate still stands")),
        dcc.link(check_address(snapshot.lab["public_url"], issue.token)),
        refType="weighlab_publicCheck",
    )
    for mark in snapshot.marks:
        yield statement(
            Wording("认可或认定标识", "Accreditation mark"), f"{mark.name} {mark.number}", "weighlab_mark"
        )
    if snapshot.amendment:
        label = Wording("更正原因", "Reason for the amendment")
        yield statement(label, snapshot.amendment.reason, "weighlab_amendment")


def _of_lab(snapshot: Snapshot) -> Iterator[Element]:
    for printed in statements_of(snapshot):
        words = Wording(printed.text, printed.text_en) if printed.text_en else printed.text
        yield statement(_STATEMENT, words, "weighlab_statement")
    if number := snapshot.lab.get("authorisation_number"):
        yield statement(Wording("计量授权证书号", "Authorisation number"), number, "weighlab_authorisation")
    if snapshot.interval_months:
        yield dcc.statement(
            text("name", Wording("应送校单位要求建议的复校时间间隔", "Interval, at the customer's request")),
            dcc.period(f"P{snapshot.interval_months}M"),
            refType="weighlab_interval",
        )


def _deviations(snapshot: Snapshot) -> Iterator[Element]:
    """The description is the deviation, and the declaration the technician's reason for it."""
    for deviation, reason in dict.fromkeys(
        pair for each in snapshot.measurements for pair in each.deviations
    ):
        yield dcc.statement(
            text("name", Wording("对校准规范的偏离", "Deviation from the specification")),
            text("description", deviation),
            text("declaration", reason) if reason else None,
            refType="weighlab_deviation",
        )
