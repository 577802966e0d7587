"""A procedure written against release 1.0.0 sets `Sheet.step`, and its items cover no places."""

import pytest

from calibrations.procedures import Item, read_record
from calibrations.procedures.common.conditions import check_conditions, check_standards
from calibrations.procedures.common.road import RoadTest, check_instrument
from calibrations.procedures.common.sheet import Sheet
from tests.calibrations.procedures.records import ROAD, changed
from weighlab.text import Text

LABEL = Text("Item")


def by_steps(changes, ticks):
    record = read_record(changed(ROAD, changes))
    sheet = Sheet(record, [Item(id, LABEL, LABEL) for id in (*ticks, "total_mass", "axle_loads")])
    for id in ticks:
        sheet.step = id
        sheet.tick(True, f"checks.{id}", LABEL)
    check_conditions(sheet)
    check_instrument(sheet, record)
    RoadTest(sheet, record).evaluate()
    check_standards(sheet)
    return {item.id: item.outcome for item in sheet.close().items if item.outcome != "pass"}


@pytest.mark.parametrize("ticks", [(), ("markings",)])
@pytest.mark.parametrize(
    ("changes", "not_passed"),
    [
        ({}, {}),
        ({"place": None, "standards": []}, {}),
        ({"instrument.axle_class": "F"}, {}),
        ({"vehicles.0.reference.groups.0": 1000}, {"axle_loads": "fail"}),
        ({"vehicles": []}, {"total_mass": "not done", "axle_loads": "not done"}),
    ],
)
def test_the_shared_walks_count_for_their_own_steps(changes, not_passed, ticks):
    assert by_steps(changes, ticks) == not_passed
