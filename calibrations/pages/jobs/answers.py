"""A page that names the last answer it had is sent only what has changed since: a mine's network is slow."""

import secrets
from typing import Any

from weighlab.recent import Recent

# These change with every save, but only in a few places.
_BY_KEY = ("cells", "figures")
_sent: Recent[dict[str, Any]] = Recent(128)


def answer_with(state: dict[str, Any], since: str) -> dict[str, Any]:
    """The whole state, where this process no longer knows the answer `since`. answers.js puts it together."""
    answer_id, earlier = secrets.token_hex(12), _sent.take(since)
    _sent.put(answer_id, state)
    if earlier is None or earlier.keys() != state.keys():
        return state | {"answer": answer_id}
    parts = {name: part for name, part in state.items() if name not in _BY_KEY and part != earlier[name]}
    changes = {name: _changes(earlier[name], state[name]) for name in _BY_KEY}
    return parts | {"answer": answer_id, "changes": changes}


def _changes(earlier: dict[str, str], now: dict[str, str]) -> dict[str, str | None]:
    """None for a key that has gone."""
    changes: dict[str, str | None] = {key: text for key, text in now.items() if earlier.get(key) != text}
    return changes | {key: None for key in earlier if key not in now}
