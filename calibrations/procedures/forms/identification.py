"""What a verification notes of the instrument while it looks at the markings."""

from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block
from weighlab.text import _


def identification_block() -> Block:
    """Seals are renewed by an adjustment, and software can change between visits, so those are read anew."""
    fields = [
        Cell("identification.seals", _("Numbers of the seals"), type="text"),
        Cell("identification.software", _("Software identification"), type="text", carry="same job"),
        Cell(
            "identification.type_approval",
            _("Type approval number"),
            type="text",
            carry="next job",
            individual=True,
        ),
    ]
    return Block("identification", fields=fields)
