"""What a backup says about itself."""

from pydantic import AwareDatetime, BaseModel

FORMAT = 1
MANIFEST = "manifest.json"


class Table(BaseModel):
    columns: list[str]
    rows: int
    sha256: str
    # The highest id ever given. The audit trail may name a deleted row, whose id must not come round again.
    last_id: int


class Format(BaseModel):
    """The part that every later format must keep."""

    weighlab_backup: int


class Manifest(Format):
    made_at: AwareDatetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def member(table: str) -> str:
    return f"tables/{table}.jsonl"
