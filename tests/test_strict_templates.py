import pytest
from django.contrib.auth.models import AnonymousUser
from django.template import engines

from tests.strict_templates import UnknownName
from weighlab.text import Text


def rendered(source):
    context = {"reading": {"Ec": 2}, "rows": [1], "nobody": None, "user": AnonymousUser()}
    return engines["django"].from_string(source).render(context)


@pytest.mark.parametrize(
    "source",
    [
        "{{ NAME }}",
        "{{ NAME|default:'—' }}",
        "{{ rows|default:NAME }}",
        "{{ rows|optional|default:NAME }}",
        "{% if NAME %}{% endif %}",
        "{% if not NAME %}{% endif %}",
        "{% if rows and NAME == 1 %}{% endif %}",
        "{% if rows|default:NAME == 1 %}{% endif %}",
        "{% for each in NAME|make_list %}{% endfor %}",
        "{% with value=NAME %}{% endwith %}",
        "{% firstof NAME 'a' %}",
        "{% url 'jobs:detail' NAME %}",
        "{% include 'calibrations/review/verdict.html' with outcome=NAME otherwise='' %}",
        "{% blocktranslate with value=NAME %}{{ value }}{% endblocktranslate %}",
    ],
)
def test_an_unknown_name_is_an_error_wherever_it_stands(source):
    rendered(source.replace("NAME", "reading.Ec"))
    for name in ("reading.EC", "raeding", "rows.1", "user.is_manger"):
        with pytest.raises(UnknownName, match=name):
            rendered(source.replace("NAME", name))


def test_a_translated_sentence_needs_its_names():
    with pytest.raises(UnknownName, match="count"):
        rendered("{% blocktranslate %}{{ count }} runs{% endblocktranslate %}")


def test_the_error_names_the_template():
    with pytest.raises(UnknownName, match=r"review/verdict\.html: “outcome”"):
        rendered("{% include 'calibrations/review/verdict.html' %}")


def test_what_may_be_absent():
    assert (
        rendered("{{ intro|optional }}{{ reading.E|optional }}{{ nobody.name }}{{ user.is_manager }}") == ""
    )
    assert rendered("{% if reading.Ec|optional %}{{ reading.Ec|optional }}{% endif %}") == "2"
    with pytest.raises(UnknownName):
        rendered("{{ raeding.Ec|optional }}")


def test_a_text_is_not_shown_without_its_values():
    label = Text("Min ({symbol})")
    assert str(label.format(symbol="e")) == "Min (e)"
    with pytest.raises(UnknownName, match=r"nothing for \{symbol\}"):
        str(label)
