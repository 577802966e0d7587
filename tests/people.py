"""The lab and its people, as fixtures."""

import pytest
from django.test import Client

from weighlab.models import Lab, User

PASSWORD = "a long test password"


def make_user(username, *roles, name=None):
    user = User(username=username, name=name or username, **{f"is_{role}": True for role in roles})
    user.set_password(PASSWORD)
    user.save()
    return user


def logged_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def lab(db):
    return Lab.objects.create(
        pk=1, name="示例计量测试所", address="示例市样本路 1 号", public_url="https://lab.example"
    )


@pytest.fixture
def technician(lab):
    return make_user("technician", "technician", name="校准员甲")


@pytest.fixture
def reviewer(lab):
    return make_user("reviewer", "reviewer", name="核验员乙")


@pytest.fixture
def manager(lab):
    return make_user("manager", "manager", name="管理员丙")
