"""The district, the credit code and the mark of compulsory verification."""

from tests.calibrations.api.clients import refusal

CODE = "91350100M000100Y43"
CUSTOMER = {"name": "示例港务公司", "address": "示例路 3 号"}
SCALE = {"kind": "axle-weigher", "name": "轴重仪", "serial": "1", "characteristics": {"max": 30000, "d": 10}}


def test_they_are_written_and_filtered_and_outlast_a_client_that_does_not_know_them(api):
    customer = api.created("customers/", CUSTOMER | {"district": "青岚区", "credit_code": CODE.lower()})
    scale = SCALE | {"customer": customer["id"]}
    marked = api.created("instruments/", scale | {"compulsory": True, "purpose": "trade"})
    plain = api.created("instruments/", scale | {"serial": "2"})
    api.created("customers/", CUSTOMER | {"name": "示例物流"})

    customer = api.patch(f"customers/{customer['id']}/", CUSTOMER | {"address": "示例路 4 号"}).json()
    marked = api.patch(f"instruments/{marked['id']}/", scale | {"model": "Z"}).json()
    assert (customer["district"], customer["credit_code"]) == ("青岚区", CODE)
    assert [(each["compulsory"], each["purpose"]) for each in (marked, plain)] == [
        (True, "trade"),
        (None, ""),
    ]
    assert (
        api.ids(f"customers/?credit_code={CODE}") == api.ids("customers/?district=青岚区") == [customer["id"]]
    )
    assert api.ids("instruments/?compulsory=true") == [marked["id"]]

    cleared = api.patch(f"instruments/{marked['id']}/", {"compulsory": None, "purpose": ""}).json()
    assert (cleared["compulsory"], cleared["purpose"]) == (None, "")
    assert api.patch(f"customers/{customer['id']}/", {"credit_code": ""}).json()["credit_code"] == ""


def test_a_wrong_code_or_use_is_refused_by_name(api):
    assert refusal(api.post("customers/", CUSTOMER | {"credit_code": CODE[:-1] + "4"})) == (
        422,
        "credit_code",
    )
    assert refusal(api.post("instruments/", SCALE | {"customer": 1, "purpose": "sale"})) == (422, "purpose")
