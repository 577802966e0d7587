"""The boxes of a form. The procedures define them, as they lay out their own steps."""

from calibrations.procedures.forms.cells import CHECK_CHOICES, Carry, Cell, CellType, Figure

__all__ = ["CHECK_CHOICES", "Carry", "Cell", "CellType", "Figure"]
