import pytest

from weighlab.models import AuditEntry, User
from weighlab.prepared import Prepared


def test_it_reads_afresh_what_the_query_would(technician, manager):
    entries = Prepared(
        lambda *ids: AuditEntry.objects.select_related("user").filter(user__in=ids).order_by("id")
    )
    names = Prepared(lambda pk: User.objects.filter(pk=pk).values("name", "is_technician"))
    assert entries(technician.pk) == []
    assert names(manager.pk) == [{"name": manager.name, "is_technician": False}]

    made = [
        AuditEntry.objects.create(user=each, subject="", what={"en": "a"}, old="", new="")
        for each in (technician, manager)
    ]
    User.objects.filter(pk=technician.pk).update(name="改名")

    assert entries(technician.pk, manager.pk) == made
    [found] = entries(technician.pk)
    assert (found.at, found.what, found.user.name) == (made[0].at, {"en": "a"}, "改名")
    assert names(technician.pk) == [{"name": "改名", "is_technician": True}]
    assert names(2**63) == []


def test_a_query_with_a_parameter_of_its_own_is_refused(db):
    with pytest.raises(TypeError, match="not its arguments"):
        Prepared(lambda pk: User.objects.filter(pk=pk, name="fixed"))(1)
