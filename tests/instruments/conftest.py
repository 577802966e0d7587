import pytest

from instruments.kinds import KINDS, Characteristic, Kind
from tests.people import logged_in
from weighlab.text import Text

HOPPER = Kind(
    "hopper",
    Text("Hopper scale"),
    (
        Characteristic("static.max", Text("Hopper capacity"), "mass"),
        Characteristic("static.d", Text("Hopper step"), "mass"),
        Characteristic(
            "feed", Text("Feed"), "choice", choices={"belt": Text("By belt"), "chute": "By chute"}
        ),
        Characteristic("height", Text("Hopper height"), "number", "mm", required=False),
        Characteristic("cells", Text("Hopper cells"), "count", required=False),
        Characteristic("heated", Text("Heated"), "flag"),
    ),
    lambda values: (
        {"static.d": Text("The step is too large.")}
        if values["static"]["d"] >= values["static"]["max"]
        else {}
    ),
)
CRANE = Kind("crane", Text("Crane scale"), (Characteristic("max", Text("Crane capacity"), "mass", "t"),))


@pytest.fixture(autouse=True)
def kinds(monkeypatch):
    for kind in (HOPPER, CRANE):
        monkeypatch.setitem(KINDS, kind.id, kind)


@pytest.fixture
def staff(technician):
    return logged_in(technician)
