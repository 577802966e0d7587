"""Between dotted paths and nested data. Plain Python."""

from collections.abc import Iterator, Mapping
from typing import Any


def put(tree: dict[str, Any], path: str, value: object) -> None:
    *parents, last = path.split(".")
    for name in parents:
        tree = tree.setdefault(name, {})
    tree[last] = value


def nest(flat: Mapping[str, Any]) -> dict[str, Any]:
    """Values by path as nested data, without those that are None."""
    tree: dict[str, Any] = {}
    for path, value in flat.items():
        if value is not None:
            put(tree, path, value)
    return tree


def with_lists(tree: Any) -> Any:
    """Turn numbered branches into lists. A row left out stays as a blank, so rows keep their numbers."""
    if type(tree) is not dict:
        return tree
    if tree and next(iter(tree)).isdecimal():
        return [with_lists(tree.get(str(row), "")) for row in range(max(map(int, tree)) + 1)]
    return {name: with_lists(branch) for name, branch in tree.items()}


def get(data: Any, path: str) -> Any:
    """The value at a path, or None."""
    for name in path.split("."):
        if isinstance(data, dict):
            data = data.get(name)
        elif isinstance(data, list | tuple) and name.isdecimal() and int(name) < len(data):
            data = data[int(name)]
        else:
            return None
    return data


def leaves(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(data, dict | list):
        for name, branch in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(branch, f"{path}.{name}".removeprefix("."))
    elif data is not None and data != "":
        yield path, data


def upwards(path: str) -> Iterator[str]:
    """The path itself, then each path above it."""
    while path:
        yield path
        path = path.rpartition(".")[0]
