"""One thing to ask about, as the snapshot keeps it and the review page shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from weighlab.lab.audit import both_languages
from weighlab.text import Text

Level = Literal["grave", "warning", "note"]
LEVELS: tuple[Level, ...] = ("grave", "warning", "note")


@dataclass(frozen=True)
class Point:
    """`job` is the id of another job that it is about."""

    topic: str
    level: Level
    heading: Text
    lines: Sequence[Text] = ()
    job: int | None = None

    def to_data(self) -> dict[str, Any]:
        """In both languages, so that the reader's language does not move the digest."""
        return {
            "topic": self.topic,
            "level": self.level,
            "heading": both_languages(self.heading),
            "lines": [both_languages(line) for line in self.lines],
            "job": self.job,
        }
