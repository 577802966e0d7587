"""The record form of a digital rail scale."""

from ..common.static.raw_record import StaticSections
from ..raw_record.blocks import pairs_of
from ..raw_record.parts import PaperForm
from ..raw_record.source import Paper
from ..raw_record.tables import labelled


def paper_form(paper: Paper) -> PaperForm:
    static = StaticSections(paper)
    checks = [box for box in paper.blocks["checks"].fields if box.key != "static.reading"]
    checks += paper.blocks["identification"].fields
    sections = [
        paper.section("准确度等级及标志", "Class and markings", labelled(pairs_of(paper, checks))),
        static.zero("zero", above=static.method_lines()),
        static.eccentricity("eccentricity"),
        static.repeatability("weighing", title="称量和重复性"),
        *([static.weighing(title="其他秤量点")] if paper.rows("static.weighing") else []),
        static.discrimination("discrimination"),
    ]
    return PaperForm(sections, instrument="轨道衡")
