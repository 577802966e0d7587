"""Digests of what a release computed for the generated records.

To pin a release, run this file in a checkout of it, with `generated.py` and `pinned/` beside it.
"""

import gzip
import json
from hashlib import sha256

from calibrations.procedures import evaluate
from tests.calibrations.procedures.generated import PINNED, generated
from weighlab.text import InputError

FILE = PINNED / "1.0.0.json.gz"
SEEDS = range(1500)


def _steady(value):
    """Floats to nine digits, which every platform agrees on."""
    if isinstance(value, dict):
        return {key: _steady(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_steady(each) for each in value]
    return f"{value:.9g}" if isinstance(value, float) else value


def _digest(value):
    return sha256(json.dumps(_steady(value), sort_keys=True).encode()).hexdigest()[:10]


def digests(seed):
    try:
        evaluation = evaluate(generated(seed))
    except InputError:
        return {"refused": True}
    data = evaluation.to_data()
    return {
        "results": _digest([list(data["results"]), data["results"]]),
        "figures": _digest({key: getattr(text, "en", text) for key, text in evaluation.figures.items()}),
        "findings": _digest(
            [(each.level, each.code, each.where, each.message.en) for each in evaluation.findings]
        ),
        "verdict": evaluation.verdict,
        "failed": [item.id for item in evaluation.failed],
    }


def pinned():
    return json.loads(gzip.decompress(FILE.read_bytes()))


if __name__ == "__main__":
    FILE.write_bytes(gzip.compress(json.dumps([digests(seed) for seed in SEEDS]).encode(), mtime=0))
