"""Between dotted paths and nested data."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel


def put(tree: dict[str, Any], path: str, value: object) -> None:
    *parents, last = path.split(".")
    for name in parents:
        tree = tree.setdefault(name, {})
    tree[last] = value


def with_lists(tree: Any) -> Any:
    """Turn numbered branches into lists. A row that was left out stays as a blank, so rows keep their numbers."""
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


def spelled_out(value: Any) -> Any:
    """A record as nested data without its shorthand: a bare run becomes `{"mass": …}`, as its cell is keyed."""
    if isinstance(value, BaseModel):
        return {
            field.alias or name: spelled_out(getattr(value, name))
            for name, field in type(value).model_fields.items()
            if getattr(value, name) != field.get_default(call_default_factory=True)
        }
    return [spelled_out(item) for item in value] if isinstance(value, tuple) else value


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
