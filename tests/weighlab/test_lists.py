import re

import django_filters
import django_tables2
import pytest

from tests.weighlab.spreadsheets.books import rows_of
from weighlab.models import User
from weighlab.web.lists import PAGE_SIZE, lazy_page, list_page


class People(django_tables2.Table):
    username = django_tables2.Column()
    name = django_tables2.Column()


class ByName(django_filters.FilterSet):
    name = django_filters.CharFilter()


@pytest.fixture
def get(rf, technician):
    User.objects.bulk_create(User(username=f"user{number:02}", name="same") for number in range(30))

    def get(**query):
        request = rf.get("/people/", {"name": "same"} | query)
        request.user = technician
        return list_page(request, User.objects.all(), title="People", table=People, filters=ByName)

    return get


def numbers(page):
    return [int(number) for number in re.findall(r">user(\d\d)<", page.text)]


def test_pages_do_not_count_and_keep_the_filter(get, django_assert_num_queries):
    with django_assert_num_queries(1):
        first = get()
    assert numbers(first) + numbers(get(page=2)) == list(range(30))
    assert "?name=same&amp;page=2" in first.text


def test_ties_are_broken_in_the_direction_of_the_sort(get):
    assert numbers(get(sort="-name", page=2)) == [4, 3, 2, 1, 0]


@pytest.mark.parametrize(
    "query",
    [
        {"page": 0},
        {"page": 9},
        {"page": "x"},
        {"page": "9" * 30},
        {"per_page": 0},
        {"per_page": 99},
        {"sort": "password"},
        {"sort": ""},
    ],
)
def test_an_odd_address_gives_the_first_page(get, query):
    assert numbers(get(**query)) == list(range(25))


def test_the_export_has_every_filtered_row_in_order(get):
    rows = rows_of(get(export="xlsx", sort="-username", page=2).getvalue())
    assert rows[1:] == [[f"user{number:02}", "same"] for number in reversed(range(30))]


def test_a_filter_that_matches_nothing_says_so(get):
    assert "Nothing matches" in get(name="nobody").text


@pytest.mark.parametrize(
    ("asked", "number", "count"), [("", 1, PAGE_SIZE), ("2", 2, 1), ("3", 1, PAGE_SIZE), ("x", 1, PAGE_SIZE)]
)
def test_a_lazy_page_falls_back_to_the_first(db, asked, number, count):
    User.objects.bulk_create(User(username=f"user{index}") for index in range(PAGE_SIZE + 1))
    page = lazy_page(User.objects.order_by("pk"), asked)
    assert (page.number, len(page), page.has_next()) == (number, count, number == 1)
