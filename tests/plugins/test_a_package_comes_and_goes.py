"""A lab installs a procedure's package and works with it. Its backup is then restored where there is none."""

import json
import re

import pytest

from tests.installation import Installation, new_database

NOT_INSTALLED = "未安装规程规范 example-block"


def printed(lab, function):
    return json.loads(lab.python(f"from tests.plugins import lab; lab.{function}()").splitlines()[-1])


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    return tmp_path_factory.mktemp("backup") / "lab.zip"


@pytest.fixture(scope="module")
def with_it(installed, backup, tmp_path_factory):
    with new_database() as settings:
        folder = tmp_path_factory.mktemp("with")
        lab = Installation(folder, PYTHONPATH=str(installed), WEIGHLAB_HOSTS="testserver", **settings)
        lab.run("migrate")
        found = printed(lab, "start_work")
        lab.run("backup", backup)
        return found | {"recovery code": lab.run("recovery_code").strip()}


@pytest.fixture(scope="module")
def without_it(with_it, backup, tmp_path_factory):
    with new_database() as settings:
        folder = tmp_path_factory.mktemp("without")
        code = with_it["recovery code"]
        lab = Installation(folder, WEIGHLAB_HOSTS="testserver", WEIGHLAB_RECOVERY_CODE=code, **settings)
        lab.run("restore", backup, "--nothing-since")
        found = printed(lab, "go_on_without_the_package")
        lab.run("backup", folder / "again.zip")
        return found | {"validate": lab.run("validate")}


def refused(pages):
    return {address: status for address, (status, _text) in pages.items() if status != 200}


def test_it_gets_a_statement_of_conformity_which_outlives_it(with_it, without_it):
    assert "1配重块1.30±500.152符合要求" in re.sub(r"\s", "", with_it["pdf"])
    assert "±50 kg" in without_it["pages"]["/jobs/1/review/"][1]


def test_its_certificate_has_its_template_and_both_kinds_of_translation(with_it):
    assert "EX 1—2026《配重块示例校准规范》" in with_it["pdf"]
    assert "配重块的质量" in with_it["pdf"]
    # By hand: 2 √((0.2 / 1.69 / √3)² + (0.1 / √12)²) = 0.148
    assert "配重块：1001.30kg，U=0.15kg" in re.sub(r"\s", "", with_it["pdf"])


def test_every_page_opens_with_it(with_it):
    pages = with_it["pages"]
    assert refused(pages) == {"/capability/?procedure=example-block": 404}
    assert "称量配重块" in pages["/jobs/3/sheets/as-found/steps/"][1]
    assert "三次起吊的极差" in pages["/jobs/2/review/"][1]
    assert "配重块偏差" in pages["/procedures/example-block/"][1]


def test_without_it_only_the_pages_that_must_compute_refuse_and_say_why(with_it, without_it):
    pages = without_it["pages"]
    unfinished = [
        f"/jobs/{pk}/{page}" for pk in (2, 3) for page in ("review/", "sheets/as-found/record.json")
    ]
    assert refused(pages) == dict.fromkeys(unfinished, 409) | {"/capability/?procedure=example-block": 404}
    for address in (*unfinished, "/jobs/2/", "/jobs/3/"):
        assert NOT_INSTALLED in pages[address][1]
    may_go = re.compile(r"/procedures/example-block/|/jobs/[23]/|.*monte-carlo|/authorisations/new/")
    assert [each for each in with_it["pages"].keys() - pages.keys() if not may_go.match(each)] == []


def test_without_it_the_certificate_shows_what_was_issued(without_it):
    pages = {address: text for address, (_status, text) in without_it["pages"].items()}
    for address in ("/certificates/1/", "/jobs/1/review/"):
        assert all(words in pages[address] for words in ("EX 1—2026", "配重块", "1.30", "0.15"))
    assert all(words in pages["/jobs/1/review/"] for words in ("铸标质量", "吊挂称量的分辨力"))
    histories = [text.partition('id="errors"')[2] for text in pages.values()]
    assert any("1.30 kg" in history for history in histories)
    assert "The procedure example-block is not installed." in without_it["validate"]


def test_without_it_a_job_can_be_cancelled_but_not_go_on(without_it):
    answers = without_it["answers"]
    assert [answers[name][0] for name in ("save", "submit")] == [409, 409]
    assert all(NOT_INSTALLED in answers[name][1] for name in ("save", "submit", "amend"))
    assert without_it["states"] == ["issued", "submitted", "cancelled"]


def test_without_it_an_instrument_can_be_edited_and_keeps_its_characteristics(without_it):
    assert without_it["instrument"] == ["改名的配重块", {"nominal": "1000"}]
