"""Steps and their blocks. The procedures define them, as they lay out their own steps."""

from calibrations.procedures.forms.layout import ROW, Block, Form, SameAs, Step, cells_in, entry_id

__all__ = ["ROW", "Block", "Form", "SameAs", "Step", "cells_in", "entry_id"]
