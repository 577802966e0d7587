"""What the sample lab's papers carry besides the readings: form numbers, the thermometer and the seals."""

from typing import Any

from calibrations.controlled_forms.models import ControlledForm, Form
from calibrations.controlled_forms.services import save_controlled_form
from calibrations.procedures import PROCEDURES
from weighlab.models import User


def number_the_forms(manager: User) -> None:
    for count, form in enumerate(Form.values, 1):
        entry = ControlledForm(form=form, number=f"SL-JL-{count:02}", revision="A/0")
        save_controlled_form(entry=entry, user=manager)


def complete(record: dict[str, Any]) -> None:
    record["standards"].append({"kind": "thermometer", "serial": "H001"})
    if PROCEDURES[record["procedure"]].verification:
        seal = "示封" + record["date"].replace("-", "")
        record["identification"] = {
            "seals": f"{seal}-1、{seal}-2",
            "software": "V2.10",
            "type_approval": "示例 2020F000-00",
        }
