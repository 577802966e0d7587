"""The record form of a road weigh-in-motion scale."""

from ..paper import road
from ..paper.blocks import step_section
from ..paper.parts import PaperForm
from ..paper.source import Paper


def paper_form(paper: Paper) -> PaperForm:
    sections = [
        *step_section(paper, "checks"),
        *road.static_section(paper),
        road.vehicles_section(paper),
        road.runs_section(paper),
    ]
    return PaperForm(sections, instrument="动态汽车衡")
