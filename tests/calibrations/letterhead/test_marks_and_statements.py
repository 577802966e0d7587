import re
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from PIL import Image

from calibrations.certificates.approval.snapshots import issue_of, take_snapshot
from calibrations.documents import rendering
from calibrations.lab_settings import artwork
from calibrations.letterhead import services
from calibrations.letterhead.models import Mark, Statement
from calibrations.models import ProcedureSettings
from tests.calibrations.certificates.factories import approve, issued, picture, small_record
from tests.calibrations.letterhead.factories import make_mark, make_standard, make_statement
from tests.people import logged_in
from weighlab.lab import assets
from weighlab.models import Asset
from weighlab.text import InputError

pytestmark = pytest.mark.usefixtures("unprinted")
NOT_COVERED = "不在上述标识的覆盖范围内"


def upload(content):
    return SimpleUploadedFile("mark.png", content)


def test_a_mark_is_printed_under_its_own_procedures_and_never_on_a_draft(job, reviewer, manager):
    artwork.set_logo(user=manager, image=picture("green"))
    own, other = make_mark(manager), make_mark(manager, ["jjf1247-2010"], "L0002", "red")
    logo, own_image, other_image = map(
        artwork.image_address, (artwork.LOGO, own.image_name, other.image_name)
    )
    draft = rendering.certificate_html(take_snapshot(job))
    assert (logo in draft, own_image in draft, "（示例认可）" in draft) == (True, False, True)
    printed = approve(job, reviewer).pdf.decode()
    assert all(part in printed for part in (logo, own_image, "L0001"))
    assert not any(part in printed for part in (other_image, "L0002", NOT_COVERED))


def test_documents_are_given_every_image_and_query_nothing(job, reviewer, manager, django_assert_num_queries):
    artwork.set_logo(user=manager, image=picture("green"))
    artwork.set_seal(user=manager, image=picture("red"))
    artwork.set_signature(user=reviewer, image=picture("black"))
    names = (artwork.LOGO, artwork.SEAL, artwork.signature_name(reviewer.pk), make_mark(manager).image_name)
    snapshot = take_snapshot(job)
    signer = snapshot.reviewer(reviewer.pk)
    issue = issue_of(snapshot, "JZ-1", timezone.now(), checker=signer, approver=signer)
    with django_assert_num_queries(0):
        certificate, raw_record, dcc = rendering.issued_files(snapshot, issue)
    assert all(b"JZ-1" in file for file in (certificate, raw_record, dcc))
    assert all(image and image in certificate.decode() for image in map(artwork.image_address, names))


def test_a_new_image_or_statement_makes_a_check_lapse(job, manager):
    mark, digests = make_mark(manager), []
    for change in (
        lambda: None,
        lambda: services.save_mark(mark=mark, user=manager, image=picture("red")),
        lambda: artwork.set_logo(user=manager, image=picture()),
        lambda: make_statement(manager),
    ):
        change()
        digests.append(take_snapshot(job).digest)
    assert len(set(digests)) == 4


@pytest.mark.parametrize(
    ("up_to", "has_mark", "has_note"), [(3000, True, False), (1000, True, True), (100, False, False)]
)
def test_the_mark_does_not_cover_what_is_outside_the_capability(
    up_to, has_mark, has_note, technician, reviewer, manager
):
    image = artwork.image_address(make_mark(manager).image_name)
    ProcedureSettings.objects.create(pk="test-load", cmc=[{"from": 0, "to": up_to, "U": "0.1"}])
    record = small_record()
    record["loads"].append({"name": "02", "nominal": 1000, "readings": [1000.11, 1000.15, 1000.12]})
    printed = issued(record, technician, reviewer).pdf.decode()
    assert (image in printed, NOT_COVERED in printed) == (has_mark, has_note)


def test_the_labs_statements_follow_the_required_ones(job, reviewer, manager):
    make_statement(manager, "<b>通用</b>", text_en="For all.")
    make_statement(manager, "别的规范", ["jjf1247-2010"])
    make_statement(manager, "本规范", ["test-load"])
    printed = re.findall(r'"statement">\s*（(\d)）(\S+)', approve(job, reviewer).pdf.decode())
    assert printed[:2] == [
        ("1", "本证书的校准结果仅对本次被校准的计量器具有效。"),
        ("2", "未经本实验室书面批准，不得部分复制本证书。"),
    ]
    assert printed[4:] == [("5", "&lt;b&gt;通用&lt;/b&gt;"), ("6", "本规范")]


def test_the_manager_keeps_marks(manager):
    client, new = logged_in(manager), reverse("letterhead:new_mark")
    values = {"name": "示例认可", "number": "L1", "procedures": ["test-load"]}
    assert list(client.post(new, values).context["form"].errors) == ["image"]
    assert "no PNG or JPEG" in client.post(new, values | {"image": upload(b"<svg/>")}).text
    assert not Mark.objects.exists()
    assert "示例认可 L1" in client.post(new, values | {"image": upload(picture())}, follow=True).text
    assert "示例认可 L1" in client.get(reverse("procedures:detail", args=["test-load"])).text

    mark = Mark.objects.get()
    address, image = reverse("letterhead:mark", args=[mark.pk]), assets.read(mark.image_name)
    seen = client.get(address).context["form"]["seen"].value()
    assert "so it is not printed" in client.post(address, {"name": "改名", "seen": seen}, follow=True).text
    assert assets.read(mark.image_name) == image
    client.post(address, {"remove": "1"})
    assert not Mark.objects.exists()
    assert not Asset.objects.filter(name=mark.image_name)


def test_the_manager_keeps_statements_and_the_logo(manager):
    client, settings = logged_in(manager), reverse("certificates:settings")
    page = client.post(reverse("letterhead:new_statement"), {"text": "自定声明"}, follow=True).text
    assert page.index("不得部分复制") < page.index("自定声明")
    address = reverse("letterhead:statement", args=[Statement.objects.get().pk])
    page = client.post(address, {"remove": "1"}, follow=True).text
    assert ("不得部分复制" in page, "自定声明" in page) == (True, False)

    client.post(settings, {"action": "logo", "logo-image": upload(picture((235, 240, 245)))})
    darkest, _lightest = Image.open(BytesIO(assets.read(artwork.LOGO))).convert("L").getextrema()
    assert darkest < 245, "A logo keeps its pale colours."
    client.post(settings, {"action": "remove_logo"})
    assert assets.read(artwork.LOGO) is None


def test_a_fifth_mark_has_no_room(manager):
    *_others, fourth = (make_mark(manager) for _ in range(4))
    services.save_mark(mark=fourth, user=manager)
    with pytest.raises(InputError, match="already has 4 marks"):
        make_mark(manager)


@pytest.mark.parametrize("make", [make_mark, make_statement, make_standard])
def test_only_a_manager_changes_anything(make, manager, reviewer):
    with pytest.raises(PermissionDenied):
        make(reviewer)
    with pytest.raises(PermissionDenied):
        services.remove_entry(entry=make(manager), user=reviewer)
