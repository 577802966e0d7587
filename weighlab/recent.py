"""What a process keeps between requests to spare itself work. Any of it may be gone."""

import threading
from collections.abc import Hashable
from typing import Generic, TypeVar

Kept = TypeVar("Kept")


class Recent(Generic[Kept]):
    """The `most` values that were last put in."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._values: dict[Hashable, Kept] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Kept | None:
        return self._values.get(key)

    def take(self, key: Hashable) -> Kept | None:
        with self._lock:
            return self._values.pop(key, None)

    def put(self, key: Hashable, value: Kept) -> None:
        with self._lock:
            self._values.pop(key, None)
            self._values[key] = value
            if len(self._values) > self._most:
                del self._values[next(iter(self._values))]
