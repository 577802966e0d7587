"""Queries whose SQL is made once. Django takes longer to build a small one than to get its answer."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, TypeVar

from django.db import connection
from django.db.models import QuerySet
from django.db.models.query import get_related_populators

Found = TypeVar("Found")

_LARGEST_ID = 2**63 - 1


class Prepared(Generic[Found]):
    """Decorates a function that builds a query of models or of `values`. A call reads the rows afresh.

    The query's parameters must be the function's arguments, in their order, and none may change its SQL.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Found]]) -> None:
        self._build = build
        self._by_arity: dict[int, _Statement] = {}

    def __call__(self, *arguments: int | str) -> list[Found]:
        if any(isinstance(each, int) and each > _LARGEST_ID for each in arguments):
            return []
        if not (statement := self._by_arity.get(len(arguments))):
            statement = self._by_arity[len(arguments)] = _Statement(self._build(*arguments), arguments)
        return list(statement.run(arguments))


class _Statement:
    def __init__(self, rows: QuerySet[Any, Any], arguments: Sequence[int | str]) -> None:
        self.model, self.selected = rows.model, rows.query.values_select
        self.compiler: Any = rows.query.get_compiler(connection.alias)
        self.sql, parameters = self.compiler.as_sql()
        if list(parameters) != list(arguments):
            raise TypeError(f"The parameters of this query are not its arguments: {self.sql}")
        columns = self.compiler.select
        self.converters = self.compiler.get_converters([column for column, _sql, _alias in columns])
        if not self.selected:
            own = self.compiler.klass_info["select_fields"]
            self.fields = [columns[index][0].target.attname for index in own]
            joined = self.compiler.klass_info
            self.related = get_related_populators(joined, columns, connection.alias)  # type: ignore[call-arg]

    def run(self, arguments: Sequence[int | str]) -> Iterator[Any]:
        with connection.cursor() as cursor:
            cursor.execute(self.sql, arguments)
            rows = cursor.fetchall()
        for row in self.compiler.apply_converters(rows, self.converters):
            if self.selected:
                yield dict(zip(self.selected, row, strict=True))
                continue
            found = self.model.from_db(connection.alias, self.fields, row[: len(self.fields)])
            for each in self.related:
                each.populate(row, found)
            yield found
