"""What the results page reads, and what the wizard's figures are derived from."""

from dataclasses import dataclass
from decimal import Decimal

from calibrations.metrology.exact import span
from calibrations.procedures import Result
from calibrations.procedures.rows import Figures, figure


@dataclass
class Weighing:
    where: str
    readings: list[Decimal]
    result: Result | None = None

    def figures(self) -> Figures:
        return {"range": figure(span(self.readings) if self.readings else None)}
